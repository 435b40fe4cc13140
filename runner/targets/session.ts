/** Starts each target in turn, lets a job use it, and removes it again. One that cannot start stops no other. */

import type { DatabaseServer, DatabaseSource } from '../../adapters/databases/database.js';
import type { OrmChoice } from '../../adapters/orms/choice.js';
import { TargetError, UnfitDatabase } from '../../adapters/target-error.js';
import { messageOf } from '../../base/text.js';
import type { TargetResult } from '../../reports/results/format.js';
import type { Timing } from '../../reports/results/timings.js';
import { Tally } from '../search/tally.js';
import { Pool } from './pool.js';
import { withoutSecrets } from './secrets.js';
import { Stopwatch } from './stopwatch.js';
import { prepareTarget } from './target.js';
import { checkingSettings } from './unknown-settings.js';

export interface Session {
  orms: OrmChoice[];
  databases: DatabaseSource[];
  /** Each ORM runs only on the first of the databases that it can use, and not on every one. */
  firstFit?: boolean;
  jobs: number;
  /** When it fires, the current job winds up and no other starts. */
  signal: AbortSignal;
  /** Hears of installs, and of targets that cannot run. */
  notify(message: string): void;
  /** Replaces the install, for an ORM that lives in this process. */
  prepare?: typeof prepareTarget;
}

export type Identity = Pick<TargetResult, 'orm' | 'database' | 'arguments'>;
export type TargetOutcome = Omit<TargetResult, keyof Identity>;

/** A target that has started. */
export interface Running extends Pick<Session, 'signal' | 'notify'> {
  pool: Pool;
  identity: Identity;
  /** How many targets of the session are still to run, this one included. */
  remaining: number;
  stopwatch: Stopwatch;
  choice: OrmChoice;
  server: DatabaseServer;
}

export interface Job {
  perform(running: Running): Promise<TargetOutcome>;
  /** The outcome for an ORM that cannot work with this database at all. */
  decline(reason: string): Promise<TargetOutcome>;
}

export async function forEachTarget(
  session: Session,
  job: Job,
): Promise<{ targets: TargetResult[]; timings: Timing[] }> {
  const { databases, firstFit, signal } = session;
  const targets: TargetResult[] = [];
  const timings: Timing[] = [];
  const total = session.orms.length * (firstFit ? 1 : databases.length);
  const due = new Set(session.orms);
  for (const database of databases) {
    if (signal.aborted || due.size === 0) break;
    const starting = database.start(session.notify);
    const server = await starting.catch(() => undefined);
    try {
      for (const choice of [...due]) {
        if (signal.aborted) break;
        const identity = identityOf(choice, database, server);
        const stopwatch = new Stopwatch();
        const turn = { choice, identity, stopwatch, remaining: total - targets.length };
        const used = await useTarget(
          session,
          starting,
          job,
          turn,
          !!firstFit && database !== databases.at(-1),
        );
        if (!used) continue;
        if (firstFit) due.delete(choice);
        const result = withoutSecrets(used, databases);
        // Ctrl-C also ends the installs and the programs that prepare a server, which is no fault of theirs.
        if (signal.aborted && result.failure && result.cases === 0) break;
        const isNews = result.failure && !targets.some((earlier) => earlier.failure === result.failure);
        if (isNews)
          session.notify(
            `${server ? `${choice.label} on ` : ''}${database.label} cannot run: ${result.failure}`,
          );
        targets.push(result);
        timings.push({ arguments: identity.arguments, ...stopwatch.read() });
      }
    } finally {
      await server?.stop();
    }
  }
  return { targets, timings };
}

/** As far as it is known before the ORM has started. */
export function identityOf(
  { orm, release, settings, label }: OrmChoice,
  database: DatabaseSource,
  server?: DatabaseServer,
): Identity {
  return {
    orm: { name: orm.name, version: release.kind === 'published' ? release.wanted : '', settings },
    database: { name: server?.name ?? database.label, version: server?.version ?? '' },
    arguments: { orm: label, db: database.label },
  };
}

export async function openPool(
  session: Omit<Session, 'orms'>,
  choice: OrmChoice,
  server: DatabaseServer,
): Promise<Pool> {
  const { prepare = prepareTarget, notify, signal, jobs } = session;
  const target = await prepare(choice, server, notify, signal);
  return Pool.open(checkingSettings(target, choice.settings, notify), jobs);
}

/** With `mayPass`, it returns nothing for an ORM that cannot use this database. */
async function useTarget(
  session: Session,
  server: Promise<DatabaseServer>,
  job: Job,
  turn: Pick<Running, 'choice' | 'identity' | 'stopwatch' | 'remaining'>,
  mayPass: boolean,
): Promise<TargetResult | undefined> {
  const { choice, identity } = turn;
  const { signal, notify } = session;
  let pool: Pool | undefined;
  try {
    const reason = choice.orm.cannotUse?.[(await server).dialect];
    if (reason !== undefined) return mayPass ? undefined : { ...identity, ...(await job.decline(reason)) };
    pool = await openPool(session, choice, await server);
    const started = { ...identity, orm: pool.lanes[0].orm };
    const outcome = await job.perform({
      ...turn,
      pool,
      identity: started,
      server: await server,
      signal,
      notify,
    });
    return { ...started, ...outcome, ...(pool.outage && { failure: pool.outage }) };
  } catch (error) {
    if (mayPass && error instanceof UnfitDatabase) {
      notify(
        `${choice.label} cannot use ${identity.database.name}, so it runs on the next embedded database`,
      );
      return undefined;
    }
    if (pool && !(error instanceof TargetError)) throw error;
    const failure = messageOf(error);
    return { ...identity, failure, ...new Tally().summary(), findings: [] };
  } finally {
    await pool?.close();
  }
}
