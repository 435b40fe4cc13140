/** Columns with other names or other jobs than the usual ones, keys that are used again, and soft deletes. */
import { omit } from '../../base/collections.js';
import type { Mapping, RelationSpec } from '../../scenario/format.js';
import { rootOf } from '../../scenario/layout-of.js';
import { withFieldSpecs, withoutEntityOption, withRelations } from '../edits.js';
import { type Decorator, family } from '../family.js';

const weights = { columns: 30, 'direct-writes': 6, mixed: 4 };

function hasCustomNames({ entities, relations = [] }: Mapping): boolean {
  const specs = Object.values(entities);
  return (
    specs.some(({ table }) => table) ||
    [...relations, ...specs.flatMap(({ fields = {} }) => Object.values(fields))].some(({ column }) => column)
  );
}

/** Such a key is set with no link in memory, so nothing may hang on the link. */
function bare(relation: RelationSpec): void {
  relation.owner = { entity: relation.owner.entity, property: relation.owner.property };
  relation.inverse = { entity: relation.inverse.entity };
}

/** Changes some relations together with their entities. */
function eachRelation(
  decorator: Decorator<string>,
  change: (relation: RelationSpec, draft: Mapping) => void,
): void {
  let isTaken = false;
  for (const index of decorator.choices.shuffled([...(decorator.mapping.relations ?? []).keys()])) {
    if (isTaken && decorator.choices.chance(35)) continue;
    const isKept = decorator.attempt((draft) => {
      const relation = draft.relations?.[index];
      if (relation) change(relation, draft);
    });
    isTaken ||= isKept;
  }
}

export const columns = family({
  features: {
    'custom-names': {
      scenario: ({ mapping }) => hasCustomNames(mapping),
      weights: {
        columns: 35,
        values: 15,
        embedded: 30,
        'direct-writes': 20,
        supplied: 15,
        'partial-state': 15,
        mixed: 10,
      },
    },
    'natural-id': {
      entity: ({ fields }) => fields.some(({ naturalId }) => naturalId),
      weights: { ...weights, 'direct-writes': 20 },
    },
    'referenced-field': { relation: ({ references }) => !!references, weights },
    'shared-column': { relation: ({ sharesPart }) => !!sharesPart, weights },
    'read-only-key-field': { relation: ({ keyField }) => keyField?.access === 'read-only', weights },
    'writable-key-field': {
      relation: ({ keyField, readOnly }) => keyField?.access === 'writable' && !readOnly,
      weights: { ...weights, embedded: 15 },
    },
    'key-field-alone': {
      relation: ({ keyField, readOnly }) => !!keyField && readOnly,
      weights: { columns: 20, mixed: 2 },
    },
    'soft-delete': {
      entity: ({ fields }) => fields.some(({ stamp }) => stamp === 'deleted'),
      weights: { columns: 25, mixed: 2 },
    },
  },
  options: [
    'entity.table',
    'field.column',
    'field.naturalId',
    'relation.column',
    'relation.references',
    'relation.keyField',
    'relation.sharesPart',
  ],
  stage: 'restrictions',
  generate(decorator) {
    const { choices, traits } = decorator;
    const rootSpec = (draft: Mapping, entity: string): Mapping['entities'][string] =>
      draft.entities[rootOf(draft, entity)] ?? {};
    decorator.entities('natural-id', 50, (spec) =>
      Object.assign(spec, { fields: { ...spec.fields, serial: { naturalId: true } } }),
    );
    decorator.entities('soft-delete', 40, (spec) =>
      Object.assign(spec, { fields: { ...spec.fields, deletedAt: { stamp: 'deleted' } } }),
    );
    if (traits['shared-column'])
      eachRelation(decorator, (relation, draft) => {
        for (const { entity } of [relation.owner, relation.inverse])
          rootSpec(draft, entity).key = 'composite';
        relation.sharesPart = true;
      });
    if (traits['referenced-field'])
      eachRelation(decorator, (relation, draft) => {
        const target = rootSpec(draft, relation.inverse.entity);
        target.fields = { serial: { unique: true, required: true }, ...target.fields };
        relation.references = 'serial';
      });
    decorator.relations('key-field-alone', 30, (relation) => {
      bare(relation);
      Object.assign(relation, { readOnly: true, keyField: 'writable' });
      delete relation.required;
      delete relation.onDelete;
    });
    decorator.relations('writable-key-field', 60, (relation) => {
      if (choices.chance(70)) bare(relation);
      relation.keyField ??= 'writable';
    });
    decorator.relations('read-only-key-field', 60, (relation) =>
      Object.assign(relation, { keyField: relation.keyField ?? 'read-only' }),
    );
    decorator.entities('custom-names', 70, (spec, name) => {
      if (!spec.extends || spec.inheritance === 'joined') spec.table = `all_${name.toLowerCase()}s`;
      for (const [field, options] of Object.entries(spec.fields ?? {}))
        if (!spec.documents?.[options.in?.split('.')[0] ?? ''] && choices.chance(70))
          options.column = `c_${field.toLowerCase()}`;
    });
    decorator.relations('custom-names', 70, (relation) =>
      Object.assign(relation, { column: `fk_${relation.owner.property.toLowerCase()}` }),
    );
  },
  without(scenario) {
    const unnamed = withFieldSpecs(withoutEntityOption(scenario, 'table'), (field) => omit(field, 'column'));
    const linked = {
      ...scenario,
      steps: scenario.steps.map((step) => (step.op === 'set' ? omit(step, 'byKey') : step)),
    };
    return [
      withRelations(unnamed, (relation) => omit(relation, 'column')),
      ...(['references', 'keyField', 'sharesPart'] as const).map((option) =>
        withRelations(linked, (relation) => omit(relation, option)),
      ),
    ];
  },
  words: {
    entity: ({ table }) => [table && `table ${table}`],
    field: ({ column, naturalId }) => [column && `column ${column} for`, naturalId && 'natural id'],
    relation: ({ column, references, keyField, sharesPart }) => [
      column && `column ${column},`,
      references && `by ${references},`,
      keyField && `${keyField} key field,`,
      sharesPart && 'sharing part,',
    ],
  },
});

export const columnSteps = family({
  features: {
    'set-by-key': {
      step: (step) => step.op === 'set' && !!step.byKey,
      weights: { columns: 80, embedded: 50, mixed: 50 },
    },
    'reused-key': {
      step: (step) => step.op === 'new' && !!step.reuses,
      weights: { columns: 35, keys: 10, mixed: 5 },
    },
    restore: { step: ({ op }) => op === 'restore', weights: { columns: 70, mixed: 50 } },
  },
  needs: { 'set-by-key': ['writable-key-field'], restore: ['soft-delete'] },
});
