/** Collections of values, and collections of entities that are no bags. */
import { containerSchema } from '../../scenario/format.js';
import { usesLinkTable } from '../../scenario/layout-of.js';
import { withoutEndOption } from '../edits.js';
import { family } from '../family.js';

export const collections = family({
  features: {
    'value-collection': {
      entity: (entity) => entity.collections.length > 0,
      weights: { lifecycle: 8, collections: 70, settings: 15, 'direct-writes': 12, mixed: 15 },
    },
    'ordered-list': {
      end: ({ collection }) => collection === 'list',
      weights: { collections: 60, mixed: 12 },
    },
    'entity-set': { end: ({ collection }) => collection === 'set', weights: { collections: 40, mixed: 15 } },
  },
  needs: { 'ordered-list': ['many-to-many'] },
  options: ['end.collection'],
  stage: 'properties',
  generate(decorator) {
    const { choices } = decorator;
    decorator.entities('value-collection', 40, (spec) => {
      const kind = choices.pick(containerSchema.options) ?? 'bag';
      const of = choices.chance(30) ? ({ of: 'embeddable' } as const) : {};
      spec.collections = {
        words: { kind, ...of, ...(kind === 'list' && choices.chance(25) && { unique: true }) },
      };
    });
    decorator.relations('ordered-list', 50, (relation) => {
      if (usesLinkTable(relation)) relation.owner.collection = 'list';
    });
    decorator.relations('entity-set', 60, ({ kind, owner, inverse }) => {
      if (kind.endsWith('many')) owner.collection ??= 'set';
      if (kind.startsWith('many') && inverse.property) inverse.collection = 'set';
    });
  },
  without: (scenario) => [withoutEndOption(scenario, 'collection')],
  words: {
    end: ({ collection }) => [collection],
    members: (spec) =>
      Object.entries(spec.collections ?? {}).map(
        ([name, { kind, of = 'text', unique }]) => `${name}: ${unique ? 'unique ' : ''}${kind} of ${of}`,
      ),
  },
});
