/** Starts both sides on each database in turn, and removes them again. */
import type { DatabaseServer, DatabaseSource } from '../../adapters/databases/database.js';
import type { OrmChoice } from '../../adapters/orms/choice.js';
import { TargetError, UnfitDatabase } from '../../adapters/target-error.js';
import type { Pool } from '../targets/pool.js';
import { identityOf, openPool, type Running, type Session } from '../targets/session.js';
import { Stopwatch } from '../targets/stopwatch.js';
import { type Both, Pair } from './pair.js';

export interface Sides {
  running: Both<Running>;
  /** One for each job. */
  pairs: [Pair, ...Pair[]];
}

export interface PairJob<Result> {
  perform(sides: Sides, remaining: number): Promise<Result>;
  /** The result where a side cannot run. */
  fail(identities: Both<Running['identity']>, failure: string): Result;
}

export type PairSession = Omit<Session, 'orms'> & { sides: Both<OrmChoice> };

export async function forEachDatabase<Result>(session: PairSession, job: PairJob<Result>): Promise<Result[]> {
  const { databases, firstFit, signal, sides } = session;
  const results: Result[] = [];
  for (const [index, database] of databases.entries()) {
    if (signal.aborted || (firstFit && results.length > 0)) break;
    const opened: Pool[] = [];
    let server: DatabaseServer | undefined;
    try {
      server = await database.start(session.notify);
      const started = await openSides(session, database, server, opened);
      results.push(await job.perform(started, firstFit ? 1 : databases.length - index));
    } catch (error) {
      if (error instanceof UnfitDatabase && firstFit && index < databases.length - 1) continue;
      if (signal.aborted) break;
      if (opened.length === 2 && !(error instanceof TargetError)) throw error;
      const identity = (choice: OrmChoice): Running['identity'] => identityOf(choice, database, server);
      results.push(job.fail([identity(sides[0]), identity(sides[1])], (error as Error).message));
    } finally {
      await Promise.all(opened.map((pool) => pool.close()));
      await server?.stop();
    }
  }
  return results;
}

/** Each pool goes into `opened`, also where the other side fails. */
async function openSides(
  session: PairSession,
  database: DatabaseSource,
  server: DatabaseServer,
  opened: Pool[],
): Promise<Sides> {
  const { signal, notify, sides } = session;
  const open = async (choice: OrmChoice): Promise<Running> => {
    const reason = choice.orm.cannotUse?.[server.dialect];
    if (reason !== undefined) throw new UnfitDatabase(reason);
    const pool = await openPool(session, choice, server).catch((error: Error) => {
      error.message = `${choice.label}: ${error.message}`;
      throw error;
    });
    opened.push(pool);
    const identity = { ...identityOf(choice, database, server), orm: pool.lanes[0].orm };
    return { pool, identity, choice, server, signal, notify, remaining: 1, stopwatch: new Stopwatch() };
  };
  const starting = [open(sides[0]), open(sides[1])] as const;
  await Promise.allSettled(starting);
  const [old, now] = await Promise.all(starting);
  const pairs = old.pool.lanes.map((lane, job) => new Pair([lane, now.pool.lanes[job] ?? now.pool.lanes[0]]));
  return { running: [old, now], pairs: pairs as Sides['pairs'] };
}

/** Gives each item to the next free pair, and returns the results in the order of the items. */
export async function onPairs<Item, Result>(
  pairs: Pair[],
  items: Item[],
  task: (pair: Pair, item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const queue = items.entries();
  const work = async (pair: Pair): Promise<void> => {
    for (const [index, item] of queue) results[index] = await task(pair, item);
  };
  const working = pairs.map(work);
  // No pair is left playing when an exception closes the pools.
  await Promise.allSettled(working);
  await Promise.all(working);
  return results;
}
