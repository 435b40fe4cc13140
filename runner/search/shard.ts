import { BATCH_SIZE } from '../../generators/batch.js';

/** One of the parts into which a run is split. It plays every `count`th batch, and named behaviour. */
export interface Shard {
  /** Counted from 1. */
  index: number;
  count: number;
}

export const MAX_SHARDS = 1000;

export const WHOLE: Shard = { index: 1, count: 1 };

export function shareOf<T>(items: T[], { index, count }: Shard): T[] {
  return items.filter((_, position) => position % count === index - 1);
}

/** How many of a run's cases fall to this shard. */
export function casesIn(shard: Shard, cases: number): number {
  let own = 0;
  for (let first = (shard.index - 1) * BATCH_SIZE; first < cases; first += shard.count * BATCH_SIZE)
    own += Math.min(BATCH_SIZE, cases - first);
  return own;
}

/** The number, in the whole run, of a shard's nth batch. */
export function batchAt({ index, count }: Shard, turn: number): number {
  return turn * count + index - 1;
}
