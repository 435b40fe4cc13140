import type { SchemaColumn, SchemaTable, StoredRow, StoredRows } from '../../../scenario/storage/schema.js';
import { CLEAR_AUDIT } from './audit.js';
import { isPlainColumn, literalOf, readingOf } from './columns.js';
import type { Syntax } from './syntax.js';

/** Values are written as literals, because no driver takes parameters for several statements at once. */
export function fillStatements(syntax: Syntax, tables: SchemaTable[], rows: StoredRows): string[] {
  const deletes = tables.map((table) => `DELETE FROM ${syntax.quote(table.name)}`);
  const inserts = tables.flatMap((table) => {
    const given = own(rows, table.name) ?? [];
    return given.length === 0 ? [] : insertStatement(syntax, table, given);
  });
  return syntax.rowChange(deletes, inserts, CLEAR_AUDIT);
}

/** A column that a row leaves out is null. */
export function insertStatement(syntax: Syntax, table: SchemaTable, rows: StoredRow[]): string {
  const tuples = rows.map((row) => tuple(syntax, table, row));
  return `INSERT INTO ${syntax.quote(table.name)} (${columnList(syntax, table)}) VALUES ${tuples.join(', ')}`;
}

export function selectStatement(syntax: Syntax, table: SchemaTable): string {
  const sortKey = (name: string): string => {
    const isText = table.columns.some(
      (column) => column.name === name && column.type === 'text' && !column.array,
    );
    return isText && syntax.byCodePoint ? syntax.byCodePoint(syntax.quote(name)) : syntax.quote(name);
  };
  // Dialects disagree on where nulls go.
  const byValue = table.columns.map(({ name }) => `${syntax.quote(name)} IS NULL, ${sortKey(name)}`);
  const order = (table.primaryKey.length > 0 ? table.primaryKey.map(sortKey) : byValue).join(', ');
  const cells = table.columns.map((column) => {
    const name = syntax.quote(column.name);
    return isPlainColumn(column) ? name : `${readingOf(syntax, column, name)} AS ${name}`;
  });
  return `SELECT ${cells.join(', ')} FROM ${syntax.quote(table.name)} ORDER BY ${order}`;
}

export function writable({ columns }: SchemaTable): SchemaColumn[] {
  return columns.filter(({ generatedFrom }) => !generatedFrom);
}

function columnList(syntax: Syntax, table: SchemaTable): string {
  return writable(table)
    .map((column) => syntax.quote(column.name))
    .join(', ');
}

function tuple(syntax: Syntax, table: SchemaTable, row: StoredRow): string {
  const values = writable(table).map((column) => literalOf(syntax, column, own(row, column.name) ?? null));
  return `(${values.join(', ')})`;
}

/** A table or a column may be called `constructor`. */
function own<Value>(record: Record<string, Value>, name: string): Value | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}
