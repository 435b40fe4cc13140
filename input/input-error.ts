import { closest, distance } from 'fastest-levenshtein';

/** Something the user gave us is wrong. The message is complete: it is shown with no stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** The end of a message about an unknown name: the nearest valid one, or else all of them. */
export function suggest(given: string, valid: readonly string[]): string {
  if (valid.length === 0) return 'There are none.';
  const lowered = valid.map((name) => name.toLowerCase());
  const nearest = closest(given.toLowerCase(), lowered);
  const edits = distance(given.toLowerCase(), nearest);
  const hint = `"${valid[lowered.indexOf(nearest)]}"`;
  if (edits <= Math.max(2, nearest.length / 2) || valid.length === 1) return `Did you mean ${hint}?`;
  return `The nearest is ${hint}; valid are ${valid.join(', ')}.`;
}

export function unknownName(kind: string, given: string, valid: readonly string[]): string {
  return `unknown ${kind} ${JSON.stringify(given)}. ${suggest(given, valid)}`;
}
