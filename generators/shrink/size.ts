/** How hard a scenario is to read. Shrinking accepts only what is smaller by this measure, so it ends. */

import { predict } from '../../oracle/predict.js';
import type { Profile } from '../../oracle/profile/profile.js';
import { standingCircumstances } from '../../oracle/sameness/circumstances.js';
import type { Scenario, Step } from '../../scenario/format.js';
import { givenGraph } from '../../scenario/graph.js';
import { modelOf } from '../../scenario/layout-of.js';
import { commits, entitiesOfObjects, objectsIn } from '../../scenario/step-names.js';
import { oddnessOf } from './plainer-values.js';

const STEP = 100;
const STEPS: Partial<Record<Step['op'], number>> = {
  query: 200,
  merge: 120,
  embed: 120,
  mutate: 120,
  share: 150,
  assign: 140,
  new: 130,
  replace: 120,
  reference: 110,
  clear: 110,
};

// These outweigh the few plain steps that can take their place. So any that survive shrinking are needed for the failure.
const RELATION = 2000;
const DEEP_PATH = 600;
const SELF_LINK = 400;
const SELF_RELATION = 200;
const COMMIT = 5000;
const FEATURE = 12_000;
const CIRCUMSTANCE = 250;
const LATE_LOAD = 50;
const INVERSE_EDIT = 5;

function countValues(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 1;
  return Object.values(value).reduce<number>((sum, inner) => sum + countValues(inner), 1);
}

export function sizeOf(scenario: Scenario, profile: Profile): number {
  const { mapping, given = {}, steps } = scenario;
  const model = modelOf(mapping);
  const entities = entitiesOfObjects(scenario);
  let size = 5 * countValues(mapping) + 3 * countValues(given) + oddnessOf(scenario);
  for (const { kind, owner, inverse } of mapping.relations ?? []) {
    size +=
      RELATION + (owner.entity === inverse.entity ? SELF_RELATION : 0) + (kind === 'one-to-one' ? 5 : 0);
  }
  size += SELF_LINK * givenGraph(model, given).links.filter((link) => link.owner === link.inverse).length;
  let edited = false;
  for (const step of steps) {
    size += (commits(step) ? COMMIT : (STEPS[step.op] ?? STEP)) + countValues(step);
    if (step.op === 'load') {
      size += DEEP_PATH * ((step.with ?? []).join('').split('.').length - 1) + (edited ? LATE_LOAD : 0);
    } else if (step.op !== 'reference') {
      edited = step.op !== 'flush' && step.op !== 'reopen';
    }
    if (!('object' in step)) continue;
    const properties = model.entities.get(entities.get(step.object) ?? '')?.properties;
    if ('property' in step && properties?.get(step.property)?.side === 'inverse') size += INVERSE_EDIT;
    const others = objectsIn(step, (property) => properties?.has(property) ?? false).slice(1);
    if (others.includes(step.object)) size += SELF_LINK;
  }
  const prediction = predict(scenario, profile);
  const checkpoints = prediction.supported ? prediction.checkpoints : [];
  const hasUnseen = checkpoints.some(({ unseen }) => unseen?.length);
  const circumstances = (checkpoints.at(-1)?.circumstances.length ?? 0) + Number(hasUnseen);
  return size + CIRCUMSTANCE * circumstances + FEATURE * standingCircumstances(scenario).length;
}
