/** Joins the results of shards, and of different targets, into those of one run. */

import { omit, sortedEntries } from '../../base/collections.js';
import { withDefects } from '../defects/defects.js';
import { joinedAnswers } from './answers.js';
import { joinedCoverage, withoutBits } from './combinations.js';
import { fileFor, folderFor } from './finding-files.js';
import type { Results, TargetResult } from './format.js';
import { findingsOf, joinGroups } from './samples.js';
import { everyShard, mergeShards, type Named, type Piece, requireSame, summed } from './shards.js';
import { timingsOf, withTimings } from './timings.js';

export type NamedResults = Named<Results>;

/** Throws an `InputError` for files of different runs, and for a shard that is there twice. */
export function mergeResults(inputs: NamedResults[]): Results {
  const order = (inputs[0]?.results.catalogue ?? []).map(({ id }) => id);
  const { head, items } = mergeShards(inputs, {
    itemsOf: ({ targets }) => targets,
    labelOf,
    join: (parts, joined) => joinTarget(parts, joined, order),
  });
  const timings = inputs.flatMap(({ results }) => timingsOf(results));
  const targets = withOwnFolders(items);
  const hasDefects = inputs.some(({ results }) => results.targets.some(({ defects }) => defects));
  return withTimings({ ...head, targets: hasDefects ? withDefects(targets) : targets }, timings);
}

/** One line for each target that lacks shards. */
export function missingShards({ shards, targets }: Results): string[] {
  return targets.flatMap((target) => {
    const missing = everyShard(shards?.count ?? 0).filter(
      (index) => target.shards && !target.shards.includes(index),
    );
    const names = missing.map((index) => `${index}/${shards?.count}`).join(', ');
    return missing.length > 0
      ? `${labelOf(target)}: missing ${missing.length > 1 ? 'shards' : 'shard'} ${names}`
      : [];
  });
}

export function labelOf({ arguments: { orm, db } }: TargetResult): string {
  return `${orm} on ${db}`;
}

function joinTarget(parts: Piece<TargetResult>[], joined: TargetResult, order: string[]): TargetResult {
  for (const what of ['orm', 'database'] as const)
    requireSame(`${what} of ${labelOf(joined)}`, parts, (target) => target[what]);
  requireSame('use of a baseline', parts, ({ groups, lapsed }) => groups && !!lapsed);
  const all = parts.map(({ item }) => item);
  const groups = joinGroups(all.flatMap((target) => target.groups ?? []));
  const place = (id = ''): number => order.indexOf(id);
  const behaviours = all
    .flatMap((target) => target.behaviours ?? [])
    .sort((a, b) => place(a.id) - place(b.id));
  const named = all.flatMap(({ findings }) => findings.filter(({ behaviour }) => behaviour));
  const answers = all.flatMap((target) => target.answers);
  const reached = (kind: 'rules' | 'situations'): Record<string, number> =>
    Object.fromEntries(sortedEntries(Object.entries(summed(all, (target) => target.reached[kind]))));
  const coverages = all.flatMap(({ combinations }) => combinations ?? []);
  const coverage = coverages.length > 0 && joinedCoverage(coverages);
  return {
    ...omit(joined, 'groups'),
    verdicts: summed(all, ({ verdicts }) => verdicts),
    answers: joinedAnswers(answers),
    reached: { rules: reached('rules'), situations: reached('situations') },
    ...(coverage && { combinations: joined.shards ? coverage : withoutBits(coverage) }),
    cost: summed(all, ({ cost }) => cost),
    ...(behaviours.length > 0 && { behaviours }),
    findings: [...findingsOf(groups), ...named.sort((a, b) => place(a.behaviour) - place(b.behaviour))],
    ...(joined.shards && { groups }),
  };
}

/** Two runs may have used one folder for different targets, and a file from elsewhere may name any path. */
function withOwnFolders(targets: TargetResult[]): TargetResult[] {
  const folders = new Set<string>();
  return targets.map((target) => {
    if (target.replays) return target;
    const folder = folderFor(target, folders);
    return {
      ...target,
      findings: target.findings.map((finding) => ({ ...finding, file: fileFor(finding, folder) })),
    };
  });
}
