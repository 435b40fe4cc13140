/** Has the checker judge a made-up outcome of a scenario's last flush. */
import { ormNamed } from '../adapters/orms/registry.js';
import { Checker } from '../oracle/judge/checker.js';
import type { FailureKind, Observation, Snapshot } from '../oracle/observation.js';
import { type ProfileDeclaration, profileFor } from '../oracle/profile/profile.js';
import type { Judgement } from '../oracle/verdict.js';
import type { Scenario } from '../scenario/format.js';
import { givenGraph } from '../scenario/graph.js';
import { modelOf } from '../scenario/layout-of.js';
import { rowsOf } from '../scenario/storage/rows.js';
import { tablesFor } from '../scenario/storage/tables.js';
import { givenIn } from './notation.js';

export interface MadeUp {
  /** The stored rows, in the notation of a sketch's `given`. Without them, the given rows. */
  stored?: string;
  dialect?: string;
  failure?: FailureKind;
  message?: string;
  versions?: Record<string, number>;
  observations?: Observation[];
}

export function snapshotOf(scenario: Scenario, outcome: MadeUp): Snapshot {
  const { stored, failure, message = '', versions = {}, observations = [] } = outcome;
  const model = modelOf(scenario.mapping);
  const graph = givenGraph(model, stored === undefined ? scenario.given : givenIn(stored));
  return {
    step: scenario.steps.length - 1,
    rows: rowsOf(model, tablesFor(scenario.mapping), graph),
    versions,
    writes: [],
    observations,
    sql: [],
    failure: failure && { kind: failure, message },
  };
}

export function judged(orm: string, scenario: Scenario, outcome: MadeUp): Judgement {
  const { profile, version } = ormNamed(orm);
  const checker = new Checker(scenario, profileFor(profile as ProfileDeclaration, version, outcome.dialect));
  const { prediction } = checker;
  const checkpoint = prediction.supported && prediction.checkpoints.findLast(({ kind }) => kind === 'flush');
  if (!checkpoint) throw new Error(`${orm} reaches no flush`);
  return checker.judge(checkpoint, snapshotOf(scenario, outcome)) ?? { verdict: 'conforms' };
}
