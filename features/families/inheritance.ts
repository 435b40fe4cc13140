/** Hierarchies of entities, in one table or in a table for each type. */

import type { EntitySpec } from '../../scenario/format.js';
import { family } from '../family.js';

export const inheritance = family({
  features: {
    'single-table-inheritance': {
      entity: (entity) => entity.inheritance === 'single-table',
      weights: {
        laziness: 10,
        bulk: 35,
        values: 8,
        embedded: 12,
        'direct-writes': 18,
        supplied: 20,
        settings: 15,
        columns: 8,
        'second-writer': 10,
        'partial-state': 10,
        keys: 5,
        inheritance: 70,
        cycles: 10,
        lifecycle: 5,
        mixed: 12,
      },
    },
    'joined-inheritance': {
      entity: (entity) => entity.inheritance === 'joined',
      weights: {
        laziness: 5,
        bulk: 20,
        values: 5,
        embedded: 8,
        'direct-writes': 8,
        supplied: 15,
        settings: 12,
        'partial-state': 8,
        keys: 5,
        inheritance: 70,
        cycles: 5,
        lifecycle: 5,
        collections: 5,
        mixed: 12,
      },
    },
  },
  options: ['entity.inheritance'],
  stage: 'subtypes',
  generate(decorator) {
    const { choices, traits } = decorator;
    const kinds = (['single-table', 'joined'] as const).filter((kind) => traits[`${kind}-inheritance`]);
    if (kinds.length === 0) return;
    for (const base of choices
      .shuffled(Object.keys(decorator.mapping.entities))
      .slice(0, choices.pick([1, 1, 2]))) {
      const inheritance = choices.pick(kinds);
      const members = [base];
      for (const size of ['Big', 'Tiny', 'Odd'].slice(0, choices.between(1, 3))) {
        const parent = choices.chance(75) ? base : choices.pick(members);
        const fields = {
          [`${size.toLowerCase()}Note`]: traits.unique && choices.chance(25) ? { unique: true } : {},
        };
        const spec: EntitySpec = {
          extends: parent,
          fields,
          ...(inheritance === 'joined' && { inheritance }),
        };
        if (decorator.attempt((draft) => Object.assign(draft.entities, { [size + base]: spec })))
          members.push(size + base);
      }
      for (const [index, relation] of (decorator.mapping.relations ?? []).entries()) {
        for (const side of ['owner', 'inverse'] as const) {
          const entity = choices.pick(members);
          if (relation[side].entity !== base || !entity || choices.chance(50)) continue;
          decorator.attempt((draft) => Object.assign(draft.relations?.[index]?.[side] ?? {}, { entity }));
        }
      }
    }
  },
  words: { entity: (spec) => [spec.inheritance === 'joined' && 'joined'] },
});
