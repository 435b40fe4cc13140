/** Runs a project's test under its own runner, and says how it ended. */

import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { PACKAGE_ROOT } from '../../../base/package-root.js';
import { onLines } from '../../worker/lines.js';
import type { Project, TestOptions, TestOutcome } from '../plan.js';
import { inScratch, outcomeOf, type TestReport, writeFiles } from '../run.js';
import { environmentOf } from './environment.js';
import { REPORTS, type Report } from './recorder.js';
import { TEST_TIMEOUT_MS } from './set-up.js';
import type { Toolchain } from './toolchain.js';
import { install, linkPackages } from './workspace.js';

const RECORDER = pathToFileURL(join(PACKAGE_ROOT, 'dist', 'adapters', 'repro', 'node', 'recorder.js')).href;

const START_MS = 120_000;
/** For the runner to notice a timeout, which it cannot do in an endless loop, and for it to close down. */
const GRACE_MS = 5_000;

export function runTest(toolchain: Toolchain, project: Project, options: TestOptions): Promise<TestOutcome> {
  const { connection, plan, signal } = options;
  const server = connection?.dialect === 'sqlite' ? undefined : connection;
  return inScratch(options, async (scratch) => {
    const installation = await install(toolchain, options);
    const { files, args } = toolchain.recorded(RECORDER);
    const cwd = join(scratch, 'project');
    await writeFiles(scratch, files);
    await writeFiles(cwd, project.files);
    await linkPackages(scratch, installation);
    signal.throwIfAborted();
    const last = await watch(installation.node, args, { cwd, env: environmentOf(scratch, server) }, signal);
    return outcomeOf(last, plan, ': ');
  });
}

async function watch(
  node: string,
  args: string[],
  place: { cwd: string; env: NodeJS.ProcessEnv },
  cancelSignal: AbortSignal,
): Promise<TestReport> {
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
  let ending: TestReport | undefined;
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
