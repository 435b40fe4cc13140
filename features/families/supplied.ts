/** Values that the database, the ORM or a hook gives to a field. */
import type { FieldSpec } from '../../scenario/format.js';
import type { FieldLayout } from '../../scenario/layout.js';
import { navigableEnds } from '../edits.js';
import { type Definition, family } from '../family.js';

const weights = { supplied: 35, 'direct-writes': 10, 'partial-state': 6, 'second-writer': 5, mixed: 3 };

function having(test: (field: FieldLayout) => boolean): Definition & { weights: object } {
  return { entity: ({ fields }) => fields.some(test), weights };
}

/** The field that a generated mapping gets for each feature. */
const FIELDS = {
  'column-default': ['status', { default: 'fresh' }],
  'generated-column': ['headline', { generatedFrom: 'note' }],
  'creation-stamp': ['createdAt', { stamp: 'created' }],
  'update-stamp': ['updatedAt', { stamp: 'updated' }],
  'insert-hook': ['onInsert', { hook: 'insert' }],
  'update-hook': ['onUpdate', { hook: 'update' }],
  'flush-hook': ['onFlush', { hook: 'flush' }],
  'upsert-hook': ['onUpsert', { hook: 'upsert' }],
} satisfies Record<string, [string, FieldSpec]>;

export const supplied = family({
  features: {
    'column-default': having((field) => field.default !== undefined),
    'generated-column': having(({ generatedFrom }) => !!generatedFrom),
    'creation-stamp': having(({ stamp }) => stamp === 'created'),
    'update-stamp': having(({ stamp }) => stamp === 'updated'),
    'insert-hook': having(({ hook }) => hook === 'insert'),
    'update-hook': having(({ hook }) => hook === 'update'),
    'flush-hook': having(({ hook }) => hook === 'flush'),
    'upsert-hook': having(({ hook }) => hook === 'upsert'),
    'reading-callback': {
      entity: ({ callbacks }) => callbacks.some((callback) => callback.do === 'read'),
      weights: { supplied: 25, mixed: 3 },
    },
    'sql-value': {
      step: (step) => step.op === 'set' && !!step.sql,
      weights: { supplied: 40, 'second-writer': 15, bulk: 5, mixed: 4 },
    },
  },
  options: ['field.default', 'field.generatedFrom', 'field.stamp', 'field.hook'],
  stage: 'restrictions',
  generate(decorator) {
    const { choices } = decorator;
    for (const trait of Object.keys(FIELDS) as (keyof typeof FIELDS)[]) {
      const [name, options] = FIELDS[trait];
      decorator.entities(trait, 60, (spec) => {
        const field: FieldSpec = { ...options };
        const hasAddress = Object.values(spec.fields ?? {}).some((other) => other.in === 'address');
        if (hasAddress && !field.hook && choices.chance(50)) field.in = 'address';
        spec.fields = { ...spec.fields, [name]: field };
      });
    }
    decorator.entities('reading-callback', 50, (spec, name, { relations = [] }) => {
      const property = choices.pick(
        relations.flatMap(navigableEnds).filter(({ entity }) => entity === name),
      )?.property;
      if (property) spec.callbacks = [{ on: 'pre-remove', do: 'read', property }];
    });
  },
  words: {
    field: (spec) => [
      spec.default !== undefined && `default ${JSON.stringify(spec.default)}`,
      spec.generatedFrom && `generated from ${spec.generatedFrom}`,
      spec.stamp && `${spec.stamp} stamp`,
      spec.hook && `set by ${spec.hook} hook`,
    ],
  },
});
