/** Entities, relations and fields whose edits are never written. */
import { family } from '../family.js';

export const readOnly = family({
  features: {
    'read-only-entity': { entity: (entity) => entity.readOnly, weights: { lifecycle: 10, mixed: 4 } },
    'read-only-relation': { relation: (relation) => relation.readOnly, weights: { lifecycle: 15, mixed: 5 } },
    'non-insertable-field': {
      entity: ({ fields }) => fields.some((field) => field.insertable === false),
      weights: { lifecycle: 12, bulk: 10, mixed: 5 },
    },
    'non-updatable-field': {
      entity: ({ fields }) => fields.some((field) => field.updatable === false && !field.naturalId),
      weights: { lifecycle: 25, bulk: 15, 'direct-writes': 15, mixed: 8 },
    },
  },
  options: ['entity.readOnly', 'relation.readOnly', 'field.insertable', 'field.updatable'],
  stage: 'restrictions',
  generate(decorator) {
    decorator.entities('read-only-entity', 0, (spec) => Object.assign(spec, { readOnly: true }));
    decorator.entities('non-insertable-field', 50, ({ fields }) =>
      Object.assign(fields?.note ?? {}, { insertable: false }),
    );
    decorator.entities('non-updatable-field', 50, ({ fields }) =>
      Object.assign(fields?.note ?? {}, { updatable: false }),
    );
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
    field: (spec) => [
      spec.insertable === false && 'not insertable',
      spec.updatable === false && 'not updatable',
    ],
    relation: (spec) => [spec.readOnly && 'read-only'],
  },
});
