/** The SQL with which a reproduction stores its given rows in the schema that the ORM has generated. */

import type { ColumnType } from '../../scenario/storage/encoding.js';
import type { Schema, SchemaTable, StoredRow, StoredRows } from '../../scenario/storage/schema.js';
import { isPlainColumn, literalOf } from '../databases/sql/columns.js';
import { writable } from '../databases/sql/dml.js';
import { SYNTAX } from '../databases/sql/syntax.js';
import { plain } from '../identifiers.js';
import type { Dialect } from '../worker/protocol.js';
import type { Statement } from './plan.js';

/** Far from the given keys, and small enough to read. */
const NEXT_KEY = 1001;

/** Text that means the same between single quotes to every database, driver and programming language. */
const PLAIN_TEXT = /^[\w =.-]*$/;

const UNCHECKED: Record<Exclude<Dialect, 'postgres'>, (on: boolean) => string> = {
  sqlite: (on) => `pragma foreign_keys = ${on ? 'on' : 'off'}`,
  h2: (on) => `set referential_integrity ${on}`,
  mariadb: (on) => `set foreign_key_checks = ${Number(on)}`,
  mysql: (on) => `set foreign_key_checks = ${Number(on)}`,
};

interface Insert {
  table: SchemaTable;
  row: StoredRow;
}

/** Names are plain identifiers, so only a reserved word needs the quotes. */
export function quoted(database: Dialect, name: string): string {
  return SYNTAX[database].quote(plain(name));
}

/** It holds no `?` and no `%` where a driver could take one for a placeholder. */
export function readableLiteral(
  database: Dialect,
  column: ColumnType,
  stored: string | number | null,
): string {
  const syntax = SYNTAX[database];
  return literalOf(syntax, column, stored, (text) => {
    if (!/['\\?%]/.test(text)) return `'${text}'`;
    const literal = syntax.literal(text);
    return database === 'postgres' ? literal.replaceAll('?', '\\x3f').replaceAll('%', '\\x25') : literal;
  });
}

export function givenSql(database: Dialect, schema: Schema, rows: StoredRows): Statement[] {
  const inserts = schema.tables.flatMap((table) => (rows[table.name] ?? []).map((row) => ({ table, row })));
  const ordered = parentsFirst(inserts);
  const statements = (ordered ?? inserts).map((insert) => insertSql(database, insert));
  return [
    ...(ordered ? statements : asCycle(database, statements)),
    ...(inserts.length > 0 ? laterKeys(database, schema, rows).map(bare) : []),
  ];
}

function bare(sql: string): Statement {
  return { sql, parameters: [] };
}

function insertSql(database: Dialect, { table, row }: Insert): Statement {
  const cells = writable(table).flatMap((column) => {
    const value = row[column.name] ?? null;
    // A driver would send a parameter as text, which not every database casts to the column's type.
    const isOdd = isPlainColumn(column) && typeof value === 'string' && !PLAIN_TEXT.test(value);
    return value === null && column.default === undefined ? [] : [{ column, value, isOdd }];
  });
  const names = cells.map(({ column }) => quoted(database, column.name));
  const values = cells.map(({ column, value, isOdd }) =>
    isOdd ? '?' : readableLiteral(database, column, value),
  );
  return {
    sql: `insert into ${quoted(database, table.name)} (${names.join(', ')}) values (${values.join(', ')})`,
    parameters: cells.filter(({ isOdd }) => isOdd).map(({ value }) => String(value)),
  };
}

function pointsAt({ table, row }: Insert, other: Insert): boolean {
  return table.foreignKeys.some(
    (key) =>
      key.table === other.table.name &&
      key.columns.every(
        (column, index) =>
          row[column] === other.row[(key.targetColumns ?? other.table.primaryKey)[index] ?? ''],
      ),
  );
}

/** Undefined where the rows form a cycle. A row may point at itself. */
function parentsFirst(inserts: Insert[]): Insert[] | undefined {
  const rest = [...inserts];
  const ordered: Insert[] = [];
  while (rest.length > 0) {
    const free = rest.findIndex(
      (insert) => !rest.some((other) => other !== insert && pointsAt(insert, other)),
    );
    if (free < 0) return undefined;
    ordered.push(...rest.splice(free, 1));
  }
  return ordered;
}

/** PostgreSQL checks keys when a statement ends, so one statement can write a cycle without privileges. */
function asCycle(database: Dialect, statements: Statement[]): Statement[] {
  if (database !== 'postgres')
    return [bare(UNCHECKED[database](false)), ...statements, bare(UNCHECKED[database](true))];
  const parts = statements.map(({ sql }, index) => `row${index + 1} as (${sql})`);
  return [
    {
      sql: `with ${parts.join(', ')} select 1`,
      parameters: statements.flatMap(({ parameters }) => parameters),
    },
  ];
}

/** SQLite, MariaDB and MySQL move an identity past the given keys by themselves. */
function laterKeys(database: Dialect, { tables, sequences }: Schema, rows: StoredRows): string[] {
  const identities = tables.filter(({ name, generates }) => generates === 'identity' && rows[name]?.length);
  return [
    ...sequences.map((name) => `alter sequence ${quoted(database, name)} restart with ${NEXT_KEY}`),
    ...identities.flatMap(({ name, primaryKey: [key = ''] }) => {
      if (database === 'postgres')
        return `select setval(pg_get_serial_sequence('"${name}"', '${key}'), ${NEXT_KEY})`;
      return database === 'h2' ? `alter table "${name}" alter column "${key}" restart with ${NEXT_KEY}` : [];
    }),
  ];
}
