import type { Contents, RowWrite } from '../../../adapters/databases/database.js';
import {
  FIRST_GENERATED_KEY,
  type Schema,
  type StoredRow,
  type StoredRows,
} from '../../../scenario/storage/schema.js';
import { GENERATED_SUFFIX } from '../../../scenario/supplied.js';
import { DatabaseError } from '../errors.js';
import { attempt, refusalOf } from './constraints.js';
import { ROW_ID, resolveTables, type Table, tableNamed } from './tables.js';
import { matches, pick, select, type Write } from './writes.js';

/** One database. Its first write after a commit or rollback begins a transaction. */
export class Engine {
  tables: Table[] = [];
  private sequences: string[] = [];
  private committed: Contents = { rows: {}, writes: [] };
  private working = this.committed;
  private savepoints: Contents[] = [];
  /** No rollback resets them, or an object whose row is gone would come to stand for another row. */
  private readonly counters = new Map<string, number>();

  /** As the open transaction sees them. */
  get rows(): StoredRows {
    return this.working.rows;
  }

  define(schema: Schema): void {
    this.tables = resolveTables(schema.tables);
    this.sequences = schema.sequences;
    this.fill({});
  }

  fill(rows: StoredRows): void {
    this.counters.clear();
    this.working = { rows: {}, writes: [] };
    const filled = this.tables.map((table) => [
      table.name,
      select(rows, table.name).map((row) => this.completed(table, row)),
    ]);
    this.committed = { rows: Object.fromEntries(filled), writes: [] };
    this.rollback();
  }

  contents(): Contents {
    const shown = this.tables.map(({ name }) => [
      name,
      select(this.committed.rows, name).map(({ [ROW_ID]: _hidden, ...row }) => row),
    ]);
    return { rows: Object.fromEntries(shown), writes: structuredClone(this.committed.writes) };
  }

  /** Returns the row of an insert, with any key that the database chose. */
  execute(write: Write): StoredRow | undefined {
    const table = tableNamed(this.tables, write.table);
    const whole = write.kind === 'insert' ? { ...write, values: this.completed(table, write.values) } : write;
    const { rows: written, refusal } = attempt(this.tables, this.rows, whole);
    if (!written) throw new DatabaseError(refusal);
    const rows = { ...written, [table.name]: select(written, table.name).map((row) => computed(table, row)) };
    const audited = [table, ...this.tables.filter((other) => other !== table)];
    const writes = audited.flatMap(({ name }) => audit(name, select(this.rows, name), select(rows, name)));
    this.working = { rows, writes: [...this.working.writes, ...writes] };
    return whole.kind === 'insert' ? whole.values : undefined;
  }

  nextValue(sequence: string): number {
    if (!this.sequences.includes(sequence)) throw new DatabaseError(`no such sequence: ${sequence}`);
    return this.count(`sequence ${sequence}`);
  }

  /** Counted and not random, so that a case always plays the same. */
  nextUuid(): string {
    return `ffffffff-0000-4000-8000-${String(this.count('uuid')).padStart(12, '0')}`;
  }

  commit(): void {
    const refusal = refusalOf(this.tables, this.rows, 'commit');
    if (refusal) throw new DatabaseError(refusal);
    this.committed = this.working;
    this.savepoints = [];
  }

  rollback(): void {
    this.working = this.committed;
    this.savepoints = [];
  }

  savepoint(): void {
    this.savepoints.push(this.working);
  }

  releaseSavepoint(): void {
    this.savepoints.pop();
  }

  rollbackToSavepoint(): void {
    this.working = this.savepoints.pop() ?? this.committed;
  }

  private completed(table: Table, given: StoredRow): StoredRow {
    const row = pick(
      given,
      table.columns.map(({ name }) => name),
    );
    for (const column of table.columns)
      if (!Object.hasOwn(given, column.name)) row[column.name] = column.default ?? null;
    const [key = ''] = table.primaryKey;
    if (table.generates === 'uuid') row[key] ??= this.nextUuid();
    if (table.generates === 'identity') {
      const taken = select(this.rows, table.name).map((other) => Number(other[key]));
      row[key] ??= this.count(`table ${table.name}`, taken);
    }
    return computed(table, row);
  }

  private count(counter: string, taken: number[] = []): number {
    const next = Math.max(this.counters.get(counter) ?? FIRST_GENERATED_KEY - 1, ...taken) + 1;
    this.counters.set(counter, next);
    return next;
  }
}

/** With its generated columns. A row that has them already stays the same object. */
function computed({ columns }: Table, row: StoredRow): StoredRow {
  const cells: StoredRow = {};
  for (const { name, generatedFrom } of columns)
    if (generatedFrom)
      cells[name] = row[generatedFrom] === null ? null : row[generatedFrom] + GENERATED_SUFFIX;
  return matches(row, cells) ? row : { ...row, ...cells };
}

/** Like row triggers, it sees ON DELETE actions, and updates that change nothing. */
function audit(table: string, before: StoredRow[], after: StoredRow[]): RowWrite[] {
  const inserts = Math.max(after.length - before.length, 0);
  const deletes = Math.max(before.length - after.length, 0);
  const updates = after.filter((row) => !before.includes(row)).length - inserts;
  const times = (op: RowWrite['op'], length: number): RowWrite[] =>
    Array.from({ length }, () => ({ op, table }));
  return [...times('insert', inserts), ...times('delete', deletes), ...times('update', updates)];
}
