/** Runs inside a test runner's process, where a thrown error is still whole, and tells the harness of it. */

import { writeSync } from 'node:fs';
import { inspect } from 'node:util';
import { inOrm, OrmFailure } from '../../worker/node/failure.js';
import type { TestReport } from '../run.js';

/** A pipe of its own, since the runner and the ORM may print anything. */
export const REPORTS = 3;

/** A converter's methods, which only the ORM calls. They throw where it passes a value of the wrong type. */
const CONVERTER = /^\s+at \w+\.(to|from|convertTo\w+) /;

export type Report = TestReport | { result: 'started' };

export function report(event: Report): void {
  writeSync(REPORTS, `${JSON.stringify(event)}\n`);
}

export async function reportFailure(thrown: unknown, testFile: string): Promise<void> {
  report(await reportOf(thrown instanceof Error ? thrown : new Error(String(thrown)), testFile));
}

async function reportOf(error: Error & { actual?: unknown }, testFile: string): Promise<Report> {
  const { name, message, stack = '' } = error;
  if (name === 'AssertionError') return { result: 'wrong', message, actual: textsOf(error.actual) };
  if (/^(Test timed out in|Timeout of) \d+ms/.test(message)) return { result: 'hung' };
  // A fault in the test's own code must not pass for a crash of the ORM.
  const site = stack.split('\n').find((line) => /^\s+at .*:\d+/.test(line));
  if (site?.includes(testFile) && !CONVERTER.test(site))
    return { result: 'broken', message: `its own code threw ${name}: ${message}` };
  const failed: Error = await inOrm(() => Promise.reject(error)).catch((classified) => classified);
  return failed instanceof OrmFailure
    ? { result: 'threw', failure: failed.failure }
    : { result: 'broken', message: failed.message };
}

/** A field's value counts as a list of one. An object in place of a text is shown as the worker shows it. */
function textsOf(actual: unknown): unknown {
  if (actual === null) return [];
  if (typeof actual === 'string') return [actual];
  if (Array.isArray(actual)) return actual;
  const isOdd = typeof actual === 'object' && !(actual instanceof Date);
  return isOdd ? [`object: ${inspect(actual, { breakLength: Infinity })}`] : undefined;
}
