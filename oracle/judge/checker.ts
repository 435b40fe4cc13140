/** Compares what an ORM did with what the rules permit, one snapshot of the tables at a time. */

import type { Scenario } from '../../scenario/format.js';
import type { Snapshot } from '../observation.js';
import { type Checkpoint, type Prediction, predict } from '../predict.js';
import type { Profile } from '../profile/profile.js';
import { WRITE_MODELS, writeModelOf } from '../profile/write-model.js';
import { binds, type RuleId } from '../rules.js';
import type { Expected } from '../steps/loading.js';
import type { Judgement } from '../verdict.js';
import { CaseFile, permitted } from './case-file.js';
import { judgeCommit } from './commit.js';
import { judgeFailure } from './failure.js';
import { judgeObservations } from './observations.js';

export class Checker {
  readonly file: CaseFile;
  readonly prediction: Prediction;
  /** The rules and situations that the snapshots so far have put to the test. */
  readonly rules = new Set<RuleId>();
  readonly situations = new Set<string>();
  private versions: Snapshot['versions'] = {};

  constructor(scenario: Scenario, profile: Profile) {
    this.file = new CaseFile(scenario, profile);
    this.prediction = predict(scenario, profile);
  }

  /** Judges the snapshot taken at a checkpoint, or at a failure before it. No verdict means "play on". */
  judge(checkpoint: Checkpoint, snapshot: Snapshot): Judgement | undefined {
    const { file, versions } = this;
    const { failure } = snapshot;
    const expected = this.prediction.supported ? this.prediction.observations : [];
    this.versions = snapshot.versions;
    this.count(checkpoint, snapshot, expected);
    // A probe that fails comes after the second flush, which has committed and must answer for the tables.
    const hasCommitted = !failure || (checkpoint.kind === 'again' && snapshot.step > checkpoint.step);
    const committed = failure ? { ...snapshot, step: checkpoint.step, failure: undefined } : snapshot;
    const tables = (): Judgement | undefined =>
      (hasCommitted ? judgeCommit(file, checkpoint, committed, versions) : undefined) ??
      (failure && judgeFailure(file, checkpoint, { ...snapshot, failure }));
    const observations = (): Judgement | undefined => judgeObservations(file, expected, checkpoint, snapshot);
    // In the order in which things happened: loads come before a flush, and the probes after the second one.
    return checkpoint.kind === 'again' ? (tables() ?? observations()) : (observations() ?? tables());
  }

  private get checksForChanges(): boolean {
    return WRITE_MODELS[writeModelOf(this.file.profile)].checksForChanges;
  }

  private count(checkpoint: Checkpoint, snapshot: Snapshot, expected: Expected[]): void {
    const rules: RuleId[] = snapshot.failure ? ['atomic-flush'] : [];
    const seen = expected.filter(({ step }) =>
      snapshot.observations.some((observation) => observation.step === step),
    );
    rules.push(...seen.map(({ rule }) => rule), ...(seen.length > 0 ? (['identity'] as const) : []));
    if (checkpoint.kind === 'again') rules.push('second-flush');
    if (checkpoint.kind === 'flush')
      rules.push('untouched-rows', ...(this.checksForChanges ? (['untouched-values'] as const) : []));
    if (checkpoint.kind === 'flush' && !permitted(checkpoint, 'open')) {
      const fails = permitted(checkpoint, 'fails');
      const reasons = [
        ...checkpoint.facts,
        ...this.file.orderReasons(checkpoint),
        ...(fails ? [fails.reason] : []),
      ];
      rules.push('no-crash', 'no-false-failure', ...reasons.map(({ rule }) => rule));
      const edited = checkpoint.facts.some((fact) => 'field' in fact && fact.row in snapshot.versions);
      if (edited && !snapshot.failure) rules.push('version');
      for (const name of [...reasons.map(({ situation }) => situation), ...checkpoint.circumstances])
        this.situations.add(name);
    }
    for (const rule of rules) if (binds(rule, this.file.profile)) this.rules.add(rule);
  }
}
