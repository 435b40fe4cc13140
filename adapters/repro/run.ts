/** What running an exported test has in common between languages. */

import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { redact } from '../databases/redact.js';
import { TargetError } from '../target-error.js';
import type { ServerConnection } from '../worker/node/connection.js';
import { failureSchema } from '../worker/protocol.js';
import { MUST_FAIL, type TestOptions, type TestOutcome, type TestPlan } from './plan.js';

/** How a test ended, as a hook in its runner tells it. The message of a failed assertion begins with its title. */
export const reportSchema = z.discriminatedUnion('result', [
  z.object({ result: z.enum(['passed', 'hung']) }),
  z.object({ result: z.literal('broken'), message: z.string() }),
  z.object({ result: z.literal('wrong'), message: z.string(), actual: z.unknown().optional() }),
  z.object({ result: z.literal('threw'), failure: failureSchema.omit({ step: true }) }),
]);

export type TestReport = z.infer<typeof reportSchema>;

const actualSchema = z.union([z.array(z.string()), z.array(z.array(z.string().nullable()))]);

const MAX_MESSAGE = 1_000;

/** `separator` is what the runner puts between the title of an assertion and its own account of it. */
export function outcomeOf(report: TestReport, { checks }: TestPlan, separator: string): TestOutcome {
  if (report.result !== 'wrong') return report;
  const has = (title: string): boolean => `${report.message}${separator}`.startsWith(`${title}${separator}`);
  if (has(MUST_FAIL)) return { result: 'wrong', check: MUST_FAIL };
  const check = checks.find(({ title }) => has(title));
  if (!check) return { result: 'broken', message: `an unknown assertion failed: ${report.message}` };
  const actual = 'expected' in check && actualSchema.safeParse(report.actual).data;
  return { result: 'wrong', check: check.title, ...(actual && { actual }) };
}

/** Lends `run` a folder. An interruption or a `TargetError` makes the test broken, and no password is passed on. */
export async function inScratch(
  { signal, connection }: TestOptions,
  run: (folder: string) => Promise<TestOutcome>,
): Promise<TestOutcome> {
  const password = connection && 'password' in connection ? connection.password : '';
  // A driver may take its bytes for Latin-1.
  const conceal = (text: string): string =>
    redact(text, [password, Buffer.from(password).toString('latin1')]);
  const broken = (message: string): TestOutcome => ({
    result: 'broken',
    message: conceal(message).trim().slice(-MAX_MESSAGE),
  });
  const folder = await mkdtemp(join(tmpdir(), 'flushcheck-repro-'));
  try {
    signal.throwIfAborted();
    const outcome = await run(folder);
    signal.throwIfAborted();
    if (outcome.result === 'broken') return broken(outcome.message);
    if (outcome.result !== 'threw') return outcome;
    return { ...outcome, failure: { ...outcome.failure, message: conceal(outcome.failure.message) } };
  } catch (error) {
    if (signal.aborted) return broken('it was interrupted');
    if (error instanceof TargetError) return broken(error.message);
    throw error;
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

export async function writeFiles(folder: string, files: Record<string, string>): Promise<void> {
  for (const [path, text] of Object.entries(files)) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), text);
  }
}

/** The DATABASE_URL of a test. The options are in the words of its driver. */
export function urlOf(
  scheme: string,
  { host, port, user, password, database }: ServerConnection,
  query: string,
): string {
  const login = [user, password].map(encodeURIComponent).join(':');
  return `${scheme}://${login}@${host.includes(':') ? `[${host}]` : host}:${port}/${encodeURIComponent(database)}?${query}`;
}
