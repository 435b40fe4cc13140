/** A version column, for optimistic locking. */
import { withoutEntityOption } from '../edits.js';
import { family } from '../family.js';

export const versions = family({
  features: {
    version: {
      entity: ({ version }) => version,
      weights: {
        bulk: 25,
        keys: 25,
        inheritance: 15,
        lifecycle: 25,
        collections: 15,
        values: 25,
        embedded: 25,
        'direct-writes': 35,
        supplied: 25,
        columns: 15,
        settings: 35,
        'second-writer': 80,
        'partial-state': 30,
        mixed: 12,
      },
    },
  },
  options: ['entity.version'],
  stage: 'properties',
  generate: (decorator) =>
    decorator.entities('version', 50, (spec) => Object.assign(spec, { version: true })),
  without: (scenario) => [withoutEntityOption(scenario, 'version')],
  words: { entity: ({ version }) => [version && 'versioned'] },
});
