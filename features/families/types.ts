/** Fields that hold something other than text. */
import { omit } from '../../base/collections.js';
import type { FieldSpec, ValueType } from '../../scenario/format.js';
import { ARRAY_TYPES } from '../../scenario/types/canonical.js';
import { withFieldSpecs } from '../edits.js';
import { type Definition, family } from '../family.js';

type OtherType = Exclude<ValueType, 'text'>;

/** The name of a generated field of each type. */
export const FIELD_NAMES: Record<OtherType, string> = {
  integer: 'quantity',
  bigint: 'odometer',
  decimal: 'price',
  boolean: 'active',
  enum: 'colour',
  date: 'birthday',
  timestamp: 'startsAt',
  instant: 'seenAt',
  binary: 'payload',
  converted: 'ticket',
  json: 'details',
};

const TYPES = Object.keys(FIELD_NAMES) as OtherType[];

const weights = { values: 22, settings: 6, embedded: 10, 'partial-state': 12, 'direct-writes': 9, mixed: 3 };
/** For the types whose values have parts. */
const structured = {
  values: 40,
  settings: 12,
  embedded: 10,
  'partial-state': 25,
  'direct-writes': 12,
  mixed: 4,
};

const typeFeatures = Object.fromEntries(
  TYPES.map((name): [string, Definition] => [
    `${name}-field`,
    {
      entity: ({ fields }) => fields.some(({ type, stamp }) => type === name && !stamp),
      weights: name === 'json' ? structured : weights,
    },
  ]),
) as Record<`${OtherType}-field`, Definition & { weights: object }>;

export const types = family({
  features: {
    ...typeFeatures,
    'array-field': { entity: ({ fields }) => fields.some(({ array }) => array), weights: structured },
  },
  options: ['field.array', 'field.type'],
  stage: 'properties',
  generate(decorator) {
    const { choices, traits } = decorator;
    const add = (trait: `${OtherType | 'array'}-field`, name: string, field: () => FieldSpec): void =>
      decorator.entities(trait, 60, (spec) =>
        Object.assign(spec, { fields: { ...spec.fields, [name]: field() } }),
      );
    for (const type of TYPES) add(`${type}-field`, FIELD_NAMES[type], () => ({ type }));
    add('array-field', 'marks', () => {
      const type = choices.pick(
        ARRAY_TYPES.filter((member) => member === 'text' || traits[`${member}-field`]),
      );
      return type === 'text' ? { array: true } : { type, array: true };
    });
  },
  without: (scenario) => [withFieldSpecs(scenario, (field) => omit(omit(field, 'type'), 'array'))],
  words: { field: ({ type, array }) => [type !== 'text' && type, array && 'array'] },
});
