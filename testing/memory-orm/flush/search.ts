/**
 * A search through all orders of small writes, for the flushes that defeat the planner's greedy choices. Under
 * ON DELETE CASCADE, a deferred key or a composite unique constraint, an early write can close the only way.
 */
import type { StoredRow, StoredRows } from '../../../scenario/storage/schema.js';
import { attempt, cascadeFrom, isNull, pointsInto, refusalOf, without } from '../database/constraints.js';
import { type Slot, type Table, tableNamed } from '../database/tables.js';
import { applied, matches, nulls, pick, select, type Write } from '../database/writes.js';
import { isProvisional } from '../keys.js';

// Proving that no order exists takes exponential time, and most flushes that come here have none.
const MOST_STATES = 2000;

interface State {
  rows: StoredRows;
  inserts: Write[];
  path: Write[];
}

/** The rows with all inserts and updates made, and those among them that the deletes then take. */
export function intentOf(
  tables: Table[],
  rows: StoredRows,
  writes: Write[],
): { wanted: StoredRows; gone: Set<StoredRow> } {
  const wanted = writes.filter(({ kind }) => kind !== 'delete').reduce(applied, rows);
  const deleted = writes.flatMap((write) =>
    write.kind === 'delete' ? select(wanted, write.table, write.where) : [],
  );
  return { wanted, gone: cascadeFrom(tables, wanted, deleted) };
}

/** The foreign keys of a write that hold a key which the database has yet to generate. */
export function awaitingKeys(tables: Table[], rows: StoredRows, write: Write): Slot[] {
  if (write.kind === 'delete') return [];
  const isGenerated = (part: number): boolean =>
    tables.some(
      ({ name, generates, primaryKey: [key = ''] }) =>
        generates === 'identity' && select(rows, name, { [key]: part }).length > 0,
    );
  const awaits = (column: string): boolean => {
    const part = write.values[column];
    return isProvisional(part) && !isGenerated(part);
  };
  return tableNamed(tables, write.table).slots.filter((slot) => slot.reference && slot.columns.some(awaits));
}

export function searchOrder(tables: Table[], rows: StoredRows, writes: Write[]): Write[] | undefined {
  const { wanted, gone } = intentOf(tables, rows, writes);
  const final = without(tables, wanted, gone);
  if (!mayDefeatGreed(tables, wanted, gone) || refusalOf(tables, final, 'statement')) return undefined;

  const goal = signature(tables, final);
  const deletes = writes.filter(({ kind }) => kind === 'delete');
  const stack: State[] = [{ rows, inserts: writes.filter(({ kind }) => kind === 'insert'), path: [] }];
  const seen = new Set<string>();
  for (let state = stack.pop(); state && seen.size < MOST_STATES; state = stack.pop()) {
    const { rows: now } = state;
    const reached = signature(tables, now);
    if (state.inserts.length === 0 && reached === goal) return state.path;
    const id = `${state.inserts.map((write) => writes.indexOf(write))}${reached}`;
    if (seen.has(id)) continue;
    seen.add(id);
    const updates = tables.flatMap((table) =>
      select(now, table.name).flatMap((row) => updatesOf(table, row, wanted, gone)),
    );
    for (const move of [
      ...updates.filter(isParking),
      ...updates.filter((write) => !isParking(write)),
      ...state.inserts,
      ...deletes,
    ]) {
      const write = bare(tables, move);
      if (awaitingKeys(tables, now, write).length > 0) continue;
      const next = attempt(tables, now, write).rows;
      if (!next || losesLastingRow(tables, now, next, final)) continue;
      const inserts = state.inserts.filter((other) => other !== move);
      stack.push({ rows: next, inserts, path: [...state.path, write] });
    }
  }
  return undefined;
}

function mayDefeatGreed(tables: Table[], wanted: StoredRows, gone: Set<StoredRow>): boolean {
  const losesRows = (table: string): boolean => select(wanted, table).some((row) => gone.has(row));
  return tables.some(
    ({ references, unique }) =>
      unique.some(({ columns }) => columns.length > 1) ||
      references.some(
        ({ table, onDelete, deferred }) => (deferred || onDelete === 'cascade') && losesRows(table),
      ),
  );
}

function canWait({ required, unique, reference }: Slot): boolean {
  return !required && (unique || reference !== undefined);
}

function isParking(write: Write): boolean {
  return write.kind === 'update' && Object.values(write.values).every((value) => value === null);
}

/** An insert leaves out whatever a later update can write. */
function bare(tables: Table[], write: Write): Write {
  if (write.kind !== 'insert') return write;
  const waiting = tableNamed(tables, write.table).slots.filter(canWait);
  return { ...write, values: { ...write.values, ...nulls(waiting.flatMap(({ columns }) => columns)) } };
}

function updatesOf(table: Table, row: StoredRow, wanted: StoredRows, gone: Set<StoredRow>): Write[] {
  const where = pick(row, table.primaryKey);
  const [target = row] = select(wanted, table.name, where);
  const set = (values: StoredRow): Write => ({ kind: 'update', table: table.name, where, values });
  const differs = ({ columns }: { columns: string[] }): boolean =>
    !matches(pick(row, columns), pick(target, columns));
  const isUnsettled = (slot: Slot): boolean =>
    differs(slot) ||
    gone.has(target) ||
    pointsInto(gone, wanted, row, slot.reference) ||
    table.unique.some((key) => differs(key) && slot.columns.some((column) => key.columns.includes(column)));

  const parked = table.slots.filter(
    (slot) => canWait(slot) && !isNull(row, slot.columns) && isUnsettled(slot),
  );
  const steps = table.slots.filter(differs).map(({ columns }) => columns);
  // Each half of a composite unique value may be taken, where the whole is free.
  if (steps.length > 1) steps.push(steps.flat());
  return [
    ...parked.map(({ columns }) => set(nulls(columns))),
    ...steps.map((columns) => set(pick(target, columns))),
  ];
}

function losesLastingRow(tables: Table[], before: StoredRows, after: StoredRows, final: StoredRows): boolean {
  return tables.some(({ name, primaryKey }) =>
    select(final, name).some((row) => {
      const where = pick(row, primaryKey);
      return select(after, name, where).length < select(before, name, where).length;
    }),
  );
}

function signature(tables: Table[], rows: StoredRows): string {
  const lines = ({ name, columns }: Table): string[] =>
    select(rows, name).map((row) => JSON.stringify(columns.map((column) => row[column.name] ?? null)));
  return JSON.stringify(tables.map((table) => lines(table).sort()));
}
