/** A run as its user describes it, in flags, a config file or a call, and how that becomes the runner's options. */

import { randomInt } from 'node:crypto';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { z } from 'zod';
import { databaseSource } from '../adapters/databases/registry.js';
import { type OrmChoice, ormChoice } from '../adapters/orms/choice.js';
import { DEFAULT_ORMS } from '../adapters/orms/registry.js';
import { BATCH_SIZE } from '../generators/batch.js';
import { OPENING } from '../generators/cover/cover.js';
import { enumerate, MAX_BOUND } from '../generators/enumerate.js';
import { InputError } from '../input/input-error.js';
import { readBaseline } from '../reports/baseline/format.js';
import { readScenarioOrMapping } from '../scenario/read.js';
import { CATALOGUE, readCatalogue } from '../suites/catalogue.js';
import { suiteAround } from '../suites/combinations.js';
import { SUITES, suiteNamed } from '../suites/registry.js';
import type { Suite } from '../suites/suite.js';
import type { RunOptions } from './run.js';
import type { Shard } from './search/shard.js';
import type { Session } from './targets/session.js';

/** The opening of small cases, which covers most pairs. */
export const DEFAULT_CASES = OPENING * BATCH_SIZE;
export const TIME_ADVICE = 'Give a time with its unit, such as 45s, 10m or 1h30m.';

const UNITS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000 };

/** Zero for text that is no time. */
export function millisecondsIn(text: string): number {
  const parts = /^(\d+(\.\d+)?[smh])+$/.test(text) ? [...text.matchAll(/([\d.]+)([smh])/g)] : [];
  return parts.reduce((sum, [, amount, unit = '']) => sum + Number(amount) * (UNITS[unit] ?? 0), 0);
}

const names = z.array(z.string()).min(1).optional();

export const settingsSchema = z.strictObject({
  /** Each as `--orm` takes it. Every ORM runs on every database. */
  orms: names,
  /** Each as `--db` takes it. */
  databases: names,
  suites: names,
  /** In place of suites: the path of a scenario whose neighbours are searched, or of a mapping to keep to. */
  around: z.string().optional(),
  seed: z.int().min(0).optional(),
  /** For each target. */
  cases: z.int().min(1).optional(),
  /** For the whole run, in place of `cases`: `45s`, `10m`. */
  time: z.string({ error: TIME_ADVICE }).refine(millisecondsIn, TIME_ADVICE).optional(),
  /** In place of suites and a budget: every one-relation mapping with every sequence of up to this many steps. */
  exhaustive: z.int().min(1).max(MAX_BOUND).optional(),
  jobs: z.int().min(1).max(64).optional(),
  /** The path of a baseline. */
  baseline: z.string().optional(),
  /** Earlier releases, as `typeorm@1.1.1`. A finding outside the baseline counts only if they do not have it. */
  since: names,
  /** Runs each finding's exported test. */
  confirm: z.boolean().optional(),
});

export type Settings = z.infer<typeof settingsSchema>;

export interface RunSettings extends Settings {
  shard?: Shard;
  /** Lets the baseline be missing. */
  updateBaseline?: boolean;
}

/** What a setting is called in a message. */
export type Naming = (setting: string) => string;

/** Looks up each value of a setting, and names the setting if one is wrong. */
export function resolveEach<T>(name: string, values: string[], resolve: (value: string) => T): T[] {
  try {
    return [...new Set(values)].map(resolve);
  } catch (error) {
    if (!(error instanceof InputError) || error.message.startsWith(name)) throw error;
    throw new InputError(`${name}: ${error.message}`);
  }
}

/** Where no database is named, each ORM gets the first of these that it can use. */
const EMBEDDED = ['sqlite', 'h2'];

export function targetsOf(
  { orms, databases }: Settings,
  nameOf: Naming,
): Pick<Session, 'orms' | 'databases' | 'firstFit'> {
  return {
    orms: resolveEach(nameOf('orms'), orms ?? DEFAULT_ORMS, ormChoice),
    databases: resolveEach(nameOf('databases'), databases ?? EMBEDDED, databaseSource),
    firstFit: !databases,
  };
}

