/** The schema in the form that the database and the planner work with. */
import { POSITION } from '../../../scenario/layout.js';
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
      targetColumns: tableNamed(tables, key.table).primaryKey,
    }));
    const slot = (columns: string[], reference?: Reference): Slot => ({
      columns,
      required: table.columns.some(({ name, required }) => required && columns.includes(name)),
      unique: table.unique.some((key) => !key.deferred && key.columns.some((name) => columns.includes(name))),
      reference,
    });
    const plain = table.columns.filter(({ name }) => !references.some((key) => key.columns.includes(name)));
    const slots = [
      ...plain.map(({ name }) => slot([name])),
      ...references.map((key) => slot(key.columns, key)),
    ];
    return { ...table, references, slots };
  });
}

export function tableNamed<T extends SchemaTable>(tables: T[], name: string): T {
  const table = tables.find((candidate) => candidate.name === name);
  if (!table) throw new DatabaseError(`no such table: ${name}`);
  return table;
}

export function isWrittenBy(values: StoredRow, { columns }: Slot | ForeignKey): boolean {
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
