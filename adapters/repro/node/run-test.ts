/** Runs a project's test under its own runner, and says how it ended. */
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { redact } from '../../databases/redact.js';
import { PACKAGE_ROOT } from '../../package-root.js';
import { TargetError } from '../../target-error.js';
import { onLines } from '../../worker/lines.js';
import {
  type Cell,
  MUST_FAIL,
  type Plan,
  type Project,
  type TestOptions,
  type TestOutcome,
} from '../plan.js';
import { environmentOf } from './environment.js';
import { REPORTS, type Report } from './recorder.js';
import { TEST_TIMEOUT_MS } from './set-up.js';
import type { Toolchain } from './toolchain.js';
import { install, linkPackages, writeFiles } from './workspace.js';

const RECORDER = pathToFileURL(join(PACKAGE_ROOT, 'dist', 'adapters', 'repro', 'node', 'recorder.js')).href;

const START_MS = 120_000;
/** For the runner to notice a timeout, which it cannot do in an endless loop, and for it to close down. */
const GRACE_MS = 5_000;

export async function runTest(
  toolchain: Toolchain,
  project: Project,
  options: TestOptions,
): Promise<TestOutcome> {
  const { connection, plan, signal } = options;
  const server = connection?.dialect === 'sqlite' ? undefined : connection;
  const scratch = await mkdtemp(join(tmpdir(), 'flushcheck-repro-'));
  try {
    signal.throwIfAborted();
    const installation = await install(toolchain, options);
    const { files, args } = toolchain.recorded(RECORDER);
    const cwd = join(scratch, 'project');
    await writeFiles(scratch, files);
    await writeFiles(cwd, project.files);
    await linkPackages(scratch, installation);
    signal.throwIfAborted();
    const last = await watch(installation.node, args, { cwd, env: environmentOf(scratch, server) }, signal);
    signal.throwIfAborted();
    return withoutSecret(outcomeOf(last, plan), server?.password ?? '');
  } catch (error) {
    if (signal.aborted) return { result: 'broken', message: 'it was interrupted' };
    if (error instanceof TargetError) return { result: 'broken', message: error.message };
    throw error;
  } finally {
    await rm(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}

type Ending = Exclude<Report, { result: 'started' }>;

async function watch(
  node: string,
  args: string[],
  place: { cwd: string; env: NodeJS.ProcessEnv },
  cancelSignal: AbortSignal,
): Promise<Ending> {
  const child = execa(node, args, {
    ...place,
    extendEnv: false,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    reject: false,
    cancelSignal,
    killSignal: 'SIGKILL',
  });
  let hasStarted = false;
  let ranOut = false;
  let ending: Ending | undefined;
  let timer: NodeJS.Timeout | undefined;
  const allow = (ms: number): void => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      ranOut = true;
      child.kill();
    }, ms);
  };
  allow(START_MS);
  onLines(child.stdio[REPORTS] as Readable, (line) => {
    const report: Report = JSON.parse(line);
    if (report.result === 'started') hasStarted = true;
    else ending ??= report;
    allow(ending ? GRACE_MS : TEST_TIMEOUT_MS + GRACE_MS);
  });
  const { stderr, stdout, exitCode } = await child;
  clearTimeout(timer);
  // A test that passes while its runner fails, as after an unhandled rejection, fails `npm test`.
  if (ending && (ending.result !== 'passed' || exitCode === 0)) return ending;
  if (ranOut && hasStarted && !ending) return { result: 'hung' };
  const lines = `${stderr}\n${stdout}`.split('\n').map((line) => line.trim());
  const cause = lines.find((line) => /(Error|Exception)\b.*:/.test(line)) ?? lines.find(Boolean);
  return { result: 'broken', message: ranOut ? 'it ran out of time' : (cause ?? 'its runner said nothing') };
}

function outcomeOf(ending: Ending, { checks }: Plan): TestOutcome {
  if (ending.result !== 'asserted') return ending;
  const { message, actual } = ending;
  if (message.startsWith(`${MUST_FAIL}: `)) return { result: 'wrong', check: MUST_FAIL };
  const check = checks.find(({ title }) => message.startsWith(`${title}: `));
  if (!check) return { result: 'broken', message };
  const saw = 'expected' in check && { actual: actual as Cell[][] | string[] };
  return { result: 'wrong', check: check.title, ...saw };
}

function withoutSecret(outcome: TestOutcome, password: string): TestOutcome {
  if (outcome.result === 'broken') return { ...outcome, message: redact(outcome.message, [password]) };
  if (outcome.result !== 'threw') return outcome;
  return {
    ...outcome,
    failure: { ...outcome.failure, message: redact(outcome.failure.message, [password]) },
  };
}
