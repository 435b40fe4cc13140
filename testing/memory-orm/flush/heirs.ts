/**
 * An heir is a new row that takes the key of a stored one. The planner knows rows by their keys, so it is given
 * a schema in which a further column, in the key and in all that point at it, tells the two apart.
 */
import type { ForeignKey, SchemaTable, StoredRow, StoredRows } from '../../../scenario/storage/schema.js';
import { isNull } from '../database/constraints.js';
import { isWrittenBy, type Reference, resolveTables, type Table, tableNamed } from '../database/tables.js';
import { cellsOf, pick, select, type Write } from '../database/writes.js';
import { keyIn, sameKey } from '../keys.js';

const HEIR = '#heir';

export interface Work {
  tables: Table[];
  rows: StoredRows;
  writes: Write[];
}

export function withHeirsMarked(work: Work): Work {
  const { tables, rows, writes } = work;
  const heirs = writes.flatMap((write) => {
    if (write.kind !== 'insert') return [];
    const { primaryKey } = tableNamed(tables, write.table);
    const taken = select(rows, write.table, pick(write.values, primaryKey)).length > 0;
    return taken ? [{ table: write.table, key: keyIn(write.values, primaryKey) }] : [];
  });
  if (heirs.length === 0) return work;

  const hasHeirs = (name: string): boolean => heirs.some(({ table }) => table === name);
  // What a flush writes never means the row that it deletes, so there a contested key is the heir's.
  const marked = (
    name: string,
    row: StoredRow,
    part: 'stored' | 'inserted' | 'updated',
    whole = row,
  ): StoredRow => {
    const mark = (target: string, columns: string[]): number =>
      Number(
        part !== 'stored' &&
          heirs.some(({ table, key }) => table === target && sameKey(key, keyIn(whole, columns))),
      );
    const { primaryKey, slots } = tableNamed(tables, name);
    const copy = { ...row };
    if (hasHeirs(name) && part !== 'updated') copy[HEIR] = mark(name, primaryKey);
    for (const slot of slots) {
      const key = slot.reference;
      if (!key || !hasHeirs(key.table) || !isByKey(tables, key) || !isWrittenBy(row, slot)) continue;
      copy[markOf(key)] = isNull(whole, key.columns) ? null : mark(key.table, key.columns);
    }
    return copy;
  };
  const markedWrite = (write: Write): Write => {
    if (write.kind === 'insert') return { ...write, values: marked(write.table, write.values, 'inserted') };
    const where = marked(write.table, write.where, 'stored');
    if (write.kind === 'delete') return { ...write, where };
    return { ...write, where, values: marked(write.table, write.values, 'updated', cellsOf(write)) };
  };
  return {
    tables: resolveTables(tables.map((table) => widened(table, hasHeirs))),
    rows: Object.fromEntries(
      tables.map(({ name }) => [name, select(rows, name).map((row) => marked(name, row, 'stored'))]),
    ),
    writes: writes.map(markedWrite),
  };
}

export function isMark(column: string): boolean {
  return column.startsWith(HEIR);
}

function isByKey(tables: Table[], { table, targetColumns }: Reference): boolean {
  return targetColumns.join() === tableNamed(tables, table).primaryKey.join();
}

function markOf({ columns }: ForeignKey): string {
  return `${HEIR} ${columns[0]}`;
}

function widened(table: SchemaTable, hasHeirs: (table: string) => boolean): SchemaTable {
  const columns = [...table.columns];
  const foreignKeys = table.foreignKeys.map((key) => {
    if (!hasHeirs(key.table) || key.targetColumns) return key;
    columns.push({ name: markOf(key), type: 'integer', required: false });
    // The old row's ON DELETE action would hit a row that points at the heir early.
    const deferred = key.deferred && key.onDelete === 'no-action';
    return { ...key, columns: [...key.columns, markOf(key)], deferred };
  });
  if (!hasHeirs(table.name)) return { ...table, columns, foreignKeys };
  return {
    ...table,
    columns: [...columns, { name: HEIR, type: 'integer', required: true }],
    primaryKey: [...table.primaryKey, HEIR],
    unique: [...table.unique, { columns: table.primaryKey, deferred: false }],
    foreignKeys,
  };
}
