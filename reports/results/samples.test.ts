import { expect, it } from 'vitest';
import { lostCup } from '../../testing/results.js';
import type { Finding, Group } from './format.js';
import { findingsOf, joinGroups } from './samples.js';

const flaky = { flaky: true } as const;
const unconfirmed = { confirmation: { status: 'unconfirmed', database: 'sqlite' } } as const;

/** The nth shard's sample is of case n. */
function shards(rank: number, samples: Partial<Finding>[]): Group[] {
  return samples.map((changes, index) => ({
    key: 'moved',
    cases: 2,
    samples: [{ rank, size: 5, finding: lostCup({ ...changes, case: index }) }],
  }));
}

it.for<[Partial<Finding>[], number]>([
  [[flaky, {}], 1],
  [[flaky, unconfirmed], 1],
  [[unconfirmed, flaky, {}, {}], 2],
  [[flaky, flaky], 0],
])('keeps the most solid of the unranked samples %j, in any order and in stages', ([samples, kept]) => {
  const groups = shards(0, samples);
  const staged = [...joinGroups(groups.slice(1)), ...groups.slice(0, 1)];
  for (const parts of [groups, groups.toReversed(), staged])
    expect(findingsOf(joinGroups(parts))).toMatchObject([{ case: kept, cases: 2 * samples.length }]);
});

it('keeps the earliest of ranked samples, as a whole run does', () => {
  for (const first of [flaky, unconfirmed])
    expect(findingsOf(joinGroups(shards(7, [first, {}])))).toMatchObject([{ case: 0, ...first }]);
});
