/** The schema in the form that the database and the planner work with. */
import { KEY_PART, POSITION } from '../../../scenario/layout.js';
import type { ForeignKey, SchemaTable, StoredRow } from '../../../scenario/storage/schema.js';
import { DatabaseError } from '../errors.js';

/** As in SQLite, a table with no primary key has a hidden one, which tells equal rows apart. */
export const ROW_ID = '#rowid';

export interface Reference extends ForeignKey {
  targetColumns: string[];
}

/** Columns that are only ever written together: those of a foreign key, or any other column alone. */
export interface Slot {
  columns: string[];
  required: boolean;
  /** Whether it is part of a unique constraint that is checked at once. */
  unique: boolean;
  reference?: Reference;
}

export interface Table extends SchemaTable {
  references: Reference[];
  slots: Slot[];
}

export function resolveTables(tables: SchemaTable[]): Table[] {
  return tables.map(withRowId).map((table) => {
    const references = table.foreignKeys.map((key) => ({
      ...key,
      targetColumns: key.targetColumns ?? tableNamed(tables, key.table).primaryKey,
    }));
    const slot = (columns: string[], reference?: Reference): Slot => ({
      columns,
      required: table.columns.some(({ name, required }) => required && columns.includes(name)),
      unique: table.unique.some((key) => !key.deferred && key.columns.some((name) => columns.includes(name))),
      reference,
    });
    const keys = references.map((key) => slot(ownColumns(table, key), key));
    const plain = table.columns.filter(({ name }) => !keys.some(({ columns }) => columns.includes(name)));
    return { ...table, references, slots: [...plain.map(({ name }) => slot([name])), ...keys] };
  });
}

/** Without the column that a foreign key only borrows from the primary key. */
function ownColumns({ primaryKey }: SchemaTable, { columns }: ForeignKey): string[] {
  return primaryKey.includes(columns[0] ?? '') ? columns : columns.filter((name) => name !== KEY_PART);
}

export function tableNamed<T extends SchemaTable>(tables: T[], name: string): T {
  const table = tables.find((candidate) => candidate.name === name);
  if (!table) throw new DatabaseError(`no such table: ${name}`);
  return table;
}

export function isWrittenBy(values: StoredRow, { columns }: Slot): boolean {
  return columns.some((column) => column in values);
}

function withRowId(table: SchemaTable): SchemaTable {
  if (table.primaryKey.length > 0) return table;
  // This ORM finds the rows of a list by their owner and position, and never repeats the two.
  const owner = table.foreignKeys[0]?.columns ?? [];
  if (table.columns.some(({ name }) => name === POSITION))
    return { ...table, primaryKey: [...owner, POSITION] };
  const columns = [...table.columns, { name: ROW_ID, type: 'integer' as const, required: true }];
  return { ...table, columns, primaryKey: [ROW_ID], generates: 'identity' };
}