export function runOptionsOf(
  settings: RunSettings,
  nameOf: Naming,
): Omit<RunOptions, 'signal' | 'notify' | 'onProgress'> {
  const { suites, around, seed, cases, time, shard, confirm, baseline, updateBaseline } = settings;
  const clash = (['suites', 'around', 'cases', 'time'] as const).find(
    (name) => settings.exhaustive && settings[name],
  );
  if (clash) throw new InputError(`${nameOf('exhaustive')} cannot be used with ${nameOf(clash)}`);
  if (around !== undefined && suites)
    throw new InputError(`${nameOf('around')} cannot be used with ${nameOf('suites')}`);
  const enumeration = settings.exhaustive ? enumerate(settings.exhaustive) : undefined;
  const generated = enumeration ? [] : suites?.filter((name) => name !== CATALOGUE);
  if (cases && time) throw new InputError(`${nameOf('time')} cannot be used with ${nameOf('cases')}`);
  if (shard && seed === undefined && generated?.length !== 0)
    throw new InputError(`${nameOf('shard')} needs ${nameOf('seed')}, so that all shards split the same run`);
  const targets = targetsOf(settings, nameOf);
  return {
    ...targets,
    since: earlierReleases(settings, targets.orms, nameOf),
    jobs: settings.jobs ?? Math.min(availableParallelism(), 4),
    suites: suitesOf(generated, around, nameOf),
    catalogue: suites?.includes(CATALOGUE) ? readCatalogue() : [],
    seed: seed ?? (generated?.length === 0 ? 0 : randomInt(1_000_000)),
    budget: time
      ? { milliseconds: millisecondsIn(time) }
      : { cases: enumeration?.count ?? cases ?? DEFAULT_CASES },
    enumeration,
    shard,
    baseline: entriesIn(baseline, updateBaseline, ['baseline', 'updateBaseline'].map(nameOf), readBaseline),
    confirm,
  };
}

function suitesOf(named: string[] | undefined, around: string | undefined, nameOf: Naming): Suite[] {
  if (around !== undefined) return [suiteAround(readScenarioOrMapping(around))];
  return named ? resolveEach(nameOf('suites'), named, suiteNamed) : SUITES;
}

/** One config serves runs of any of its ORMs, so its earlier releases of the others are left out. */
export function withOwnSince<Given extends Settings>(settings: Given, nameOf: Naming): Given {
  if (!settings.since) return settings;
  const orms = resolveEach(nameOf('orms'), settings.orms ?? DEFAULT_ORMS, ormChoice);
  const since = resolveEach(nameOf('since'), settings.since, ormChoice)
    .filter(({ orm }) => orms.some((choice) => choice.orm.name === orm.name))
    .map(({ label }) => label);
  return { ...settings, since: since.length > 0 ? since : undefined };
}

function earlierReleases(
  { since = [], baseline }: RunSettings,
  orms: OrmChoice[],
  nameOf: Naming,
): OrmChoice[] {
  const name = nameOf('since');
  if (since.length > 0 && baseline === undefined) throw new InputError(`${name} needs ${nameOf('baseline')}`);
  const choices = resolveEach(name, since, ormChoice);
  for (const { orm, release, label } of choices) {
    if (release.kind === 'default')
      throw new InputError(`${name}: name a release, such as ${orm.name}@${orm.version}`);
    if (!orms.some((choice) => choice.orm === orm))
      throw new InputError(`${name}: ${label} is no release of an ORM in this run`);
    if (choices.filter((choice) => choice.orm === orm).length > 1)
      throw new InputError(`${name}: give one release of ${orm.name}`);
  }
  return choices;
}

/** Reads a baseline or accepted changes, of which `names` are the two settings. An update may have to create the file. */
export function entriesIn<Entry>(
  file: string | undefined,
  isUpdated: boolean | undefined,
  [name, update]: string[],
  read: (file: string) => Entry[],
): Entry[] | undefined {
  if (file === undefined && isUpdated) throw new InputError(`${update} needs ${name}`);
  if (file === undefined) return undefined;
  if (existsSync(file)) return read(file);
  if (isUpdated) return [];
  throw new InputError(`${file}: there is no such file. To create it, add ${update}`);
}
