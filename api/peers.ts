/** Targets that share their entries in a baseline: releases of one ORM, on databases of one name. */
import type { TargetResult } from '../reports/results/format.js';
import { type RunOptions, run } from '../runner/run.js';

/** Replays the baseline on a target's peers, since an entry that lapsed on it may still fail on them. */
export async function replayOnPeers(target: TargetResult, whole: RunOptions): Promise<TargetResult[]> {
  const own = whole.orms.find(({ label }) => label === target.arguments.orm);
  const orms = whole.orms.filter(({ orm }) => orm.name === own?.orm.name);
  if (!target.lapsed?.length || orms.length * whole.databases.length < 2) return [];
  const { targets } = await run({ ...whole, orms, suites: [], catalogue: [], since: [], confirm: false });
  whole.signal.throwIfAborted();
  return targets.filter(
    ({ database, arguments: { orm, db } }) =>
      database.name === target.database.name && (orm !== target.arguments.orm || db !== target.arguments.db),
  );
}
