/** How long a run took. It is kept apart from the targets, which are the same in every run of one seed. */
import type { Results, TargetResult, Timing } from './results.js';

type Named = Pick<TargetResult, 'arguments'>;

function isOf(timing: Timing, { arguments: flags }: Named): boolean {
  return timing.arguments.orm === flags.orm && timing.arguments.db === flags.db;
}

/** The seconds of a target over all its shards, or of one of its named cases or replayed files. */
export function secondsOf({ timings = [] }: Results, target: Named, name?: string): number {
  const own = timings.filter((timing) => isOf(timing, target));
  const parts =
    name === undefined ? own : own.flatMap(({ cases }) => cases.filter((one) => one.name === name));
  return parts.reduce((sum, { seconds }) => sum + seconds, 0);
}
