/** Relations that are loaded together with their holder. */

import type { Scenario } from '../../scenario/format.js';
import { modelOf } from '../../scenario/layout-of.js';
import { eagerPaths } from '../../scenario/paths.js';
import { entitiesOfObjects } from '../../scenario/step-names.js';
import { navigableEnds, withoutEndOption } from '../edits.js';
import { family } from '../family.js';

export const eager = family({
  features: {
    eager: {
      end: ({ fetch }) => fetch === 'eager',
      weights: { laziness: 8, inheritance: 10, lifecycle: 25, collections: 10, mixed: 10 },
    },
  },
  options: ['end.fetch'],
  stage: 'restrictions',
  generate(decorator) {
    decorator.relations('eager', 35, (relation) => {
      const end = decorator.choices.pick(navigableEnds(relation));
      // A load through a base type would not say whether a subtype's own eager relation has come with it.
      if (end && !decorator.mapping.entities[end.entity]?.extends) end.fetch = 'eager';
    });
  },
  without: (scenario) => [withoutEndOption(withEagerPathsWritten(scenario), 'fetch')],
  words: { end: ({ fetch }) => [fetch === 'eager' && 'eager'] },
});

/** Spells out what eager relations load, so that they can become lazy. */
function withEagerPathsWritten(scenario: Scenario): Scenario {
  const model = modelOf(scenario.mapping);
  const entities = entitiesOfObjects(scenario);
  const steps = scenario.steps.map((step) => {
    if (step.op !== 'load' && step.op !== 'query') return step;
    const added = eagerPaths(
      model,
      step.op === 'load' ? (entities.get(step.object) ?? '') : step.entity,
      step.with,
    );
    return added.length > 0 ? { ...step, with: [...(step.with ?? []), ...added] } : step;
  });
  return { ...scenario, steps };
}
