/** What a report must admit: runs that did not finish, shards that are missing, targets that did not run. */
import { groupBy, sum } from '../../base/collections.js';
import { joined } from '../../base/text.js';
import { counted } from '../text/wording.js';
import type { Column } from './cells.js';
import { casesOf } from './counts.js';
import type { Digest } from './digest.js';
import type { Part } from './targets.js';

function missingShards(count: number, present: number[]): string {
  const bounds = [0, ...present.filter((shard) => shard <= count).sort((a, b) => a - b), count + 1];
  const ranges = bounds.slice(1).flatMap((next, index) => {
    const [first, last] = [(bounds[index] ?? 0) + 1, next - 1];
    if (first > last) return [];
    return first === last ? `${first}` : `${first} to ${last}`;
  });
  return ranges.join(', ');
}

/** In a merged file each target that lacks shards names its own, and the others are whole. */
function shardsOf({ run, result }: Part): { seed: number | null; count: number; present: number[] }[] {
  if (!run.shards || (!result.shards && run.targets.some(({ shards }) => shards))) return [];
  return [{ seed: run.seed, count: run.shards.count, present: result.shards ?? run.shards.present }];
}

function shardGaps(parts: Part[]): string[] {
  const sharded = parts.flatMap(shardsOf);
  return [...groupBy(sharded, ({ seed, count }) => `${seed} ${count}`).values()].flatMap((files) => {
    const count = files[0]?.count ?? 0;
    const missing = missingShards(
      count,
      files.flatMap(({ present }) => present),
    );
    return missing ? `Missing shards: ${missing} of ${count}.` : [];
  });
}

const INTERRUPTED = 'The run was interrupted, so its results are partial.';

export function unfinished({ parts }: Column): string[] {
  return [...(parts.some(({ run }) => run.partial) ? [INTERRUPTED] : []), ...shardGaps(parts)];
}

export function failuresOf({ parts }: Column): string[] {
  return [...new Set(parts.flatMap(({ result }) => result.failure ?? []))];
}

export function gapsOf(column: Column): string[] {
  const errors = casesOf(column, ['error']);
  return [
    ...failuresOf(column).map((failure) => `Could not run: ${failure}`),
    ...unfinished(column),
    ...(errors > 0 ? [`${counted(errors, 'case')} ended in an error.`] : []),
  ];
}

export interface Gap {
  text: string;
  /** The names of the targets that it concerns, or none if it concerns all. */
  targets: string[];
}

export function allGaps({ columns, runs }: Digest): Gap[] {
  const gaps = columns.flatMap((column) => gapsOf(column).map((text) => ({ text, name: column.name })));
  const byText = groupBy(gaps, ({ text }) => text);
  // A run can be interrupted before its first target.
  if (runs.some(({ partial }) => partial) && !byText.has(INTERRUPTED)) byText.set(INTERRUPTED, []);
  return [...byText].map(([text, own]) => ({
    text,
    targets: columns.length > 1 && own.length === columns.length ? [] : own.map(({ name }) => name),
  }));
}

/** Short enough for the top of every page. Empty where nothing is missing. */
export function gapSummary({ columns, runs }: Digest): string {
  const failed = columns.filter((column) => failuresOf(column).length > 0).length;
  const errors = sum(columns, (column) => casesOf(column, ['error']));
  const parts = [
    failed > 0 && `${counted(failed, 'target')} could not run`,
    runs.some(({ partial }) => partial) && 'a run was interrupted',
    columns.some((column) => shardGaps(column.parts).length > 0) && 'shards are missing',
    errors > 0 && `${counted(errors, 'case')} ended in an error`,
  ];
  return joined(parts, ', ');
}
