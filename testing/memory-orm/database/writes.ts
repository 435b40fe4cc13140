import type { StoredRow, StoredRows } from '../../../scenario/storage/schema.js';

export type Write =
  | { kind: 'insert'; table: string; values: StoredRow }
  | { kind: 'update'; table: string; where: StoredRow; values: StoredRow }
  | { kind: 'delete'; table: string; where: StoredRow };

export function matches(row: StoredRow, where: StoredRow): boolean {
  return Object.entries(where).every(([column, value]) => row[column] === value);
}

export function pick(row: StoredRow, columns: string[]): StoredRow {
  return Object.fromEntries(columns.map((column) => [column, row[column] ?? null]));
}

export function nulls(columns: string[]): StoredRow {
  return pick({}, columns);
}

export function select(rows: StoredRows, table: string, where: StoredRow = {}): StoredRow[] {
  return (rows[table] ?? []).filter((row) => matches(row, where));
}

/** All that a write tells of its row. A foreign key may have one column in its values and one in its condition. */
export function cellsOf(write: Exclude<Write, { kind: 'delete' }>): StoredRow {
  return write.kind === 'insert' ? write.values : { ...write.where, ...write.values };
}

/** Checks nothing. Rows are never changed in place, so an earlier state stays usable. */
export function applied(rows: StoredRows, write: Write): StoredRows {
  const before = rows[write.table] ?? [];
  switch (write.kind) {
    case 'insert':
      return { ...rows, [write.table]: [...before, write.values] };
    case 'update': {
      const after = before.map((row) => (matches(row, write.where) ? { ...row, ...write.values } : row));
      return { ...rows, [write.table]: after };
    }
    case 'delete':
      return { ...rows, [write.table]: before.filter((row) => !matches(row, write.where)) };
  }
}

export function sqlOf(write: Write): string {
  switch (write.kind) {
    case 'insert': {
      const columns = Object.keys(write.values).join(', ');
      const values = Object.values(write.values).map(literal).join(', ');
      return `insert into ${write.table} (${columns}) values (${values})`;
    }
    case 'update':
      return `update ${write.table} set ${pairs(write.values).join(', ')}${whereClause(write.where)}`;
    case 'delete':
      return `delete from ${write.table}${whereClause(write.where)}`;
  }
}

function literal(value: StoredRow[string]): string {
  return typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value);
}

function pairs(row: StoredRow): string[] {
  return Object.entries(row).map(([column, value]) => `${column} = ${literal(value)}`);
}

function whereClause(where: StoredRow): string {
  const conditions = pairs(where);
  return conditions.length === 0 ? '' : ` where ${conditions.join(' and ')}`;
}
