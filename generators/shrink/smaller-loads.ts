/** Candidates that reach their objects more directly. */

import { predict } from '../../oracle/predict.js';
import type { Profile } from '../../oracle/profile/profile.js';
import type { Scenario, Step } from '../../scenario/format.js';

/** Loads each relation of a dotted path from its own holder. */
export function* withShallowLoads(scenario: Scenario, profile: Profile): Iterable<Scenario> {
  const prediction = predict(scenario, profile);
  if (!prediction.supported) return;
  for (const [index, step] of scenario.steps.entries()) {
    if (step.op !== 'load' || !step.with?.some((path) => path.includes('.'))) continue;
    const loads = prediction.observations
      .filter((observation) => observation.step === index)
      .map(({ object, property }): Step => ({ op: 'load', object, with: [property] }));
    yield { ...scenario, steps: scenario.steps.toSpliced(index, 1, ...loads) };
  }
}

/** Moves a load ahead of the edits that come before it. */
export function* withEarlierLoads(scenario: Scenario): Iterable<Scenario> {
  const { steps } = scenario;
  for (const [index, step] of steps.entries()) {
    if (step.op !== 'load') continue;
    let place = startOfRound(steps, index);
    while (place < index && ['load', 'reference'].includes(steps[place]?.op ?? '')) place++;
    if (place < index) yield { ...scenario, steps: steps.toSpliced(index, 1).toSpliced(place, 0, step) };
  }
}

/** Loads a collection before the steps that edit it. */
export function* withLoadedCollections(scenario: Scenario): Iterable<Scenario> {
  const { steps } = scenario;
  for (const [index, step] of steps.entries()) {
    if (!('property' in step) || step.op === 'set') continue;
    const load: Step = { op: 'load', object: step.object, with: [step.property] };
    yield { ...scenario, steps: steps.toSpliced(startOfRound(steps, index), 0, load) };
  }
}

function startOfRound(steps: Step[], index: number): number {
  return (
    steps.slice(0, index).findLastIndex(({ op }) => ['flush', 'reopen', 'rollback', 'end'].includes(op)) + 1
  );
}

/**
 * A relation that has gone may have served only to reach an object, to persist it or to remove it. These
 * variants do that by plain steps, of which later passes keep the ones that matter.
 */
export function* withStandIns(scenario: Scenario, removed: string[]): Iterable<Scenario> {
  const loads = Object.keys(scenario.given ?? {}).map((object): Step => ({ op: 'load', object }));
  const made = scenario.steps.flatMap((step) => (step.op === 'new' ? [step.object] : []));
  const persists = made
    .filter((object) => !scenario.steps.some((step) => step.op === 'persist' && step.object === object))
    .map((object): Step => ({ op: 'persist', object }));
  const removes = removed.map((object): Step => ({ op: 'remove', object }));
  const last = scenario.steps.findLastIndex(({ op }) => op === 'flush');
  if (last < 0) return;
  for (const calls of [persists, [...persists, ...removes]]) {
    yield { ...scenario, steps: [...loads, ...scenario.steps.toSpliced(last, 0, ...calls)] };
  }
}
