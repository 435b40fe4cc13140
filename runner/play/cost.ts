import { sum } from '../../base/collections.js';
import type { Schema, SchemaTable, StoredRow, StoredRows } from '../../scenario/storage/schema.js';

/** One write for each row that comes, goes or changes. A row that goes and one that comes may be one update. */
export function fewestWrites({ tables }: Schema, before: StoredRows, after: StoredRows): number {
  return sum(tables, (table) => {
    const [old, now] = [before, after].map((rows) =>
      (rows[table.name] ?? []).map((row) => textOf(table, row)),
    );
    const come = (now ?? []).filter((row) => {
      const index = old?.indexOf(row) ?? -1;
      if (index >= 0) old?.splice(index, 1);
      return index < 0;
    });
    return table.primaryKey.length === 0
      ? Math.max(come.length, old?.length ?? 0)
      : touchedKeys(table, [...come, ...(old ?? [])]);
  });
}

function textOf({ columns }: SchemaTable, row: StoredRow): string {
  return JSON.stringify(columns.map(({ name }) => row[name] ?? null));
}

function touchedKeys({ columns, primaryKey }: SchemaTable, rows: string[]): number {
  const keyOf = (row: unknown[]): string =>
    row.filter((_, index) => primaryKey.includes(columns[index]?.name ?? '')).join();
  return new Set(rows.map((row) => keyOf(JSON.parse(row)))).size;
}
