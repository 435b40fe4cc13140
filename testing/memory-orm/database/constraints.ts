/** What one statement does under the constraints. Those not deferred are checked when the statement ends. */
import type { StoredRow, StoredRows } from '../../../scenario/storage/schema.js';
import { keyIn } from '../keys.js';
import type { Reference, Table } from './tables.js';
import { applied, nulls, select, type Write } from './writes.js';

export const FOREIGN_KEY_FAILED = 'FOREIGN KEY constraint failed';

export type Attempt = { rows: StoredRows; refusal?: undefined } | { rows?: undefined; refusal: string };

type Moment = 'statement' | 'commit';

export function attempt(tables: Table[], before: StoredRows, write: Write): Attempt {
  const rows =
    write.kind === 'delete'
      ? without(tables, before, cascadeFrom(tables, before, select(before, write.table, write.where)))
      : applied(before, write);
  const isAffected = ({ name, foreignKeys }: Table): boolean =>
    name === write.table || foreignKeys.some(({ targetColumns }) => targetColumns);
  const affected = write.kind === 'delete' ? tables : tables.filter(isAffected);
  const refusal = refusalOf(affected, rows, 'statement');
  return refusal ? { refusal } : { rows };
}

export function refusalOf(tables: Table[], rows: StoredRows, moment: Moment): string | undefined {
  for (const table of tables) {
    const refusal =
      nullIn(table, rows) ?? duplicateIn(table, rows, moment) ?? danglingIn(table, rows, moment);
    if (refusal) return refusal;
  }
  return undefined;
}

export function targetOf(rows: StoredRows, row: StoredRow, key: Reference): StoredRow | undefined {
  return rows[key.table]?.find((target) =>
    key.columns.every((column, index) => row[column] === target[key.targetColumns[index] ?? '']),
  );
}

export function pointsInto(
  targets: Set<StoredRow>,
  rows: StoredRows,
  row: StoredRow,
  key?: Reference,
): boolean {
  const target = key && targetOf(rows, row, key);
  return target !== undefined && targets.has(target);
}

/** The deleted rows together with all that ON DELETE CASCADE takes with them. */
export function cascadeFrom(tables: Table[], rows: StoredRows, deleted: StoredRow[]): Set<StoredRow> {
  const gone = new Set(deleted);
  let known = 0;
  while (gone.size > known) {
    known = gone.size;
    for (const table of tables) {
      const cascading = table.references.filter(({ onDelete }) => onDelete === 'cascade');
      for (const row of rows[table.name] ?? []) {
        if (cascading.some((key) => pointsInto(gone, rows, row, key))) gone.add(row);
      }
    }
  }
  return gone;
}

/** The rows that are left, after ON DELETE SET NULL. An untouched row stays the same object. */
export function without(tables: Table[], rows: StoredRows, gone: Set<StoredRow>): StoredRows {
  const released = (table: Table, row: StoredRow): StoredRow => {
    const columns = table.references
      .filter((key) => key.onDelete === 'set-null' && pointsInto(gone, rows, row, key))
      .flatMap((key) => key.columns);
    return columns.length === 0 ? row : { ...row, ...nulls(columns) };
  };
  const survivors = (table: Table): StoredRow[] =>
    (rows[table.name] ?? []).filter((row) => !gone.has(row)).map((row) => released(table, row));
  return Object.fromEntries(tables.map((table) => [table.name, survivors(table)]));
}

export function isNull(row: StoredRow, columns: string[]): boolean {
  return columns.some((column) => (row[column] ?? null) === null);
}

function nullIn(table: Table, rows: StoredRows): string | undefined {
  const column = table.columns.find(
    ({ name, required }) => required && rows[table.name]?.some((row) => isNull(row, [name])),
  );
  return column && `NOT NULL constraint failed: ${table.name}.${column.name}`;
}

function duplicateIn(table: Table, rows: StoredRows, moment: Moment): string | undefined {
  const unique = due(table.unique, moment).map(({ columns }) => columns);
  const broken = [table.primaryKey, ...unique].find((columns) => {
    const values = (rows[table.name] ?? [])
      .filter((row) => !isNull(row, columns))
      .map((row) => JSON.stringify(keyIn(row, columns)));
    return new Set(values).size < values.length;
  });
  return broken && `UNIQUE constraint failed: ${broken.map((name) => `${table.name}.${name}`).join(', ')}`;
}

function danglingIn(table: Table, rows: StoredRows, moment: Moment): string | undefined {
  const found = due(table.references, moment).some((key) =>
    rows[table.name]?.some((row) => !isNull(row, key.columns) && !targetOf(rows, row, key)),
  );
  return found ? FOREIGN_KEY_FAILED : undefined;
}

function due<T extends { deferred: boolean }>(constraints: T[], moment: Moment): T[] {
  return constraints.filter(({ deferred }) => !deferred || moment === 'commit');
}
