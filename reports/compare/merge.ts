/** Joins the shards of a comparison, and comparisons on different databases, into one document. */

import { fileFor, folderFor } from '../results/finding-files.js';
import type { Named, Piece } from '../results/shards.js';
import { everyShard, joinedBy, mergeShards, requireSame, summed } from '../results/shards.js';
import { byGravity, type Change, type Comparison, type Comparisons } from './format.js';

export type NamedComparisons = Named<Comparisons>;

function labelOf({ arguments: flags }: Comparison): string {
  return `${flags.old} to ${flags.new} on ${flags.db}`;
}

/** Throws an `InputError` for files of different runs, and for a shard that is there twice. */
export function mergeComparisons(inputs: NamedComparisons[]): Comparisons {
  const { head, items } = mergeShards(inputs, { itemsOf: ({ comparisons }) => comparisons, labelOf, join });
  const folders = new Set<string>();
  return { ...head, comparisons: items.map((comparison) => withFiles(comparison, folders)) };
}

/** What keeps a document from being that of a whole run. */
export function gapsIn({ partial, shards }: Comparisons): string[] {
  const missing = everyShard(shards?.count ?? 0).filter((index) => !shards?.present.includes(index));
  return [
    ...(partial ? ['the run was interrupted'] : []),
    ...(missing.length > 0
      ? [`missing ${missing.length > 1 ? 'shards' : 'shard'} ${missing.join(', ')} of ${shards?.count}`]
      : []),
  ];
}

function join(parts: Piece<Comparison>[], joined: Comparison): Comparison {
  for (const what of ['old', 'new', 'database'] as const)
    requireSame(`"${what}" of ${labelOf(joined)}`, parts, (part) => part[what]);
  const all = parts.map(({ item }) => item);
  return {
    ...joined,
    outcomes: summed(all, ({ outcomes }) => outcomes),
    writes: summed(all, ({ writes }) => writes),
    changes: joinChanges(all.flatMap(({ changes }) => changes)),
  };
}

/** Of each id, the most solid and then the shortest scenario stays. */
function joinChanges(changes: Change[]): Change[] {
  const weight = ({ confirmation, scenario }: Change): number =>
    JSON.stringify(scenario).length + (confirmation?.status === 'unconfirmed' ? 1e9 : 0);
  const ranked = changes.toSorted((a, b) => weight(a) - weight(b));
  return joinedBy(ranked, 'id')
    .map((change) => {
      const files = changes.flatMap((other) => (other.id === change.id && other.files) || []);
      return { ...change, ...(files.length > 0 && { files }) };
    })
    .sort(byGravity);
}

/** A file from elsewhere may name any path. */
function withFiles(comparison: Comparison, folders: Set<string>): Comparison {
  const folder = folderFor({ orm: comparison.new, database: comparison.database }, folders, 'changes');
  return {
    ...comparison,
    changes: comparison.changes.map((change) => ({ ...change, file: fileFor(change, folder) })),
  };
}
