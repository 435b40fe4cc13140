/** Checks that need no model: the same program with other loads should store the same rows. */

import type { Scenario, Step } from '../../scenario/format.js';
import { propertiesOf } from '../../scenario/step-names.js';
import type { Profile } from '../profile/profile.js';
import type { QuestionId } from '../questions.js';

export interface Variant {
  differsIn: 'load-order' | 'loaded-relations';
  scenario: Scenario;
}

export function variantsOf(scenario: Scenario): Variant[] {
  const variants: Variant[] = [
    { differsIn: 'load-order', scenario: { ...scenario, steps: withLoadsReversed(scenario.steps) } },
    { differsIn: 'loaded-relations', scenario: { ...scenario, steps: withUntouchedLoaded(scenario) } },
  ];
  return variants.filter(
    (variant) => JSON.stringify(variant.scenario.steps) !== JSON.stringify(scenario.steps),
  );
}

function withLoadsReversed(steps: Step[]): Step[] {
  const reversed: Step[] = [];
  let start = 0;
  for (const step of steps) {
    if (step.op === 'load') reversed.splice(start, 0, step);
    else start = reversed.push(step);
  }
  return reversed;
}

/** The opening loads also fetch each relation that no step edits, on either side. */
function withUntouchedLoaded(scenario: Scenario): Step[] {
  const { steps } = scenario;
  const touched = steps.flatMap((step) => {
    const properties =
      'property' in step ? [step.property] : Object.keys(('values' in step && step.values) || {});
    return 'object' in step
      ? properties.map((property) => propertiesOf(scenario, step.object).get(property)?.relation)
      : [];
  });
  const opening = steps.findIndex(({ op }) => op !== 'load');
  return steps.map((step, index) => {
    if (step.op !== 'load' || index >= opening) return step;
    const untouched = [...propertiesOf(scenario, step.object)].filter(
      ([, { relation }]) => !touched.includes(relation),
    );
    const more = untouched.map(([property]) => property).filter((property) => !step.with?.includes(property));
    return more.length > 0 ? { ...step, with: [...(step.with ?? []), ...more] } : step;
  });
}

/** In these the objects agree and are all loaded, so silence in a manual is no licence to depend on load order. */
const INDEPENDENT: QuestionId[] = ['relinked-orphan', 'replaced-target', 'passing-orphan', 'orphan-cascade'];

export function mayDependOnLoadOrder(question: string, { semantics }: Profile): boolean {
  return !!semantics.orphanOrder || !INDEPENDENT.some((id) => id === question);
}
