/** Dirty checking: the row writes that take the snapshots to the objects, in no working order yet. */
import { isDeepStrictEqual } from 'node:util';
import { DISCRIMINATOR, LABEL, VERSION } from '../../../scenario/layout.js';
import type { StoredRow } from '../../../scenario/storage/schema.js';
import type { Context } from '../context.js';
import { nulls, type Write } from '../database/writes.js';
import type { Entity } from '../entity.js';
import { type Key, keyAs } from '../keys.js';
import type { Field, Property } from '../model.js';
import { cellOf } from '../types/columns.js';
import { valueWrites } from '../values.js';
import { addJoinColumns } from './join-columns.js';
import { linkWrites } from './links.js';

/** It also gives each object the version that it is written with. */
export function changesOf(context: Context): Write[] {
  const writes: Write[] = [];
  const parts: Write[] = [];
  for (const entity of context.entities()) {
    const own = [...linkWrites(context, entity), ...valueWrites(context, entity)];
    parts.push(...own);
    if (entity.state === 'removed') writes.push(...deletes(context, entity));
    else if (seemsNew(context, entity)) writes.push(...inserts(context, entity));
    else writes.push(...updates(context, entity, own.length > 0));
  }
  addJoinColumns(context, writes);
  const only = (some: Write[], kind: Write['kind']): Write[] => some.filter((write) => write.kind === kind);
  return [
    ...only(parts, 'delete'),
    ...only(writes, 'insert'),
    ...only([...writes, ...parts], 'update'),
    ...only(parts, 'insert'),
    ...only(writes, 'delete'),
  ];
}

function seemsNew({ fault }: Context, { stored, initialised, key }: Entity): boolean {
  return !stored || (fault === 'key-zero-is-new' && initialised && key?.[0] === 0);
}

function inserts(context: Context, entity: Entity): Write[] {
  const { type } = entity;
  const { fault } = context;
  if (type.version) entity.version = 1;
  const writes = type.tables.map((table): Write => {
    const values = { ...keyAs(type.keyColumns, entity.key), ...dirtyColumns(context, entity, table) };
    if (table === type.rootTable) {
      values[LABEL] = entity.label;
      if (type.inheritance) values[DISCRIMINATOR] = fault === 'discriminator-of-base' ? type.root : type.name;
      if (type.version) values[VERSION] = entity.version;
    }
    return { kind: 'insert', table, values };
  });
  const twice = fault === 'shared-target-inserted-twice' && isShared(context, entity);
  return twice ? [...writes, ...structuredClone(writes)] : writes;
}

function updates(context: Context, entity: Entity, writesElsewhere: boolean): Write[] {
  const { type } = entity;
  const { fault } = context;
  if (type.readOnly && fault !== 'read-only-entity-written') return [];
  const rows = type.tables.map((table) => ({ table, values: dirtyColumns(context, entity, table) }));
  const isDirty = ({ values }: { values: StoredRow }): boolean => Object.keys(values).length > 0;
  const movesMembers = type.properties.some(
    (property) => property.owning && property.join.in === 'member' && entity.changed(property),
  );
  const [root] = rows;
  const written = rows.some(isDirty) || writesElsewhere || movesMembers;
  if (root && written && entity.version !== null && fault !== 'version-not-raised') {
    entity.version += 1;
    root.values[VERSION] = entity.version;
  }
  return rows.filter(isDirty).map(({ table, values }) => ({
    kind: 'update',
    table,
    where: keyAs(
      type.keyColumns,
      fault === 'text-key-taken-for-number' ? withNumbers(entity.key) : entity.key,
    ),
    values: fault === 'update-nulls-unloaded' ? { ...values, ...unloadedAsNull(entity, table) } : values,
  }));
}

function withNumbers(key: Key | null): Key | null {
  return key?.map((part) => (typeof part === 'string' ? part.replace(/^0+(?=\d+$)/, '') : part)) ?? null;
}

function deletes({ fault }: Context, { type, key, stored }: Entity): Write[] {
  if (!stored || (fault === 'subtype-row-kept' && type.base !== null)) return [];
  return type.tables
    .toReversed()
    .map((table) => ({ kind: 'delete', table, where: keyAs(type.keyColumns, key) }));
}

function dirtyColumns(context: Context, entity: Entity, table: string): StoredRow {
  const { fault } = context;
  const { type } = entity;
  const values: StoredRow = {};
  for (const field of type.fields) {
    const isClosed =
      (entity.stored ? field.updatable : field.insertable) === false && fault !== 'closed-field-written';
    if (field.table === table && !isClosed && hasChanged(context, entity, field))
      values[field.column] = cellOf(entity.fields, field, type.fields, fault);
  }
  for (const { property, columns } of toOnesIn(entity, table)) {
    if (!entity.changed(property)) continue;
    if (property.relation.readOnly && fault !== 'read-only-relation-written') continue;
    if (fault === 'inverse-side-vetoes' && inverseDisagrees(entity, property)) continue;
    Object.assign(values, keyAs(columns, targetKey(context, entity, property)));
  }
  return values;
}

function hasChanged({ fault }: Context, { fields, fieldSnapshot, stored }: Entity, field: Field): boolean {
  if (fault === 'nested-part-not-updated' && stored && (field.path?.length ?? 0) > 1) return false;
  const isSame = fault === 'values-compared-by-identity' ? Object.is : isDeepStrictEqual;
  return !isSame(fields.get(field), fieldSnapshot.get(field));
}

/** Without those that give the key, whose columns are written once, as the key. */
function toOnesIn({ type }: Entity, table: string): { property: Property; columns: string[] }[] {
  return type.properties.flatMap((property) => {
    const { join, name } = property;
    const inRow = join.in === 'holder' && join.table === table && !type.derivedFrom.includes(name);
    return inRow ? [{ property, columns: join.columns }] : [];
  });
}

function targetKey({ fault }: Context, entity: Entity, property: Property): Key | null {
  const [target] = entity.held(property);
  if (fault === 'null-to-one-crashes' && !target) {
    throw new TypeError("Cannot read properties of null (reading 'id')");
  }
  if (!target || target.state === 'new') return null;
  return fault === 'detached-target-stored-as-null' && target.state === 'detached' ? null : target.key;
}

function isShared(context: Context, entity: Entity): boolean {
  const holds = (holder: Entity): boolean =>
    holder.type.properties.some((property) => property.owning && holder.held(property).includes(entity));
  return context.managed().filter(holds).length > 1;
}

function inverseDisagrees(entity: Entity, property: Property): boolean {
  const { opposite } = property;
  if (!opposite) return false;
  return entity.held(property).some((target) => target.relations.get(opposite)?.has(entity) === false);
}

function unloadedAsNull(entity: Entity, table: string): StoredRow {
  const unloaded = toOnesIn(entity, table).filter(({ property }) => !entity.relations.has(property));
  return nulls(unloaded.flatMap(({ columns }) => columns));
}
