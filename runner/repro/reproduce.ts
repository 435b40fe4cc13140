/** Writes the standalone test of a played scenario, and runs it to see whether it ends as the play did. */

import { databaseFailureKind } from '../../adapters/databases/failure-kind.js';
import type { OrmChoice } from '../../adapters/orms/choice.js';
import type { Listing, Project, Reproducer, TestOutcome, TestPlan } from '../../adapters/repro/plan.js';
import type { Dialect } from '../../adapters/worker/protocol.js';
import { type Feature, featuresOf } from '../../features/registry.js';
import { InputError } from '../../input/input-error.js';
import type { Failure } from '../../oracle/observation.js';
import { encodingsOf, profileFor } from '../../oracle/profile/profile.js';
import { isFinding } from '../../oracle/verdict.js';
import type { Confirmation } from '../../reports/results/format.js';
import { buildCaveat, buildOf } from '../../reports/results/local-build.js';
import { markdownText } from '../../reports/text/markdown.js';
import type { Scenario } from '../../scenario/format.js';
import { examine } from '../play/examine.js';
import type { Lane, Trial } from '../targets/lane.js';
import type { Running } from '../targets/session.js';
import { type Forecast, sameItems } from './checks.js';
import { planOf, type Witnessed } from './plan.js';

export interface Reproduction {
  project: Project;
  database: Dialect;
  /** Absent where the test was not run. */
  confirmation?: Confirmation;
}

/** A finding's test ends where the verdict fell. Any other asserts all that happened, past an open question too. */
export async function witness(lane: Lane, scenario: Scenario): Promise<Trial> {
  const trial = await examine(lane, scenario);
  if (!trial.trace || isFinding(trial.judgement)) return trial;
  const whole = await lane.playThrough(scenario);
  return 'trace' in whole && whole.isWhole ? { ...trial, trace: whole.trace } : trial;
}

/** The embedded database comes first, unless it cannot express the mapping. */
export function databasesFor(scenario: Scenario, reproducer: Reproducer, { server }: Running): Dialect[] {
  const lacking: Feature[] = [
    'deferred-unique',
    reproducer.embedded === 'h2' ? 'deferred-key' : 'sequence-key',
  ];
  const lacks = featuresOf(scenario, lacking).length > 0;
  return [...new Set([...(lacks ? [] : [reproducer.embedded]), server.dialect])];
}

/** Puts it under the heading of the README, which every language's project has. */
function withCaveat(project: Project, caveat: string): Project {
  const [heading, ...rest] = (project.files['README.md'] ?? '').split('\n');
  const readme = [heading, '', `> ${markdownText(caveat)}`, ...rest].join('\n');
  return { ...project, files: { ...project.files, 'README.md': readme } };
}

function written(
  witnessed: Witnessed,
  reproducer: Reproducer,
  running: Running,
  database: Dialect,
): ReturnType<typeof planOf> & Reproduction {
  const { name, version } = running.identity.orm;
  const { profile } = running.choice.orm;
  const encodings = profile && encodingsOf(profileFor(profile, version, database));
  const planned = planOf(witnessed, {
    orm: { name, version },
    settings: running.choice.settings,
    database,
    encodings,
  });
  const project = reproducer.write(planned.plan);
  if (!buildOf(running.identity)) return { ...planned, database, project };
  const caveat = buildCaveat({ name, version }, isFinding(witnessed.judgement));
  return { ...planned, database, project: withCaveat(project, caveat) };
}

/** Without a run, nothing shows that another kind of database has the fault too. */
export function writeReproduction(
  witnessed: Witnessed,
  reproducer: Reproducer,
  running: Running,
): Reproduction {
  const [embedded] = databasesFor(witnessed.scenario, reproducer, running);
  const { dialect } = running.server;
  const { project, database } = written(
    witnessed,
    reproducer,
    running,
    (dialect === 'sqlite' && embedded) || dialect,
  );
  return { project, database };
}

