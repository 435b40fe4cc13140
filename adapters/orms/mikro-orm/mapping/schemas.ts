/** The `EntitySchema` options that a user would write for a layout, without those that are defaults. */

import type { Property } from '../../../../scenario/ends.js';
import type { Cascade, OnDelete, RelationKind } from '../../../../scenario/format.js';
import type { FieldLayout } from '../../../../scenario/layout.js';
import type { Classes, EmbeddedClass } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { Code } from '../../../repro/node/source.js';
import { columnsOf, type Shape } from '../../../worker/node/shapes.js';
import type { Dialect } from '../../../worker/protocol.js';
import type { Options } from '../api.js';
import { keyType, typeOptions } from './fields.js';
import { hooksOf, suppliedOptions } from './supplied.js';

export interface Printing {
  classes: Classes;
  scope: Scope;
  dialect: Dialect;
}

export type Schema = Options & { properties: Record<string, Options> };

const KINDS: Record<RelationKind, { owner: string; inverse: string }> = {
  'many-to-one': { owner: 'm:1', inverse: '1:m' },
  'one-to-one': { owner: '1:1', inverse: '1:1' },
  'many-to-many': { owner: 'm:n', inverse: 'm:n' },
  'one-to-many': { owner: '1:m', inverse: 'm:1' },
};

/** The manual allows no other kind of relation in an embeddable. */
const UNIQUE_MANY_TO_ONE: Options = { kind: 'm:1', owner: undefined, unique: true };

const DELETE_RULES: Record<OnDelete, string> = {
  'no-action': 'no action',
  cascade: 'cascade',
  'set-null': 'set null',
};

/** MikroORM has no refresh or detach cascade. */
const CASCADES: Cascade[] = ['persist', 'merge', 'remove'];

/** A schema takes its base from its class. */
export function schemaOptions(shape: Shape, printing: Printing): Schema {
  const { classes, scope } = printing;
  const uniques = [
    ...shape.fields.flatMap(({ name, deferred }) => (deferred ? { properties: [name], deferred } : [])),
    ...shape.unique,
  ].map(({ properties, deferred }) => ({ properties, ...timing(deferred, scope) }));
  return {
    class: new Code(classes.identifier(shape.name)),
    ...tableOptions(shape),
    readonly: shape.readOnly || undefined,
    properties: {
      ...(shape.base === null && rootProperties(shape, printing)),
      ...ownProperties(shape, printing),
    },
    uniques: uniques.length > 0 ? uniques : undefined,
    hooks: hooksOf(shape, classes, scope),
  };
}

export function embeddableOptions(embedded: EmbeddedClass, printing: Printing): Schema {
  const { classes, scope } = printing;
  const prefix = isPrefixed(embedded, classes) ? `${embedded.path.join('_')}_` : '';
  const own = (column: string): string => column.slice(prefix.length);
  const properties: Record<string, Options> = {};
  for (const field of embedded.fields)
    properties[field.name] = fieldOptions(field, field.jsonPath?.at(-1) ?? own(field.column), printing);
  for (const end of embedded.relations) {
    const columns = columnsOf(end).map(own);
    properties[end.property] = {
      ...relationOptions(end, classes, scope),
      fieldNames: columns,
      ...(end.relation.kind === 'one-to-one' && UNIQUE_MANY_TO_ONE),
    };
    Object.assign(properties, keyFields(end, columns, printing));
  }
  for (const inner of embedded.nested) properties[inner.name] = embeddingOptions(inner, classes);
  return { class: new Code(embedded.identifier), embeddable: true, properties };
}

function embeddingOptions(embedded: EmbeddedClass, classes: Classes): Options {
  const { entity, path, name, identifier } = embedded;
  const common = { kind: 'embedded', entity: new Code(`() => ${identifier}`), nullable: true };
  if (!classes.embeddedAt(entity, path.slice(0, 1)).document)
    return { ...common, prefix: isPrefixed(embedded, classes) && undefined };
  return { ...common, object: true, fieldName: name === name.toLowerCase() ? undefined : name.toLowerCase() };
}

/** The default prefix is in snake case, and is put before only the first of a link's `fieldNames`. */
function isPrefixed({ entity, path: [outermost] }: EmbeddedClass, classes: Classes): boolean {
  return classes.embeddedClasses
    .filter((one) => one.entity === entity && one.path[0] === outermost)
    .every(
      ({ name, path, fields, relations }) =>
        name === name.toLowerCase() &&
        relations.every((end) => columnsOf(end).length === 1) &&
        [
          ...fields.flatMap(({ column, jsonPath }) => (jsonPath ? [] : column)),
          ...relations.flatMap(columnsOf),
        ].every((column) => column.startsWith(`${path.join('_')}_`)),
    );
}

