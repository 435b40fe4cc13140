/** Joins the results of shards, and of different targets, into those of one run. */

import { InputError } from '../../input/input-error.js';
import { VERDICTS } from '../../oracle/verdict.js';
import { fileFor, folderFor } from './finding-files.js';
import type { Results, TargetResult } from './format.js';
import { findingsOf, joinGroups } from './samples.js';
import { timingsOf, withTimings } from './timings.js';

export interface NamedResults {
  /** For messages. */
  file: string;
  results: Results;
}

interface Part {
  file: string;
  target: TargetResult;
}

type RunHead = Pick<Results, 'flushcheck' | 'seed' | 'suites' | 'budget' | 'shards' | 'date'>;

const MUST_AGREE: Record<string, (results: RunHead) => unknown> = {
  'flushcheck version': ({ flushcheck }) => flushcheck,
  seed: ({ seed }) => seed,
  suites: ({ suites }) => suites,
  budget: ({ budget }) => budget,
  'number of shards': ({ shards }) => shards?.count,
};

/** Returns the first document, with the earliest date. Throws an `InputError` for files of different runs. */
export function requireOneRun<Run extends RunHead>(inputs: { file: string; results: Run }[]): Run {
  const [first] = inputs;
  if (!first) throw new InputError('there are no results to merge');
  for (const [what, read] of Object.entries(MUST_AGREE))
    requireSame(
      what,
      inputs.map(({ file, results }) => [file, read(results)]),
    );
  const [date] = inputs.flatMap(({ results }) => results.date ?? []).sort();
  return { ...first.results, ...(date && { date }) };
}

/** Throws an `InputError` for files of different runs, and for a shard that is there twice. */
export function mergeResults(inputs: NamedResults[]): Results {
  const { shards: _, ...head } = requireOneRun(inputs);
  const parts = new Map<string, Part[]>();
  for (const { file, results } of inputs) {
    for (const target of results.targets) {
      const key = labelOf(target);
      parts.set(key, [...(parts.get(key) ?? []), { file, target }]);
    }
  }
  const count = inputs.find(({ results }) => results.shards)?.results.shards?.count ?? 1;
  const order = (head.catalogue ?? []).map(({ id }) => id);
  const targets = withOwnFolders([...parts.values()].map((own) => joinTarget(own, count, order)));
  const present = everyShard(count).filter((index) =>
    targets.every(({ shards }) => shards?.includes(index) ?? true),
  );
  const merged: Results = {
    ...head,
    ...(present.length < count && { shards: { count, present } }),
    partial: inputs.some(({ results }) => results.partial),
    targets,
  };
  return withTimings(
    merged,
    inputs.flatMap(({ results }) => timingsOf(results)),
  );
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

export function everyShard(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index + 1);
}

/** Such a target holds no shard, so its retry is no repetition. */
export function couldNotRun({ failure, cases }: Pick<TargetResult, 'failure' | 'cases'>): boolean {
  return failure !== undefined && cases === 0;
}

export function labelOf({ arguments: { orm, db } }: TargetResult): string {
  return `${orm} on ${db}`;
}

export function requireSame(what: string, values: [file: string, value: unknown][]): void {
  const known = values
    .filter(([, value]) => value !== undefined)
    .map(([file, value]) => `${file} has ${JSON.stringify(value)}`);
  const texts = values.filter(([, value]) => value !== undefined).map(([, value]) => JSON.stringify(value));
  const odd = texts.findIndex((text) => text !== texts[0]);
  if (odd > 0)
    throw new InputError(
      `these are not parts of one run; the ${what} must be the same: ${known[0]}, and ${known[odd]}`,
    );
}

export function requireDisjoint(
  parts: { file: string; target: Pick<TargetResult, 'shards'> }[],
  count: number,
  label: string,
): void {
  const holders = new Map<number, string>();
  for (const { file, target } of parts) {
    for (const index of target.shards ?? everyShard(count)) {
      const other = holders.get(index);
      const what = target.shards ? `shard ${index}/${count} of ${label}` : label;
      if (other !== undefined)
        throw new InputError(`${what} is repeated: it is in ${other} and again in ${file}`);
      holders.set(index, file);
    }
  }
}

