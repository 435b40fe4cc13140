/** The commands as functions. Bad input is an `InputError`; a target that cannot run has a `failure` in the results. */

import { updateBaseline } from '../reports/baseline/update.js';
import { departures } from '../reports/baseline/update-text.js';
import type { Comparisons } from '../reports/compare/format.js';
import { type Diff, diffResults } from '../reports/diff/diff.js';
import type { Finding, Results } from '../reports/results/format.js';
import { mergeResults } from '../reports/results/merge.js';
import { writeReport } from '../reports/write-report.js';
import { type Bisection, bisect as bisectIn } from '../runner/bisect.js';
import { replay as replayIn, type ScenarioFile } from '../runner/replay.js';
import { type Repro, repro as reproIn } from '../runner/repro/repro.js';
import { type Progress, run as runIn } from '../runner/run.js';
import { type RunSettings, runOptionsOf, targetsOf, withOwnSince } from '../runner/settings.js';
import type { Session } from '../runner/targets/session.js';
import { type Triaged, triage as triageIn } from '../runner/triage-files.js';
import type { Scenario } from '../scenario/format.js';
import { readScenario, scenarioIn } from '../scenario/read.js';
import {
  bisectSchema,
  documentOf,
  folderSchema,
  replaySchema,
  reproSchema,
  runSchema,
  triageSchema,
  valid,
  validComparisons,
  validList,
  validResults,
} from './validate.js';

export type { Repro, Triaged };

/** A scenario, or the path of one. */
export type ScenarioSource = Scenario | string;

export interface Hooks {
  /** When it fires, `run` and `replay` return the results so far, and the others reject. */
  signal?: AbortSignal;
  /** Hears of installs, of targets that cannot run, and of the entries that an update takes out, with their notes. */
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
  /** By default SQLite, or H2 if the ORM cannot use that. */
  database?: string;
}

export interface ReproOptions extends OneTarget {
  /** Whether to run the exported test. True by default. */
  confirm?: boolean;
  /** The oldest release to try, if the report is to name the first faulty one. */
  bisect?: string;
}

export type TriageOptions = OneTarget;

export interface BisectOptions extends OneTarget {
  from: string;
  to: string;
}

export function hooksOf({
  signal = new AbortController().signal,
  notify = () => {},
}: Hooks): Required<Hooks> {
  return { signal, notify };
}

export function entryOf(source: ScenarioSource, place = 'scenario'): ScenarioFile {
  if (typeof source === 'string') return { file: source, scenario: readScenario(source) };
  const scenario = scenarioIn(documentOf(source, place));
  return { file: scenario.name ?? place, scenario };
}

function sessionOf({ orm, database, ...hooks }: OneTarget): Session {
  const databases = database ? [database] : undefined;
  return {
    ...targetsOf({ orms: [orm], databases }, (name) => name.slice(0, -1)),
    jobs: 1,
    ...hooksOf(hooks),
  };
}

/** It writes no file, except the baseline under `updateBaseline`. `breachesOf` tells whether a baseline holds. */
export async function run(options: RunOptions = {}): Promise<Results> {
  const settings = withOwnSince(valid(runSchema, options), String);
  const { onProgress = () => {}, onFinding } = options;
  const session = { ...runOptionsOf(settings, String), ...hooksOf(options), onProgress, onFinding };
  const results = await runIn(session);
  if (settings.updateBaseline && settings.baseline)
    for (const line of departures(updateBaseline(settings.baseline, results)))
      session.notify(`Baseline: ${line}`);
  return results;
}

export async function replay(scenarios: ScenarioSource[], options: ReplayOptions = {}): Promise<Results> {
  const settings = valid(replaySchema, options);
  const entries = validList(scenarios, 'scenarios', entryOf);
  return replayIn(
    entries,
    { ...targetsOf(settings, String), jobs: 1, ...hooksOf(options) },
    settings.confirm,
  );
}

/** It returns the project's files, and writes none. Rejects with a `TargetError` if the target cannot run. */
export async function repro(scenario: ScenarioSource, options: ReproOptions): Promise<Repro> {
  const { confirm = true, bisect: from } = valid(reproSchema, options);
  return reproIn(entryOf(scenario), sessionOf(options), confirm, from);
}

/** Rejects with a `TargetError` if the target cannot run. */
export async function triage(scenarios: ScenarioSource[], options: TriageOptions): Promise<Triaged> {
  valid(triageSchema, options);
  return triageIn(validList(scenarios, 'scenarios', entryOf), sessionOf(options));
}

export async function bisect(scenario: ScenarioSource, options: BisectOptions): Promise<Bisection> {
  const range = valid(bisectSchema, options);
  return bisectIn(entryOf(scenario), sessionOf(options), range);
}

export function merge(results: Results[]): Results {
  return mergeResults(
    validList(results, 'results', (entry, file) => ({ file, results: validResults(entry, file) })),
  );
}

export function diff(before: Results, after: Results): Diff {
  return diffResults(validResults(before, 'before'), validResults(after, 'after'));
}

/** Writes the site and the other formats into the folder, and returns the path of `index.html`. */
export function report(results: (Results | Comparisons)[], folder: string, previous?: Results): string {
  const documents = validList(results, 'results', (entry, place) =>
    'comparisons' in Object(entry)
      ? validComparisons(entry as Comparisons, place)
      : validResults(entry as Results, place),
  );
  return writeReport(
    documents.filter((document) => 'targets' in document),
    valid(folderSchema, folder, 'folder'),
    previous && validResults(previous, 'previous'),
    documents.filter((document) => 'comparisons' in document),
  );
}
