/** Joins the shards of a comparison, and comparisons on different databases, into one document. */
import { fileFor, folderFor } from '../results/finding-files.js';
import {
  couldNotRun,
  everyShard,
  joinedBy,
  requireDisjoint,
  requireOneRun,
  requireSame,
} from '../results/merge.js';
import { byGravity, type Change, type Comparison, type Comparisons, OUTCOMES } from './format.js';

export interface NamedComparisons {
  /** For messages. */
  file: string;
  results: Comparisons;
}

interface Part {
  file: string;
  target: Comparison;
}

function labelOf({ arguments: flags }: Comparison): string {
  return `${flags.old} to ${flags.new} on ${flags.db}`;
}

/** Throws an `InputError` for files of different runs, and for a shard that is there twice. */
export function mergeComparisons(inputs: NamedComparisons[]): Comparisons {
  const { shards: _, ...head } = requireOneRun(inputs);
  const count = inputs.find(({ results }) => results.shards)?.results.shards?.count ?? 1;
  const parts = new Map<string, Part[]>();
  for (const { file, results } of inputs)
    for (const target of results.comparisons)
      parts.set(labelOf(target), [...(parts.get(labelOf(target)) ?? []), { file, target }]);
  const folders = new Set<string>();
  const comparisons = [...parts.values()].map((own) => withFiles(joinParts(own, count), folders));
  const present = everyShard(count).filter((index) =>
    comparisons.every(({ shards }) => shards?.includes(index) ?? true),
  );
  return {
    ...head,
    ...(present.length < count && { shards: { count, present } }),
    partial: inputs.some(({ results }) => results.partial),
    comparisons,
  };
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

function joinParts(parts: Part[], count: number): Comparison {
  const started = parts.filter(({ target }) => !couldNotRun(target));
  const all = started.map(({ target }) => target).sort((a, b) => (a.shards?.[0] ?? 0) - (b.shards?.[0] ?? 0));
  const [first] = all;
  if (!first) {
    const { target } = parts[0] as Part;
    return { ...target, ...(target.shards && { shards: [] }) };
  }
  requireDisjoint(started, count, labelOf(first));
  for (const what of ['old', 'new', 'database'] as const)
    requireSame(
      `"${what}" of ${labelOf(first)}`,
      started.map(({ file, target }) => [file, target[what]]),
    );
  const sum = (read: (part: Comparison) => number): number =>
    all.reduce((total, part) => total + read(part), 0);
  const shards = all.flatMap((part) => part.shards ?? everyShard(count)).sort((a, b) => a - b);
  const failure = all.find((part) => part.failure)?.failure;
  const { shards: _, ...rest } = first;
  return {
    ...rest,
    ...(failure && { failure }),
    ...(shards.length < count && { shards }),
    cases: sum(({ cases }) => cases),
    outcomes: Object.fromEntries(
      OUTCOMES.map((name) => [name, sum(({ outcomes }) => outcomes[name])]),
    ) as Comparison['outcomes'],
    unsupported: joinedBy(
      all.flatMap(({ unsupported }) => unsupported),
      ({ reason }) => reason,
    ),
    errors: joinedBy(
      all.flatMap(({ errors }) => errors),
      ({ message }) => message,
    ),
    writes: { old: sum(({ writes }) => writes.old), new: sum(({ writes }) => writes.new) },
    changes: joinChanges(all.flatMap(({ changes }) => changes)),
  };
}

/** Of each id, the most solid and then the shortest scenario stays. */
function joinChanges(changes: Change[]): Change[] {
  const weight = ({ confirmation, scenario }: Change): number =>
    JSON.stringify(scenario).length + (confirmation?.status === 'unconfirmed' ? 1e9 : 0);
  return joinedBy(
    changes.toSorted((a, b) => weight(a) - weight(b)),
    ({ id }) => id,
  )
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
