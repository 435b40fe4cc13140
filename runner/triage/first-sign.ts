/** Restates a failed case so that it shows its fault as early and as openly as it can, before it is shrunk. */
import { predict } from '../../oracle/predict.js';
import { type Explanation, isFinding } from '../../oracle/verdict.js';
import type { Scenario, Step } from '../../scenario/format.js';
import { commits } from '../../scenario/step-names.js';
import { problemsOf } from '../../scenario/validation/scenario.js';
import type { Lane } from '../targets/lane.js';

interface Sign {
  scenario: Scenario;
  explanation: Explanation;
}

export async function firstSign<T extends Sign>(lane: Lane, failed: T): Promise<T> {
  for (const steps of [
    ...committedEarly(failed),
    ...cutAtFailure(failed),
    ...withProbesWritten(lane, failed),
  ]) {
    const scenario = { ...failed.scenario, steps };
    const explanation = problemsOf(scenario).length === 0 ? await lane.check(scenario) : undefined;
    if (explanation && isFinding(explanation)) return { ...failed, scenario, explanation };
  }
  return failed;
}

/** A wrong write in an open transaction shows only later, and often as something else. */
function committedEarly({ scenario: { steps }, explanation }: Sign): Step[][] {
  return steps.slice(0, explanation.step + 1).flatMap((step, index) => {
    if (commits(step) || !['flush', 'begin', 'end', 'query'].includes(step.op)) return [];
    return [
      [...steps.slice(0, index).filter(({ op }) => op !== 'begin' && op !== 'end'), { op: 'flush' } as const],
    ];
  });
}

/** The steps after a failed one were never played, and may raise a question that would halt the shrinking. */
function cutAtFailure({ scenario: { steps }, explanation: { failure, step } }: Sign): Step[][] {
  const isEarly = failure && step < steps.length - 2 && !commits(steps[step]);
  return isEarly ? [[...steps.slice(0, step + 1), { op: 'flush' }]] : [];
}

/** What the harness's own look after the last flush has found becomes steps that a reader can see. */
function withProbesWritten({ profile }: Lane, { scenario, explanation }: Sign): Step[][] {
  const prediction = predict(scenario, profile);
  const last = prediction.supported ? prediction.checkpoints.at(-1) : undefined;
  if (last?.kind !== 'again' || explanation.step <= last.step) return [];
  return [[...scenario.steps, ...(last.instead ?? []).slice(1, explanation.step - last.step + 1)]];
}
