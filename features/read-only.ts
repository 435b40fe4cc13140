/** Entities and relations whose edits are never written. */
import { family } from './family.js';

export const readOnly = family({
  features: {
    'read-only-entity': { entity: (entity) => entity.readOnly, weights: { lifecycle: 10, mixed: 4 } },
    'read-only-relation': { relation: (relation) => relation.readOnly, weights: { lifecycle: 15, mixed: 5 } },
  },
  options: ['entity.readOnly', 'relation.readOnly'],
  stage: 'restrictions',
  generate(decorator) {
    decorator.entities('read-only-entity', 0, (spec) => Object.assign(spec, { readOnly: true }));
    decorator.relations('read-only-relation', 0, (relation) => {
      const { owner, inverse } = relation;
      if (relation.kind !== 'many-to-one') return;
      Object.assign(relation, {
        readOnly: true,
        owner: { entity: owner.entity, property: owner.property },
        inverse: { entity: inverse.entity },
      });
      delete relation.required;
      delete relation.onDelete;
    });
  },
  words: {
    entity: (spec) => [spec.readOnly && 'read-only'],
    relation: (spec) => [spec.readOnly && 'read-only'],
  },
});
