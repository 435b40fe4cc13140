/** The `EntitySchema` options that a user would write for a layout, without those that are defaults. */

import type { Property } from '../../../../scenario/ends.js';
import type { Cascade, OnDelete, RelationKind } from '../../../../scenario/format.js';
import type { Classes } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { Code } from '../../../repro/node/source.js';
import { columnsOf, type Shape } from '../../../worker/node/shapes.js';
import type { Options } from '../api.js';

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

/** A schema takes its base from its class. */
export function schemaOptions(
  shape: Shape,
  classes: Classes,
  scope: Scope,
): Options & { properties: Record<string, Options> } {
  const uniques = [
    ...shape.fields.flatMap(({ name, deferred }) => (deferred ? { properties: [name], deferred } : [])),
    ...shape.unique,
  ].map(({ properties, deferred }) => ({ properties, ...timing(deferred, scope) }));
  return {
    class: new Code(classes.identifier(shape.name)),
    ...tableOptions(shape),
    readonly: shape.readOnly || undefined,
    properties: {
      ...(shape.base === null && rootProperties(shape)),
      ...ownProperties(shape, classes, scope),
    },
    uniques: uniques.length > 0 ? uniques : undefined,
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

function rootProperties({ key, keyColumns, version, inheritance }: Shape): Record<string, Options> {
  const primary = {
    type: key === 'uuid' ? 'string' : 'integer',
    primary: true,
    autoincrement: key === 'generated',
  };
  return {
    ...(key !== 'derived' && Object.fromEntries(keyColumns.map(({ name }) => [name, primary]))),
    label: { type: 'string', nullable: true },
    ...(version && { version: { type: 'integer', version: true } }),
    // MikroORM tells joined subtypes apart by their tables, so to it this is a column like any other.
    ...(inheritance === 'joined' && { dtype: { type: 'string', nullable: true } }),
  };
}

function ownProperties(shape: Shape, classes: Classes, scope: Scope): Record<string, Options> {
  const properties: Record<string, Options> = {};
  // The order of the primary properties is that of the key.
  for (const property of shape.base === null ? classes.keyRelations(shape) : [])
    properties[property.property] = { ...relationOptions(property, classes, scope), primary: true };
  for (const { name, column, required, unique, deferred } of shape.fields)
    properties[name] = {
      type: 'string',
      fieldName: column === name ? undefined : column,
      nullable: !required || undefined,
      unique: (unique && !deferred) || undefined,
    };
  for (const property of shape.relations) {
    properties[property.property] ??= relationOptions(property, classes, scope);
    if (!property.relation.readOnly) continue;
    // A relation with `persist: false` has no column of its own, and reads those that scalar properties map.
    const { keyColumns } = classes.named(property.target);
    for (const [index, column] of columnsOf(property).entries())
      properties[column] = {
        type: keyColumns[index]?.type === 'uuid' ? 'string' : 'integer',
        nullable: true,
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
    nullable: !relation.required || undefined,
    deleteRule: DELETE_RULES[relation.onDelete],
    ...timing(relation.deferred, scope),
    ...(relation.readOnly && { persist: false }),
  };
}
