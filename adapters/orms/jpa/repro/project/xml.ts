import { InputError } from '../../../../../input/input-error.js';

const LEGAL = /^[\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]*$/u;

/** For text and attributes. A parser would turn a literal line end in an attribute into a space. */
export function xmlText(text: string): string {
  if (!LEGAL.test(text)) throw new InputError(`${JSON.stringify(text)} has a character that XML cannot hold`);
  return text.replace(/[&<>"]|[^ -~]/gu, (character) => `&#${character.codePointAt(0)};`);
}
