/** Keys that are more than one assigned or generated number. */
import { omit } from '../../base/collections.js';
import { givesKey, ownedToOnes } from '../../scenario/layout-of.js';
import { withoutEntityOption, withRelations } from '../edits.js';
import { family } from '../family.js';

export const keys = family({
  features: {
    'sequence-key': {
      entity: ({ key }) => key === 'sequence',
      factor: 'key',
      weights: { bulk: 8, keys: 20, 'direct-writes': 8, mixed: 8 },
    },
    'uuid-key': {
      entity: ({ key }) => key === 'uuid',
      factor: 'key',
      weights: { bulk: 10, keys: 15, cycles: 10, 'direct-writes': 8, mixed: 6 },
    },
    'composite-key': {
      entity: ({ key }) => key === 'composite',
      factor: 'key',
      weights: {
        laziness: 20,
        bulk: 60,
        keys: 55,
        'direct-writes': 20,
        inheritance: 12,
        cycles: 12,
        lifecycle: 8,
        collections: 8,
        mixed: 18,
      },
    },
    'derived-key': {
      entity: ({ key }) => key === 'derived',
      factor: 'key',
      weights: {
        laziness: 10,
        bulk: 50,
        keys: 50,
        values: 10,
        'direct-writes': 15,
        inheritance: 10,
        mixed: 15,
      },
    },
    'text-key': {
      entity: ({ key }) => key === 'text',
      factor: 'key',
      weights: { keys: 12, values: 25, 'direct-writes': 12, mixed: 4 },
    },
    'converted-key': {
      entity: ({ key }) => key === 'converted',
      factor: 'key',
      weights: { keys: 10, values: 25, 'direct-writes': 12, mixed: 4 },
    },
    'null-key': {
      entity: ({ nullKey }) => !!nullKey,
      weights: { keys: 35, bulk: 10, 'direct-writes': 10, mixed: 10 },
    },
    'zero-key': {
      isBasic: true,
      factor: 'step',
      scenario: ({ given = {}, steps }) =>
        [...Object.values(given), ...steps].some((row) => 'key' in row && row.key === 0),
      weights: { bulk: 10, keys: 25, mixed: 8 },
    },
  },
  needs: { 'null-key': ['derived-key'] },
  options: ['entity.key', 'entity.nullKey'],
  stage: 'keys',
  generate(decorator) {
    const { choices } = decorator;
    decorator.entities('derived-key', 60, (spec, name, draft) => {
      const [first, second] = choices.shuffled(
        ownedToOnes(draft, name).filter(({ inverse }) => inverse.entity !== name),
      );
      if (!first) return;
      const parts =
        second && (first.kind === 'many-to-one' || choices.chance(30)) ? [first, second] : [first];
      if (parts.length === 1 && first.kind === 'many-to-one') {
        // One target gives one key, so only a one-to-one can be a whole key.
        first.kind = 'one-to-one';
        if (first.inverse.property) first.inverse.property = `sole${name}`;
        if (!decorator.traits['one-to-one-orphan-removal']) delete first.inverse.orphanRemoval;
      }
      for (const part of parts) if (part.onDelete === 'set-null') delete part.onDelete;
      spec.key = { derivedFrom: parts.map(({ owner }) => owner.property) };
    });
    // These come second, so that a derived key does not take the place of the one that it could be made of.
    for (const key of ['sequence', 'uuid', 'composite', 'text', 'converted'] as const) {
      decorator.entities(`${key}-key`, 45, (spec) => {
        if (typeof spec.key !== 'object') spec.key = key;
      });
    }
    decorator.entities('null-key', 60, (spec) => {
      spec.nullKey = true;
    });
  },
  without(scenario) {
    const withKeyObjects = withoutEntityOption(scenario, 'nullKey');
    // A relation that gave a key was required without saying so.
    const explicit = withRelations(withKeyObjects, (relation) =>
      givesKey(scenario.mapping, relation) ? { ...relation, required: true } : relation,
    );
    return [withoutEntityOption(explicit, 'key'), withKeyObjects];
  },
  simpler: (spec) =>
    spec.key && spec.key !== 'generated' ? [{ ...omit(spec, 'nullKey'), key: 'generated' }] : [],
  words: {
    entity: ({ key = 'assigned', nullKey }) => [
      typeof key === 'object'
        ? `key from ${key.derivedFrom.join(' and ')}`
        : key !== 'assigned' && `${key} key`,
      nullKey && 'key object null at first',
    ],
  },
});