function joinTarget(parts: Part[], count: number, order: string[]): TargetResult {
  const started = parts.filter(({ target }) => !couldNotRun(target));
  const all = started.map(({ target }) => target).sort((a, b) => (a.shards?.[0] ?? 0) - (b.shards?.[0] ?? 0));
  const head = started[0]?.target;
  if (!head) {
    const { target } = parts[0] as Part;
    return { ...target, ...(target.shards && { shards: [] }) };
  }
  requireDisjoint(started, count, labelOf(head));
  if (!head.shards) return head;
  for (const what of ['orm', 'database'] as const)
    requireSame(
      `${what} of ${labelOf(head)}`,
      started.map(({ file, target }) => [file, target[what]]),
    );
  requireSame(
    'use of a baseline',
    started.filter(({ target }) => target.groups).map(({ file, target }) => [file, !!target.lapsed]),
  );
  const shards = all.flatMap((target) => target.shards ?? []).sort((a, b) => a - b);
  const groups = joinGroups(all.flatMap((target) => target.groups ?? []));
  const place = (id = ''): number => order.indexOf(id);
  const behaviours = all
    .flatMap((target) => target.behaviours ?? [])
    .sort((a, b) => place(a.id) - place(b.id));
  const named = all.flatMap(({ findings }) => findings.filter(({ behaviour }) => behaviour));
  const failure = all.find((target) => target.failure)?.failure;
  const { shards: _, groups: __, ...rest } = head;
  return {
    ...rest,
    ...summed(all),
    ...(failure && { failure }),
    ...(behaviours.length > 0 && { behaviours }),
    findings: [...findingsOf(groups), ...named.sort((a, b) => place(a.behaviour) - place(b.behaviour))],
    ...(shards.length < count && { shards, groups }),
  };
}

/** Keeps the first entry of each key, with the cases of all. */
export function joinedBy<T extends { cases: number }>(list: T[], keyOf: (entry: T) => string): T[] {
  const entries = new Map<string, T>();
  for (const entry of list) {
    const known = entries.get(keyOf(entry));
    entries.set(keyOf(entry), known ? { ...known, cases: known.cases + entry.cases } : entry);
  }
  return [...entries].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, entry]) => entry);
}

function summed(
  all: TargetResult[],
): Pick<TargetResult, 'cases' | 'verdicts' | 'answers' | 'unsupported' | 'errors' | 'reached' | 'cost'> {
  const sum = (read: (target: TargetResult) => number): number =>
    all.reduce((total, target) => total + read(target), 0);
  const joined = <T extends { cases: number }>(
    read: (target: TargetResult) => T[],
    keyOf: (entry: T) => string,
  ): T[] => joinedBy(all.flatMap(read), keyOf);
  const reached = (kind: 'rules' | 'situations'): Record<string, number> =>
    Object.fromEntries(
      joined(
        (target) => Object.entries(target.reached[kind]).map(([name, cases]) => ({ name, cases })),
        ({ name }) => name,
      ).map(({ name, cases }) => [name, cases]),
    );
  const verdicts = Object.fromEntries(
    VERDICTS.map((verdict) => [verdict, sum((target) => target.verdicts[verdict])]),
  );
  return {
    cases: sum(({ cases }) => cases),
    verdicts: verdicts as TargetResult['verdicts'],
    answers: joined(
      ({ answers }) => answers,
      ({ question, answer, dependsOn }) => `${question} ${answer} ${dependsOn}`,
    ),
    unsupported: joined(
      ({ unsupported }) => unsupported,
      ({ reason }) => reason,
    ),
    errors: joined(
      ({ errors }) => errors,
      ({ message }) => message,
    ),
    reached: { rules: reached('rules'), situations: reached('situations') },
    cost: { writes: sum(({ cost }) => cost.writes), fewest: sum(({ cost }) => cost.fewest) },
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
