/** The commands as functions. Bad input is an `InputError`; a target that cannot run has a `failure` in the results. */
import { z } from 'zod';
import { ormChoice } from '../adapters/orms/choice.js';
import { mergeResults } from '../reports/merge.js';
import type { Finding, Results } from '../reports/results.js';
import { updateBaseline } from '../reports/update-baseline.js';
import { type Bisection, bisect as bisectIn } from '../runner/bisect.js';
import { replay as replayIn, type ScenarioFile } from '../runner/replay.js';
import { type Repro, repro as reproIn } from '../runner/repro.js';
import { type Progress, run as runIn } from '../runner/run.js';
import type { Session } from '../runner/session.js';
import {
  databaseFor,
  type RunSettings,
  resolveEach,
  runOptionsOf,
  settingsSchema,
  targetsOf,
} from '../runner/settings.js';
import { MAX_SHARDS } from '../runner/shard.js';
import type { Document } from '../scenario/document.js';
import type { Scenario } from '../scenario/format.js';
import { InputError } from '../scenario/input-error.js';
import { pathText } from '../scenario/problem.js';
import { readScenario, scenarioIn } from '../scenario/read.js';
import { shapeProblems } from '../scenario/shape-problems.js';

export type { Repro };

/** A scenario, or the path of one. */
export type ScenarioSource = Scenario | string;

interface Hooks {
  /** When it fires, `run` and `replay` return the results so far, and the others reject. */
  signal?: AbortSignal;
  /** Hears of installs, and of targets that cannot run. */
  notify?(message: string): void;
}

export interface RunOptions extends RunSettings, Hooks {
  onProgress?(progress: Progress): void;
  /** Hears of each generated failure as soon as it is shrunk. Several may have one id. */
  onFinding?(finding: Finding, target: Progress['target']): void;
}

export interface ReplayOptions extends Pick<RunSettings, 'orms' | 'databases' | 'confirm'>, Hooks {}

interface OneTarget extends Hooks {
  orm: string;
  /** By default SQLite, or PostgreSQL if the ORM needs a server. */
  database?: string;
}

export interface ReproOptions extends OneTarget {
  /** Whether to run the exported test. True by default. */
  confirm?: boolean;
}

export interface BisectOptions extends OneTarget {
  from: string;
  to: string;
}

const runSchema = settingsSchema.extend({
  shard: z
    .strictObject({ index: z.int().min(1), count: z.int().min(1).max(MAX_SHARDS) })
    .refine(({ index, count }) => index <= count, 'the index runs from 1 to the count')
    .optional(),
  updateBaseline: z.boolean().optional(),
});

function documentOf(data: unknown, name: string): Document {
  return {
    data,
    refuse: (problems) =>
      new InputError(
        problems.map(({ path, message }) => `${pathText([name, ...path])}: ${message}`).join('\n'),
      ),
  };
}

/** Callers in plain JavaScript have no compiler to catch a misspelt option. */
function valid<Schema extends z.ZodType>(schema: Schema, options: unknown): z.infer<Schema> {
  const parsed = schema.safeParse(options);
  if (parsed.success) return parsed.data;
  throw documentOf(options, 'options').refuse(shapeProblems(schema, options, parsed.error));
}

function hooksOf({ signal = new AbortController().signal, notify = () => {} }: Hooks): Required<Hooks> {
  return { signal, notify };
}

function entryOf(source: ScenarioSource, index = 0): ScenarioFile {
  if (typeof source === 'string') return { file: source, scenario: readScenario(source) };
  const scenario = scenarioIn(documentOf(source, 'scenario'));
  return { file: scenario.name ?? `scenario ${index + 1}`, scenario };
}

function sessionOf(options: OneTarget): Session {
  const { orm, database } = valid(z.object({ orm: z.string(), database: z.string().optional() }), options);
  const databases = database ? [database] : resolveEach('orm', [orm], ormChoice).map(databaseFor);
  return {
    ...targetsOf({ orms: [orm], databases }, (name) => name.slice(0, -1)),
    jobs: 1,
    ...hooksOf(options),
  };
}

/** It writes no file, except the baseline under `updateBaseline`. `breachesOf` tells whether a baseline holds. */
export async function run({
  signal,
  notify,
  onProgress = () => {},
  onFinding,
  ...rest
}: RunOptions = {}): Promise<Results> {
  const settings = valid(runSchema, rest);
  const results = await runIn({
    ...runOptionsOf(settings, String),
    ...hooksOf({ signal, notify }),
    onProgress,
    onFinding,
  });
  if (settings.updateBaseline && settings.baseline) updateBaseline(settings.baseline, results);
  return results;
}

export async function replay(
  scenarios: ScenarioSource[],
  { signal, notify, ...rest }: ReplayOptions = {},
): Promise<Results> {
  const settings = valid(settingsSchema.pick({ orms: true, databases: true, confirm: true }), rest);
  const session = { ...targetsOf(settings, String), jobs: 1, ...hooksOf({ signal, notify }) };
  return replayIn(scenarios.map(entryOf), session, settings.confirm);
}

/** It returns the project's files, and writes none. Rejects with a `TargetError` if the target cannot run. */
export async function repro(scenario: ScenarioSource, options: ReproOptions): Promise<Repro> {
  return reproIn(entryOf(scenario), sessionOf(options), options.confirm ?? true);
}

export async function bisect(scenario: ScenarioSource, options: BisectOptions): Promise<Bisection> {
  return bisectIn(entryOf(scenario), sessionOf(options), options);
}

export function merge(results: Results[]): Results {
  return mergeResults(results.map((entry, index) => ({ file: `results[${index}]`, results: entry })));
}
