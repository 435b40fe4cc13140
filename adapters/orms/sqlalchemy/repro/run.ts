/** Runs a project under pytest. The plugin in worker/outcome.py tells how its test ended. */

import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { execa } from 'execa';
import { cacheRoot } from '../../../cache/cache.js';
import { portable } from '../../../databases/portable.js';
import type { Project, TestOptions, TestOutcome } from '../../../repro/plan.js';
import { inScratch, outcomeOf, reportSchema, writeFiles } from '../../../repro/run.js';
import { TargetError } from '../../../target-error.js';
import { type Interpreter, interpreterFor, PYTHON_FLAGS, releaseForTest } from '../install.js';
import { databaseUrl, withoutLibpqVariables } from './database-url.js';
import { PYTEST } from './project.js';

const TIME_LIMIT_MS = 60_000;

/** Tests that start together wait for one install. */
const interpreters = new Map<string, Promise<Interpreter>>();

export function runTest(
  project: Project,
  options: TestOptions,
  timeLimitMs = TIME_LIMIT_MS,
): Promise<TestOutcome> {
  return inScratch(options, async (folder) => {
    const interpreter = await unlessAborted(sharedInterpreter(options), options.signal);
    return runIn(folder, project, interpreter, options, timeLimitMs);
  });
}

function sharedInterpreter({ plan, release, notify }: TestOptions): Promise<Interpreter> {
  const tested = releaseForTest(release, plan.orm.version);
  const dialect = portable(plan.database);
  const key = JSON.stringify([cacheRoot(), tested, dialect]);
  let interpreter = interpreters.get(key);
  if (!interpreter) {
    interpreter = interpreterFor({ release: tested, dialect, notify }, PYTEST);
    interpreters.set(key, interpreter);
    const forget = (): void => void interpreters.delete(key);
    // A build may have changed by the next test.
    interpreter.then(tested.kind === 'published' ? undefined : forget, forget);
  }
  return interpreter;
}

/** The work goes on, since other tests may be waiting for it. */
function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(signal.reason);
    signal.addEventListener('abort', giveUp, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
  });
}

async function runIn(
  folder: string,
  project: Project,
  { program, env }: Interpreter,
  { plan, connection, signal }: TestOptions,
  timeout: number,
): Promise<TestOutcome> {
  const server = connection?.dialect === 'sqlite' || connection?.dialect === 'h2' ? undefined : connection;
  // The user's own DATABASE_URL must never stand in.
  if (plan.database !== 'sqlite' && !server)
    throw new TargetError(`it needs an empty ${plan.database} database`);
  const [cwd, report] = [join(folder, 'project'), join(folder, 'outcome.json')];
  // It ends pytest's search of the folders above for configuration.
  await writeFile(join(folder, 'pytest.ini'), '[pytest]\n');
  await writeFiles(cwd, project.files);
  // With -x the outcome of a repeated test is that of its first failure.
  const flags = ['-qx', '--tb=no', '-p', 'no:cacheprovider', `--basetemp=${join(folder, 'tmp')}`];
  const run = await execa(
    program,
    [...PYTHON_FLAGS, '-m', 'pytest', ...flags, '-p', 'worker.outcome', project.test],
    {
      cwd,
      env: {
        ...withoutLibpqVariables(),
        ...env,
        PYTEST_ADDOPTS: '',
        PYTEST_PLUGINS: '',
        PYTEST_DISABLE_PLUGIN_AUTOLOAD: '1',
        FLUSHCHECK_OUTCOME: report,
        DATABASE_URL: server ? await databaseUrl(server, program) : '',
      },
      stdin: 'ignore',
      all: true,
      reject: false,
      timeout,
      cancelSignal: signal,
      killSignal: 'SIGKILL',
    },
  );
  const output = run.all || run.shortMessage;
  if (!existsSync(report))
    throw new TargetError(run.timedOut ? 'it did not start in time' : `pytest ran no test: ${output}`);
  const last = JSON.parse(await readFile(report, 'utf8'));
  if (last.result !== 'running') return outcomeOf(reportSchema.parse(last), plan, '\n');
  if (run.timedOut) return { result: 'hung' };
  throw new TargetError(`pytest ended in the middle of the test: ${output}`);
}
