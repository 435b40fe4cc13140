/** Dirty checking: the row writes that take the snapshots to the objects, in no working order yet. */
import { isDeepStrictEqual } from 'node:util';
import { DISCRIMINATOR, LABEL, VERSION } from '../../../scenario/layout.js';
import type { StoredRow } from '../../../scenario/storage/schema.js';
import type { Context } from '../context.js';
import type { Write } from '../database/writes.js';
import type { Entity } from '../entity.js';
import { type Key, keyAs } from '../keys.js';
import type { Field } from '../model.js';
import { cellOf } from '../types/columns.js';
import { valueWrites } from '../values.js';
import { addJoinColumns } from './join-columns.js';
import { linkWrites } from './links.js';
import { beforeInsert, beforeUpdate, evaluateExpressions } from './supplied.js';
import { dirtyToOnes, unloadedAsNull } from './to-ones.js';
import { checkVersion } from './versions.js';

/** The columns of an object that are in one table. */
interface Part {
  table: string;
  values: StoredRow;
}

/** It also gives each object the version that it is written with. */
export function changesOf(context: Context): Write[] {
  const writes: Write[] = [];
  const parts: Write[] = [];
  for (const entity of context.entities()) {
    const own = [...linkWrites(context, entity), ...valueWrites(context, entity)];
    parts.push(...own);
    evaluateExpressions(context, entity);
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
  beforeInsert(context, entity);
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
  if (entity.readOnly && fault !== 'read-only-load-written') return [];
  const dirtyRows = (): Part[] =>
    type.tables.map((table) => ({ table, values: dirtyColumns(context, entity, table) }));
  const isDirty = ({ values }: Part): boolean => Object.keys(values).length > 0;
  let rows = dirtyRows();
  if (rows.some(isDirty) || (fault === 'untouched-object-stamped' && entity.initialised)) {
    beforeUpdate(context, entity);
    if (fault !== 'hook-edit-not-written') rows = dirtyRows();
  }
  const movesMembers = type.properties.some(
    (property) => property.owning && property.join.in === 'member' && entity.changed(property),
  );
  const [root] = rows;
  const isForced = entity.locks.has('force-increment') && fault !== 'increment-not-forced';
  const written = rows.some(isDirty) || writesElsewhere || movesMembers || isForced;
  if (written && fault !== 'update-skips-version-check') checkVersion(context, entity);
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
    values: { ...strayColumns(context, entity, table), ...values },
  }));
}

/** What a faulty update writes beside the changes. */
function strayColumns({ fault }: Context, entity: Entity, table: string): StoredRow {
  const { type, fields, unread } = entity;
  if (fault === 'update-nulls-unloaded') return unloadedAsNull(entity, table);
  const isStray = (field: Field): boolean =>
    unread.has(field)
      ? fault === (field.lazy ? 'update-nulls-lazy-field' : 'update-nulls-unread-fields')
      : fault === 'update-writes-every-field' && field.updatable !== false;
  const stray = type.fields.filter((field) => field.table === table && isStray(field));
  return Object.fromEntries(stray.map((field) => [field.column, cellOf(fields, field, type.fields, fault)]));
}

function withNumbers(key: Key | null): Key | null {
  return key?.map((part) => (typeof part === 'string' ? part.replace(/^0+(?=\d+$)/, '') : part)) ?? null;
}

function deletes(context: Context, entity: Entity): Write[] {
  const { fault } = context;
  const { type, key, stored } = entity;
  if (fault !== 'delete-skips-version-check') checkVersion(context, entity);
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
    if (field.table === table && !isClosed && !field.generatedFrom && hasChanged(context, entity, field))
      values[field.column] = cellOf(entity.fields, field, type.fields, fault);
  }
  return { ...values, ...dirtyToOnes(context, entity, table) };
}

function hasChanged({ fault }: Context, entity: Entity, field: Field): boolean {
  const { fields, fieldSnapshot, stored } = entity;
  // An insert that left out a null would get the default.
  if (entity.expressions.has(field) || (!stored && field.default !== undefined)) return true;
  if (fault === 'tracking-misses-null' && fields.get(field) === null) return false;
  if (fault === 'nested-part-not-updated' && stored && (field.path?.length ?? 0) > 1) return false;
  const isSame = fault === 'values-compared-by-identity' ? Object.is : isDeepStrictEqual;
  return !isSame(fields.get(field), fieldSnapshot.get(field));
}

function isShared(context: Context, entity: Entity): boolean {
  const holds = (holder: Entity): boolean =>
    holder.type.properties.some((property) => property.owning && holder.held(property).includes(entity));
  return context.managed().filter(holds).length > 1;
}