function fieldOptions(field: FieldLayout, column: string, { classes, dialect, scope }: Printing): Options {
  const { name, path, required, unique, deferred } = field;
  return {
    ...typeOptions(field, dialect, scope),
    // Decorators would infer it, and `assign` checks values against it.
    runtimeType: field.type === 'converted' ? classes.valueClass : undefined,
    fieldName: column === name ? undefined : column,
    nullable: !required || undefined,
    unique: (unique && !deferred) || undefined,
    lazy: field.lazy || undefined,
    accessor: (!path && classes.layout.settings?.includes('property-access')) || undefined,
    ...suppliedOptions(field, classes, dialect),
  };
}

function timing(deferred: boolean, scope: Scope): Options {
  return deferred ? { deferMode: new Code(`${scope.imported('DeferMode')}.INITIALLY_DEFERRED`) } : {};
}

function tableOptions({ name, table, base, inheritance }: Shape): Options {
  if (inheritance !== 'single-table')
    return { tableName: table, ...(inheritance && base === null && { inheritance: 'tpt' }) };
  return {
    discriminatorValue: name,
    ...(base === null && { tableName: table, discriminatorColumn: 'dtype' }),
  };
}

function rootProperties(
  { key, keyColumns, version, inheritance }: Shape,
  { dialect, scope }: Printing,
): Record<string, Options> {
  const primaries = keyColumns.map((column) => [
    column.name,
    { ...typeOptions(keyType(column), dialect, scope), primary: true, autoincrement: key === 'generated' },
  ]);
  return {
    ...(key !== 'derived' && Object.fromEntries(primaries)),
    label: { type: 'string', nullable: true },
    ...(version && { version: { type: 'integer', version: true } }),
    // MikroORM tells joined subtypes apart by their tables, so to it this is a column like any other.
    ...(inheritance === 'joined' && { dtype: { type: 'string', nullable: true } }),
  };
}

function ownProperties(shape: Shape, printing: Printing): Record<string, Options> {
  const { classes, scope } = printing;
  const properties: Record<string, Options> = {};
  // The order of the primary properties is that of the key.
  for (const property of shape.base === null ? classes.keyRelations(shape) : [])
    properties[property.property] = { ...relationOptions(property, classes, scope), primary: true };
  for (const field of shape.fields.filter(({ path }) => !path))
    properties[field.name] = fieldOptions(field, field.column, printing);
  for (const embedded of classes.embeddedClasses.toReversed())
    if (embedded.entity === shape.name && embedded.path.length === 1)
      properties[embedded.name] = embeddingOptions(embedded, classes);
  for (const property of shape.relations.filter(({ path }) => !path)) {
    properties[property.property] ??= relationOptions(property, classes, scope);
    Object.assign(properties, keyFields(property, columnsOf(property), printing));
  }
  return properties;
}

/**
 * Scalar properties for a relation's columns. Only one of the two may be persisted: a relation with `persist: false`
 * has no column of its own, and reads those that the scalars map.
 */
function keyFields(
  { relation, target }: Property,
  columns: string[],
  { classes, dialect, scope }: Printing,
): Record<string, Options> {
  const { readOnly, keyField } = relation;
  const properties: Record<string, Options> = {};
  for (const [index, key] of readOnly || keyField ? classes.named(target).keyColumns.entries() : []) {
    const column = columns[index];
    if (!column) continue;
    properties[keyField?.name ?? column] = {
      ...typeOptions(keyType(key), dialect, scope),
      fieldName: keyField && column,
      nullable: true,
      persist: readOnly && undefined,
    };
  }
  return properties;
}

function relationOptions(property: Property, classes: Classes, scope: Scope): Options {
  const { relation, side, many, target, opposite } = property;
  return {
    kind: KINDS[relation.kind][side],
    entity: new Code(`() => ${classes.identifier(target)}`),
    // Always given, since the default is to cascade persist.
    cascade: property.cascade
      .filter((cascade) => CASCADES.includes(cascade))
      .map((cascade) => new Code(`${scope.imported('Cascade')}.${cascade.toUpperCase()}`)),
    ...(property.orphanRemoval && { orphanRemoval: true }),
    ...(property.fetch === 'eager' && { eager: true }),
    ...(side === 'owner'
      ? owningOptions(property, scope)
      : { mappedBy: opposite.property, nullable: !many || undefined }),
  };
}

function owningOptions(property: Property, scope: Scope): Options {
  const { relation, opposite } = property;
  const { storage, kind } = relation;
  const owner = { owner: kind !== 'many-to-one' || undefined, inversedBy: opposite.property ?? undefined };
  if (storage.kind === 'table') {
    return {
      ...owner,
      pivotTable: storage.table,
      joinColumns: storage.ownerColumns,
      inverseJoinColumns: storage.inverseColumns,
    };
  }
  return {
    ...owner,
    fieldNames: columnsOf(property),
    targetKey: relation.references?.field,
    nullable: !relation.required || undefined,
    deleteRule: DELETE_RULES[relation.onDelete],
    ...timing(relation.deferred, scope),
    ...(relation.readOnly && { persist: false }),
  };
}
