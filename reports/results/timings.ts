/**
 * How long a run took. The results of one seed are the same byte for byte, so the times are kept beside them: in
 * memory here, and on disk in a file of their own.
 */

import { z } from 'zod';
import { sum } from '../../base/collections.js';
import type { Results, TargetResult } from './format.js';

/** One target, and each of its named cases and replayed files. Each shard has an entry of its own. */
export const timingsSchema = z.array(
  z.object({
    arguments: z.object({ orm: z.string(), db: z.string() }),
    seconds: z.number(),
    cases: z.array(z.object({ name: z.string(), seconds: z.number() })),
  }),
);

export type Timing = z.infer<typeof timingsSchema>[number];

const TIMINGS = new WeakMap<Results, Timing[]>();

export function timingsFileOf(resultsFile: string): string {
  return `${resultsFile.replace(/\.json$/, '')}.timings.json`;
}

export function withTimings(results: Results, timings: Timing[]): Results {
  TIMINGS.set(results, timings);
  return results;
}

export function timingsOf(results: Results): Timing[] {
  return TIMINGS.get(results) ?? [];
}

/** The seconds of a target over all its shards, or of one of its named cases or replayed files. */
export function secondsOf(results: Results, { arguments: flags }: TargetResult, name?: string): number {
  const own = timingsOf(results).filter(
    (timing) => timing.arguments.orm === flags.orm && timing.arguments.db === flags.db,
  );
  const parts: { seconds: number }[] =
    name === undefined ? own : own.flatMap(({ cases }) => cases.filter((one) => one.name === name));
  return sum(parts, ({ seconds }) => seconds);
}