/** The scenario in the ORM's own language. The rows are shown beside it, so their checks are left out. */
export async function listingFor(
  lane: Lane,
  scenario: Scenario,
  running: Running,
): Promise<Listing | undefined> {
  const { choice, identity, server } = running;
  const { reproducer } = choice.orm;
  if (!reproducer) return undefined;
  const { judgement, trace } = await examine(lane, scenario);
  if (!trace) return undefined;
  const [database = server.dialect] = databasesFor(scenario, reproducer, running);
  const { plan } = planOf(
    { scenario, judgement, trace },
    { orm: identity.orm, settings: choice.settings, database },
  );
  const checks = plan.checks.filter(({ kind }) => kind !== 'rows' && kind !== 'no-writes');
  try {
    return reproducer.list({ ...plan, title: 'defect', checks, failsFrom: undefined });
  } catch (error) {
    // No test can be written for a name that is no identifier, and the finding stands without one.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Tries the embedded database, and then the target's own. */
export async function reproduce(
  witnessed: Witnessed,
  reproducer: Reproducer,
  running: Running,
  databases = databasesFor(witnessed.scenario, reproducer, running),
): Promise<Reproduction> {
  const attempts: Reproduction[] = [];
  for (const database of databases) {
    const { plan, forecast, project } = written(witnessed, reproducer, running, database);
    const difference = differenceOf(forecast, await runOnce(project, plan, reproducer, running), database);
    if (!difference) return { project, database, confirmation: { status: 'confirmed', database } };
    attempts.push({
      project,
      database,
      confirmation: { status: 'unconfirmed', database, detail: difference },
    });
  }
  return attempts.at(-1) ?? writeReproduction(witnessed, reproducer, running);
}

const outcomes = new WeakMap<OrmChoice, Map<string, Promise<TestOutcome>>>();

/** Findings with one scenario share a test, and so do targets whose tests run on the embedded database. */
function runOnce(
  project: Project,
  plan: TestPlan,
  reproducer: Reproducer,
  running: Running,
): Promise<TestOutcome> {
  const own = outcomes.get(running.choice) ?? new Map<string, Promise<TestOutcome>>();
  const server = plan.database === reproducer.embedded ? '' : running.identity.arguments.db;
  const key = JSON.stringify([server, { ...plan, title: '' }]);
  const outcome = own.get(key) ?? runTest(project, plan, reproducer, running);
  outcomes.set(running.choice, own.set(key, outcome));
  return outcome;
}

async function runTest(
  project: Project,
  plan: TestPlan,
  reproducer: Reproducer,
  running: Running,
): Promise<TestOutcome> {
  const { choice, server, signal, notify } = running;
  const store = plan.database === 'sqlite' || plan.database === 'h2' ? undefined : await server.createStore();
  try {
    const connection = store?.connection;
    return await reproducer.test(project, { plan, release: choice.release, connection, signal, notify });
  } finally {
    await store?.close();
  }
}

function kindOf(failure: Extract<TestOutcome, { result: 'threw' }>['failure'], database: Dialect): string {
  if (failure.origin !== 'database') return failure.origin === 'orm' ? 'rejected' : 'crash';
  return databaseFailureKind(database, { ...failure, step: 0 });
}

/** Keys, packages and the wording of databases differ between the two runs. The ORM's own error type does not. */
function sameFailure({ kind, message }: Failure, other: { kind: string; type: string }): boolean {
  const simple = (type: string): string => type.replace(/.*[.$]/, '');
  const isOwn = kind === 'crash' || kind === 'rejected';
  return kind === other.kind && (!isOwn || simple(message.split(':')[0] ?? '') === simple(other.type));
}

/** Says how the test ended, if that is not as forecast. */
export function differenceOf(
  forecast: Forecast,
  outcome: TestOutcome,
  database: Dialect,
): string | undefined {
  switch (outcome.result) {
    case 'passed':
      return forecast.result === 'passed' ? undefined : 'the test passes';
    case 'broken':
      return `the test could not run: ${outcome.message}`;
    case 'hung':
      return forecast.result === 'threw' && forecast.failure.kind === 'hang' ? undefined : 'the test hangs';
    case 'threw': {
      const { type, message } = outcome.failure;
      const kind = kindOf(outcome.failure, database);
      const isSame = forecast.result === 'threw' && sameFailure(forecast.failure, { kind, type });
      return isSame ? undefined : `the test throws ${type}: ${message}`;
    }
    case 'wrong': {
      const isSame =
        forecast.result === 'wrong' &&
        forecast.check === outcome.check &&
        (!forecast.actual || sameItems(forecast.actual, outcome.actual ?? [undefined]));
      const saw = outcome.actual ? `, with ${JSON.stringify(outcome.actual)}` : '';
      return isSame ? undefined : `the test fails otherwise: at "${outcome.check}"${saw}`;
    }
  }
}
