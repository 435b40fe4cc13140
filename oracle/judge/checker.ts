/** Compares what an ORM did with what the rules permit, one reading of the tables at a time. */
import type { Scenario } from '../../scenario/format.js';
import type { Reading } from '../observation.js';
import { type Checkpoint, type Prediction, predict } from '../predict.js';
import type { Profile } from '../profile/profile.js';
import { binds, type RuleId } from '../rules.js';
import type { Expected } from '../steps/loading.js';
import type { Judgement } from '../verdict.js';
import { CaseFile, permitted } from './case-file.js';
import { judgeCommit } from './commit.js';
import { judgeFailure } from './failure.js';
import { judgeSightings } from './sightings.js';

export class Checker {
  readonly file: CaseFile;
  readonly prediction: Prediction;
  /** The rules and situations that the readings so far have put to the test. */
  readonly rules = new Set<RuleId>();
  readonly situations = new Set<string>();
  private versions: Reading['versions'] = {};

  constructor(scenario: Scenario, profile: Profile) {
    this.file = new CaseFile(scenario, profile);
    this.prediction = predict(scenario, profile);
  }

  /** Judges the reading taken at a checkpoint, or at a failure before it. No verdict means "play on". */
  judge(checkpoint: Checkpoint, reading: Reading): Judgement | undefined {
    const { file, versions } = this;
    const { failure } = reading;
    const expected = this.prediction.supported ? this.prediction.sightings : [];
    this.versions = reading.versions;
    this.count(checkpoint, reading, expected);
    // A probe that fails comes after the second flush, which has committed and must answer for the tables.
    const hasCommitted = !failure || (checkpoint.kind === 'again' && reading.step > checkpoint.step);
    const committed = failure ? { ...reading, step: checkpoint.step, failure: undefined } : reading;
    const tables = (): Judgement | undefined =>
      (hasCommitted ? judgeCommit(file, checkpoint, committed, versions) : undefined) ??
      (failure && judgeFailure(file, checkpoint, { ...reading, failure }));
    const sightings = (): Judgement | undefined => judgeSightings(file, expected, checkpoint, reading);
    // In the order in which things happened: loads come before a flush, and the probes after the second one.
    return checkpoint.kind === 'again' ? (tables() ?? sightings()) : (sightings() ?? tables());
  }

  private count(checkpoint: Checkpoint, reading: Reading, expected: Expected[]): void {
    const rules: RuleId[] = reading.failure ? ['atomic-flush'] : [];
    const seen = expected.filter(({ step }) => reading.sightings.some((sighting) => sighting.step === step));
    rules.push(...seen.map(({ rule }) => rule), ...(seen.length > 0 ? (['identity'] as const) : []));
    if (checkpoint.kind === 'again') rules.push('second-flush');
    if (checkpoint.kind === 'flush') rules.push('untouched-rows');
    if (checkpoint.kind === 'flush' && !permitted(checkpoint, 'open')) {
      const fails = permitted(checkpoint, 'fails');
      const reasons = [
        ...checkpoint.facts,
        ...this.file.orderReasons(checkpoint),
        ...(fails ? [fails.reason] : []),
      ];
      rules.push('no-crash', ...reasons.map(({ rule }) => rule));
      const edited = checkpoint.facts.some((fact) => 'field' in fact && fact.row in reading.versions);
      if (edited && !reading.failure) rules.push('version');
      for (const name of [...reasons.map(({ situation }) => situation), ...checkpoint.circumstances])
        this.situations.add(name);
    }
    for (const rule of rules) if (binds(rule, this.file.profile)) this.rules.add(rule);
  }
}
