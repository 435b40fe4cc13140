/** Plays a scenario and, where no rule decides it, its variants with other loads. */

import { mayDependOnLoadOrder, variantsOf } from '../../oracle/judge/variants.js';
import { RULES } from '../../oracle/rules.js';
import type { Judgement } from '../../oracle/verdict.js';
import type { Scenario } from '../../scenario/format.js';
import type { Lane, Trial } from '../targets/lane.js';

export async function examine(lane: Lane, scenario: Scenario): Promise<Trial> {
  const trial = await lane.trial(scenario);
  const { judgement } = trial;
  const last = trial.trace?.snapshots.at(-1);
  if (judgement.verdict !== 'unspecified' || !last) return trial;
  for (const variant of variantsOf(scenario)) {
    const other = await lane.trial(variant.scenario);
    const snapshot = other.trace?.snapshots.at(-1);
    // A variant that ends elsewhere, or raises another question, is a different program.
    const isComparable =
      other.judgement.verdict === 'unspecified' && other.judgement.question === judgement.question;
    if (!snapshot || !isComparable || other.trace?.snapshots.length !== trial.trace?.snapshots.length)
      continue;
    if (variant.differsIn === 'load-order') trial.rules.push('load-independence');
    if (JSON.stringify(snapshot.rows) === JSON.stringify(last.rows) && !snapshot.failure === !last.failure)
      continue;
    const isForbidden =
      variant.differsIn === 'load-order' && !mayDependOnLoadOrder(judgement.question, lane.profile);
    if (!isForbidden || snapshot.failure || last.failure)
      return { ...trial, judgement: { ...judgement, dependsOn: variant.differsIn } };
    const rule = 'load-independence';
    const text = 'with each run of loads reversed, the same program stores the rows shown as expected';
    const violation: Judgement = {
      verdict: 'violation',
      rule,
      situation: judgement.question,
      symptom: 'other-rows',
      situations: [judgement.question],
      statement: RULES[rule].statement,
      source: { basis: 'invariant' },
      step: last.step,
      reasons: [{ rule, situation: judgement.question, step: null, text }],
      expected: snapshot.rows,
      actual: last.rows,
      sql: last.sql,
    };
    return { ...trial, judgement: violation };
  }
  return trial;
}
