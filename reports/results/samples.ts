/**
 * From shrunk failures to findings. A failure is a sample of its group if it ranks below all earlier ones. A sample
 * of the whole run is then a sample of its shard too, so the shards together have all that the whole run needs.
 */
import { groupBy, sum } from '../../base/collections.js';
import type { Finding, Group, Sample } from './format.js';
import { standingOf } from './standing.js';

function byCase(a: Sample, b: Sample): number {
  return (a.finding.case ?? -1) - (b.finding.case ?? -1);
}

/**
 * Under a baseline or a time budget every sample has rank 0, and the most solid one stands for its group. Among
 * ranked samples a tie goes to the earliest case however it ended, since that is the one which a whole run shrinks.
 */
function doubtOf({ rank, finding }: Sample): number {
  if (rank > 0) return 0;
  return { violation: 0, limitation: 0, unconfirmed: 1, flaky: 2 }[standingOf(finding)];
}

/** Joins the groups of several shards, and drops the samples that only a shard has taken. */
export function joinGroups(groups: Group[]): Group[] {
  return [...groupBy(groups, ({ key }) => key)].map(([key, same]) => {
    const all = same
      .flatMap((group) => group.samples)
      .sort((a, b) => doubtOf(a) - doubtOf(b) || byCase(a, b));
    const samples: Sample[] = [];
    for (const sample of all)
      if (sample.rank < (samples.at(-1)?.rank ?? Number.POSITIVE_INFINITY)) samples.push(sample);
    return { key, cases: sum(same, ({ cases }) => cases), samples };
  });
}

/** Keeps the smallest scenario of each id. Failures that were not shrunk count for their group's first sample. */
export function findingsOf(groups: Group[]): Finding[] {
  const weight = ({ size, finding }: Sample): number => (finding.flaky ? Number.MAX_SAFE_INTEGER : size);
  const counted = groups.flatMap(({ cases, samples }) =>
    samples.map((sample, index) => ({ sample, cases: index > 0 ? 1 : cases - samples.length + 1 })),
  );
  counted.sort((a, b) => weight(a.sample) - weight(b.sample) || byCase(a.sample, b.sample));
  const best = new Map<string, Finding>();
  for (const { sample, cases } of counted) {
    const finding = best.get(sample.finding.id) ?? { ...sample.finding, cases: 0 };
    best.set(finding.id, finding);
    finding.cases += cases;
  }
  const order = ({ verdict, id }: Finding): string => `${verdict === 'violation' ? 0 : 1} ${id}`;
  return [...best.values()].sort((a, b) => (order(a) < order(b) ? -1 : 1));
}

export function withFindings(groups: Group[], change: (finding: Finding) => Finding): Group[] {
  return groups.map((group) => ({
    ...group,
    samples: group.samples.map((sample) => ({ ...sample, finding: change(sample.finding) })),
  }));
}
