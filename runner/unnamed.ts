/** A load names the objects that it reaches. Where the ORM reaches fewer than the model, later steps lack theirs. */
import { modelOf } from '../scenario/ends.js';
import type { Scenario } from '../scenario/format.js';
import { entitiesOfObjects, objectsIn } from '../scenario/step-names.js';
import type { Trace } from './play.js';

/** Whether a step after the load at `index`, and before the next one, names an object that nothing has reached. */
export function lacksObject(scenario: Scenario, index: number, { log }: Trace): boolean {
  const { entities } = modelOf(scenario.mapping);
  const types = entitiesOfObjects(scenario);
  const named = new Set(log.sightings.flatMap(({ members }) => members));
  for (const [place, step] of scenario.steps.entries()) {
    if (place > index && (step.op === 'load' || step.op === 'query')) break;
    if (!('object' in step)) continue;
    if (step.op === 'new' || step.op === 'load' || step.op === 'reference') named.add(step.object);
    const properties = entities.get(types.get(step.object) ?? '')?.properties;
    if (objectsIn(step, (property) => !!properties?.has(property)).some((name) => !named.has(name)))
      return true;
    if (step.op === 'alias') named.add(step.as);
  }
  return false;
}
