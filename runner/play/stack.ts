/** Cuts a worker's stack trace down to what is the same on every run. */
import type { WorkerFailure } from '../../adapters/worker/protocol.js';

const MAX_FRAMES = 10;
const OVERFLOW = /StackOverflow|RecursionError|Maximum call stack/;

/** A stack can run out in any frame, so an overflow keeps only the frames that recur, in the order of their names. */
export function steadyStack({ type, message, stack = [] }: WorkerFailure): string[] {
  if (!OVERFLOW.test(`${type} ${message}`)) return stack.slice(0, MAX_FRAMES);
  const recurring = stack.filter((frame, index) => stack.indexOf(frame) < index);
  return [...new Set(recurring)].sort().slice(0, MAX_FRAMES);
}
