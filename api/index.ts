/** The library. Each function does what the command of its name does, prints nothing and sets no exit code. */
export { TargetError } from '../adapters/target-error.js';
export { InputError } from '../input/input-error.js';
export type { Verdict } from '../oracle/verdict.js';
export { type BaselineEntry, readBaseline } from '../reports/baseline/format.js';
export { type Breach, breachesOf } from '../reports/baseline/gate.js';
export { type Unchecked, uncheckedOf } from '../reports/baseline/unchecked.js';
export { type AcceptedChange, readAccepted } from '../reports/compare/accepted.js';
export { readComparisons, writeComparisons } from '../reports/compare/files.js';
export type { Change as ComparedChange, Comparison, Comparisons } from '../reports/compare/format.js';
export { troubleIn, unacceptedOf } from '../reports/compare/gate.js';
export type { Change, Diff, TargetDiff } from '../reports/diff/diff.js';
export type {
  Cell,
  Confirmation,
  Finding,
  Results,
  TargetResult,
  Workaround,
} from '../reports/results/format.js';
export { readResults } from '../reports/results/read.js';
export { type Standing, standingOf } from '../reports/results/standing.js';
export { writeResults } from '../reports/results/write.js';
export type { Bisection, Probe } from '../runner/bisect.js';
export { readConfig } from '../runner/config.js';
export type { Progress } from '../runner/run.js';
export type { Shard } from '../runner/search/shard.js';
export type { Settings } from '../runner/settings.js';
export type { Mapping, Scenario, Step } from '../scenario/format.js';
export { readScenario } from '../scenario/read.js';
export type {
  BisectOptions,
  ReplayOptions,
  Repro,
  ReproOptions,
  RunOptions,
  ScenarioSource,
  Triaged,
  TriageOptions,
} from './commands.js';
export { bisect, diff, merge, replay, report, repro, run, triage } from './commands.js';
export { type CompareOptions, compare, mergeComparisons } from './compare.js';
