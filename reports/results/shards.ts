/** What merging has in common between the results of `run` and those of `compare`. */

import { groupBy, omit, sortedEntries, sum } from '../../base/collections.js';
import { InputError } from '../../input/input-error.js';
import type { Results, TargetResult } from './format.js';

export interface Named<Document> {
  /** For messages. */
  file: string;
  results: Document;
}

type RunHead = Pick<Results, 'flushcheck' | 'seed' | 'suites' | 'budget' | 'shards' | 'date' | 'partial'>;

/** A target or a comparison: what a run splits into shards. */
type Sharded = Pick<TargetResult, 'failure' | 'cases' | 'shards' | 'unsupported' | 'errors'>;

export interface Piece<Item> {
  file: string;
  item: Item;
}

export interface Merger<Document, Item> {
  itemsOf(document: Document): Item[];
  labelOf(item: Item): string;
  /** Joins the parts of one item that have started. `joined` has what all items share, and the rest of the first part. */
  join(parts: Piece<Item>[], joined: Item): Item;
}

const MUST_AGREE: Record<string, (results: RunHead) => unknown> = {
  'flushcheck version': ({ flushcheck }) => flushcheck,
  seed: ({ seed }) => seed,
  suites: ({ suites }) => suites,
  budget: ({ budget }) => budget,
  'number of shards': ({ shards }) => shards?.count,
};

/** `head` is the first document, for the run as a whole. Throws an `InputError` for files of different runs. */
export function mergeShards<Document extends RunHead, Item extends Sharded>(
  inputs: Named<Document>[],
  merger: Merger<Document, Item>,
): { head: Document; items: Item[] } {
  const [first] = inputs;
  if (!first) throw new InputError('there are no results to merge');
  const documents = inputs.map(({ file, results }) => ({ file, item: results }));
  for (const [what, read] of Object.entries(MUST_AGREE)) requireSame(what, documents, read);
  const count = inputs.find(({ results }) => results.shards)?.results.shards?.count ?? 1;
  const parts = inputs.flatMap(({ file, results }) =>
    merger.itemsOf(results).map((item) => ({ file, item })),
  );
  const alike = groupBy(parts, ({ item }) => merger.labelOf(item));
  const items = [...alike.values()].map((own) => joinParts(own, count, merger));
  const present = everyShard(count).filter((index) =>
    items.every(({ shards }) => shards?.includes(index) ?? true),
  );
  const [date] = inputs.flatMap(({ results }) => results.date ?? []).sort();
  const partial = inputs.some(({ results }) => results.partial);
  const head = { ...first.results, ...(date && { date }), shards: { count, present }, partial };
  return { head: present.length < count ? head : omit(head, 'shards'), items };
}

function joinParts<Item extends Sharded>(
  parts: Piece<Item>[],
  count: number,
  merger: Merger<never, Item>,
): Item {
  const started = parts.filter(({ item }) => !couldNotRun(item));
  const first = (started[0] ?? (parts[0] as Piece<Item>)).item;
  if (started.length === 0) return { ...first, ...(first.shards && { shards: [] }) };
  requireDisjoint(started, count, merger.labelOf(first));
  if (!first.shards) return first;
  const ordered = started.toSorted((a, b) => (a.item.shards?.[0] ?? 0) - (b.item.shards?.[0] ?? 0));
  const all = ordered.map(({ item }) => item);
  const failure = all.find((item) => item.failure)?.failure;
  const unsupported = all.flatMap((item) => item.unsupported);
  const errors = all.flatMap((item) => item.errors);
  const joined = {
    ...first,
    ...(failure && { failure }),
    shards: all.flatMap((item) => item.shards ?? []).sort((a, b) => a - b),
    cases: sum(all, ({ cases }) => cases),
    unsupported: joinedBy(unsupported, 'reason'),
    errors: joinedBy(errors, 'message'),
  };
  return merger.join(ordered, joined.shards.length < count ? joined : omit(joined, 'shards'));
}

export function everyShard(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index + 1);
}

/** Such an item holds no shard, so its retry is no repetition. */
export function couldNotRun({ failure, cases }: Pick<Sharded, 'failure' | 'cases'>): boolean {
  return failure !== undefined && cases === 0;
}

export function requireSame<Item>(what: string, parts: Piece<Item>[], read: (item: Item) => unknown): void {
  const values = parts.map(({ file, item }) => ({ file, text: JSON.stringify(read(item)) }));
  const [first, ...others] = values.filter(({ text }) => text !== undefined);
  const odd = others.find(({ text }) => text !== first?.text);
  if (first && odd)
    throw new InputError(
      `these are not parts of one run; the ${what} must be the same: ${first.file} has ${first.text}, and ${odd.file} has ${odd.text}`,
    );
}

function requireDisjoint(parts: Piece<Sharded>[], count: number, label: string): void {
  const holders = new Map<number, string>();
  for (const { file, item } of parts) {
    for (const index of item.shards ?? everyShard(count)) {
      const other = holders.get(index);
      const what = item.shards ? `shard ${index}/${count} of ${label}` : label;
      if (other !== undefined)
        throw new InputError(`${what} is repeated: it is in ${other} and again in ${file}`);
      holders.set(index, file);
    }
  }
}

/** Of the entries that agree in `keys`, it keeps the first, with the cases of all. */
export function joinedBy<Entry extends { cases: number }>(
  entries: Entry[],
  ...keys: (keyof Entry)[]
): Entry[] {
  const alike = groupBy(entries, (entry) => keys.map((key) => String(entry[key])).join(' '));
  return sortedEntries(alike).map(([, same]) => ({
    ...(same[0] as Entry),
    cases: sum(same, ({ cases }) => cases),
  }));
}

/** Adds up tables of counts, name by name. */
export function summed<Item, Counts extends Record<string, number>>(
  items: Item[],
  read: (item: Item) => Counts,
): Counts {
  const totals: Record<string, number> = {};
  for (const [name, count] of items.flatMap((item) => Object.entries(read(item))))
    totals[name] = (totals[name] ?? 0) + count;
  return totals as Counts;
}
