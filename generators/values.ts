/** Random members for collections of values. */
import type { Container } from '../scenario/format.js';
import { collect } from '../scenario/values.js';
import type { Choices } from './choices.js';

export const WORDS = ['ant', 'bee', 'cat', 'dog', 'eel', 'fox'];

export function word(choices: Choices, kind: Container): string {
  return kind === 'map' ? `${choices.pick(WORDS)}=${choices.pick(WORDS)}` : (choices.pick(WORDS) ?? '');
}

export function someValues(choices: Choices, kind: Container, unique: boolean): string[] {
  const values = Array.from({ length: choices.below(5) }, () => word(choices, kind));
  return collect(unique ? 'set' : kind, values);
}
