/** The library. Each function does what the command of its name does, prints nothing and sets no exit code. */
export { TargetError } from '../adapters/target-error.js';
export type { Verdict } from '../oracle/verdict.js';
export { type BaselineEntry, readBaseline } from '../reports/baseline.js';
export { type AcceptedChange, readAccepted } from '../reports/compare/accepted.js';
export { readComparisons, writeComparisons } from '../reports/compare/files.js';
export type { Change as ComparedChange, Comparison, Comparisons } from '../reports/compare/format.js';
export { troubleIn, unacceptedOf } from '../reports/compare/gate.js';
export type { Change, Diff, TargetDiff } from '../reports/diff.js';
export { type Breach, breachesOf } from '../reports/gate.js';
export { readResults } from '../reports/read-results.js';
export type { Cell, Confirmation, Finding, Results, TargetResult, Workaround } from '../reports/results.js';
export { type Standing, standingOf } from '../reports/standing.js';
export { type Unchecked, uncheckedOf } from '../reports/unchecked.js';
export { writeResults } from '../reports/write-results.js';
export type { Bisection, Probe } from '../runner/bisect.js';
export { readConfig } from '../runner/config.js';
export type { Progress } from '../runner/run.js';
export type { Settings } from '../runner/settings.js';
export type { Shard } from '../runner/shard.js';
export type { Mapping, Scenario, Step } from '../scenario/format.js';
export { InputError } from '../scenario/input-error.js';
export { readScenario } from '../scenario/read.js';
export type {
  BisectOptions,
  ReplayOptions,
  Repro,
  ReproOptions,
  RunOptions,
  ScenarioSource,
} from './commands.js';
export { bisect, diff, merge, replay, report, repro, run } from './commands.js';
export { type CompareOptions, compare, mergeComparisons } from './compare.js';
