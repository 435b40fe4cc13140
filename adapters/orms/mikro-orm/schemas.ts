/** The `EntitySchema` options that a user would write for a layout. */
import type { Property } from '../../../scenario/ends.js';
import type { Cascade, OnDelete, RelationKind } from '../../../scenario/format.js';
import { columnsOf, type Shape, type Shapes } from '../../worker/node/shapes.js';
import type { Options } from './api.js';

const KINDS: Record<RelationKind, { owner: string; inverse: string }> = {
  'many-to-one': { owner: 'm:1', inverse: '1:m' },
  'one-to-one': { owner: '1:1', inverse: '1:1' },
  'many-to-many': { owner: 'm:n', inverse: 'm:n' },
  'one-to-many': { owner: '1:m', inverse: 'm:1' },
};

const DELETE_RULES: Record<OnDelete, string> = {
  'no-action': 'no action',
  cascade: 'cascade',
  'set-null': 'set null',
};

/** MikroORM has no refresh or detach cascade. */
const CASCADES: Cascade[] = ['persist', 'merge', 'remove'];

const DEFERRED = { deferMode: 'deferred' };

/** A schema takes its base from its class. */
export function schemaOptions(shape: Shape, shapes: Shapes): Options {
  return {
    class: shape.type,
    ...tableOptions(shape),
    readonly: shape.readOnly,
    properties: { ...(shape.base === null && rootProperties(shape)), ...ownProperties(shape, shapes) },
    uniques: uniquesOf(shape),
  };
}

function tableOptions({ name, table, base, inheritance }: Shape): Options {
  if (inheritance !== 'single-table')
    return { tableName: table, ...(inheritance && base === null && { inheritance: 'tpt' }) };
  return {
    discriminatorValue: name,
    ...(base === null && { tableName: table, discriminatorColumn: 'dtype' }),
  };
}

function rootProperties({ key, keyColumns, version, inheritance }: Shape): Record<string, Options> {
  const primary = {
    type: key === 'uuid' ? 'string' : 'integer',
    primary: true,
    autoincrement: key === 'generated',
  };
  return {
    ...(key !== 'derived' && Object.fromEntries(keyColumns.map(({ name }) => [name, { ...primary }]))),
    label: { type: 'string', nullable: true },
    ...(version && { version: { type: 'integer', version: true } }),
    // MikroORM tells joined subtypes apart by their tables, so to it this is a column like any other.
    ...(inheritance === 'joined' && { dtype: { type: 'string', nullable: true } }),
  };
}

function ownProperties(shape: Shape, shapes: Shapes): Record<string, Options> {
  const properties: Record<string, Options> = {};
  // The order of the primary properties is that of the key.
  for (const property of shape.base === null ? shapes.keyRelations(shape) : [])
    properties[property.property] = { ...relationOptions(property, shapes), primary: true };
  for (const { name, column, required, unique, deferred } of shape.fields)
    properties[name] = {
      type: 'string',
      fieldName: column,
      nullable: !required,
      unique: unique && !deferred,
    };
  for (const property of shape.relations) {
    properties[property.property] ??= relationOptions(property, shapes);
    if (property.relation.readOnly) Object.assign(properties, keyProperties(property, shapes));
  }
  return properties;
}

/** A relation with `persist: false` has no column of its own, and reads those that scalar properties map. */
function keyProperties(property: Property, shapes: Shapes): Record<string, Options> {
  const { keyColumns } = shapes.named(property.opposite.entity);
  return Object.fromEntries(
    columnsOf(property).map((column, index) => [
      column,
      { type: keyColumns[index]?.type === 'uuid' ? 'string' : 'integer', fieldName: column, nullable: true },
    ]),
  );
}

function uniquesOf({ fields, unique }: Shape): Options[] {
  return [
    ...fields.filter(({ deferred }) => deferred).map(({ name }) => ({ properties: [name], ...DEFERRED })),
    ...unique.map(({ properties, deferred }) => ({ properties: [...properties], ...(deferred && DEFERRED) })),
  ];
}

function relationOptions(property: Property, shapes: Shapes): Options {
  const { relation, side, opposite } = property;
  if (relation.kind === 'one-to-many') throw new Error('MikroORM has no one-to-many that owns its relation');
  const target = shapes.named(opposite.entity).type;
  return {
    kind: KINDS[relation.kind][side],
    entity: () => target,
    // Always given, since the default is to cascade persist.
    cascade: property.cascade.filter((cascade) => CASCADES.includes(cascade)),
    ...(property.orphanRemoval && { orphanRemoval: true }),
    ...(property.fetch === 'eager' && { eager: true }),
    ...(side === 'owner' ? owningOptions(property) : inverseOptions(property)),
  };
}

function owningOptions(property: Property): Options {
  const { relation, opposite } = property;
  const { storage } = relation;
  const owner = { owner: true, ...(opposite.property !== null && { inversedBy: opposite.property }) };
  if (storage.kind === 'table') {
    return {
      ...owner,
      pivotTable: storage.table,
      joinColumns: [...storage.ownerColumns],
      inverseJoinColumns: [...storage.inverseColumns],
    };
  }
  return {
    ...owner,
    fieldNames: [...columnsOf(property)],
    nullable: !relation.required,
    deleteRule: DELETE_RULES[relation.onDelete],
    ...(relation.deferred && DEFERRED),
    ...(relation.readOnly && { persist: false }),
  };
}

function inverseOptions({ many, opposite }: Property): Options {
  return { mappedBy: opposite.property, ...(!many && { nullable: true }) };
}
