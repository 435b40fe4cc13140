/** The calls that move an object into or out of a context, and their cascades. */

import { navigableEnds } from '../edits.js';
import { family } from '../family.js';

export const lifecycle = family({
  features: {
    merge: {
      step: ({ op }) => op === 'merge',
      weights: {
        keys: 5,
        inheritance: 5,
        lifecycle: 55,
        collections: 15,
        values: 20,
        embedded: 20,
        supplied: 15,
        settings: 20,
        mixed: 12,
      },
    },
    detach: { step: ({ op }) => op === 'detach', weights: { lifecycle: 45, mixed: 12 } },
    refresh: {
      step: ({ op }) => op === 'refresh',
      weights: { lifecycle: 40, values: 12, embedded: 12, 'second-writer': 35, mixed: 12 },
    },
  },
  stage: 'behaviour',
  generate(decorator) {
    for (const cascade of ['merge', 'refresh', 'detach'] as const) {
      decorator.relations(cascade, 70, (relation) => {
        for (const end of decorator.choices.some(navigableEnds(relation), 65))
          end.cascade = [...(end.cascade ?? []), cascade];
      });
    }
  },
});
