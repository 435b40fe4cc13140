/** Random members for collections of values. */

import type { Choices } from '../features/choices.js';
import type { Container } from '../scenario/format.js';
import { collect, memberOf, textOf } from '../scenario/values.js';

export const WORDS = ['ant', 'bee', 'cat', 'dog', 'eel', 'fox'];

export function word(choices: Choices, kind: Container): string {
  return kind === 'map' ? `${choices.pick(WORDS)}=${choices.pick(WORDS)}` : (choices.pick(WORDS) ?? '');
}

export function someValues(choices: Choices, kind: Container, unique: boolean): string[] {
  const values = Array.from({ length: choices.below(5) }, () => word(choices, kind));
  return collect(unique ? 'set' : kind, values.map(memberOf)).map(textOf);
}
