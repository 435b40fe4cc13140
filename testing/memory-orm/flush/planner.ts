/**
 * Orders the writes of a flush by trying them on a copy of the rows. It sends any write that can go whole;
 * failing that, the part of one that can; failing that, it nulls a column that may be in the way.
 */
import type { StoredRow, StoredRows } from '../../../scenario/storage/schema.js';
import {
  attempt,
  cascadeFrom,
  FOREIGN_KEY_FAILED,
  isNull,
  pointsInto,
  targetOf,
} from '../database/constraints.js';
import { isWrittenBy, type Slot, type Table, tableNamed } from '../database/tables.js';
import { cellsOf, matches, nulls, pick, select, type Write } from '../database/writes.js';
import type { Fault } from '../faults.js';
import { awaitingKeys, intentOf, searchOrder } from './search.js';

type ValueWrite = Exclude<Write, { kind: 'delete' }>;

interface Cell {
  table: Table;
  row: StoredRow;
  slot: Slot;
}

export class Planner {
  private planned: Write[] = [];
  private readonly start: StoredRows;
  private pending: Write[];
  /** The rows that will be gone at the end, by a delete or by the database's cascade. */
  private readonly doomed: Set<string>;
  /** The last resort: a deferred key that cannot be null holds a provisional key until the real one is known. */
  private usesPlaceholders = false;

  constructor(
    private readonly tables: Table[],
    public rows: StoredRows,
    private readonly writes: Write[],
    private readonly fault: Fault | undefined,
  ) {
    const { wanted, gone } = intentOf(tables, rows, writes);
    this.start = rows;
    this.doomed = new Set(this.identities(wanted, gone));
    // A doomed row may need a unique value for a while that a lasting row needs for good.
    const early = (write: Write): boolean => write.kind !== 'delete' && this.doomed.has(this.subject(write));
    this.pending = sortedFirst(writes, early).map((write) => this.withoutVainLinks(write, wanted, gone));
  }

  /** Where no order works, the plan ends with the blocked writes, so that the database names the cause. */
  plan(): Write[] {
    this.advance();
    this.usesPlaceholders = true;
    this.advance();
    if (this.pending.length === 0) return this.planned;
    const found = this.fault?.endsWith('-unbroken')
      ? undefined
      : searchOrder(this.tables, this.start, this.writes);
    if (found) {
      this.rows = this.start;
      this.planned = [];
      for (const write of found) this.send(write);
      return this.planned;
    }
    // A missing target is often only the consequence of another blocked write.
    const isCause = (write: Write): boolean =>
      (attempt(this.tables, this.rows, write).refusal ?? FOREIGN_KEY_FAILED) !== FOREIGN_KEY_FAILED;
    return [...this.planned, ...sortedFirst(this.pending, isCause)];
  }

  private advance(): void {
    while (this.pending.length > 0) {
      if (!this.sendWhole() && !this.sendPart() && !this.clearTheWay()) break;
    }
  }

  private sendWhole(): boolean {
    const write = this.pending.find((candidate) => this.isReady(candidate));
    if (write) this.send(write, write);
    return write !== undefined;
  }

  private sendPart(): boolean {
    for (const write of this.pending) {
      if (write.kind === 'delete') continue;
      if (write.kind === 'insert' && this.fault === 'insert-cycle-unbroken') continue;
      const part = this.readyPart(write);
      if (!part) continue;
      const values = Object.fromEntries(
        Object.entries(write.values).filter(([name]) => !(name in part.values)),
      );
      const where =
        write.kind === 'insert' ? pick(write.values, this.table(write.table).primaryKey) : write.where;
      this.send(part, write);
      if (write.kind === 'insert' && this.fault === 'deferred-column-forgotten') return true;
      this.pending.unshift({ kind: 'update', table: write.table, where, values });
      return true;
    }
    return false;
  }

  private readyPart(write: ValueWrite): ValueWrite | undefined {
    const slots = this.table(write.table).slots.filter((slot) => isWrittenBy(write.values, slot));
    const widened = (part: ValueWrite, { columns }: Slot): ValueWrite => ({
      ...part,
      values: { ...part.values, ...pick(write.values, columns) },
    });
    const essential = slots.filter(({ required }) => required && write.kind === 'insert');
    let part = essential.reduce(widened, { ...write, values: {} });
    if (!this.isReady(part)) return undefined;
    for (const slot of slots) {
      const wider = widened(part, slot);
      if (this.isReady(wider)) part = wider;
    }
    const mayUnblock = slots.some(
      (slot) => (slot.unique || slot.reference) && isWrittenBy(part.values, slot),
    );
    return write.kind === 'insert' || mayUnblock ? part : undefined;
  }

  private clearTheWay(): boolean {
    const obstacles = this.cells().filter((cell) => this.mayBlock(cell) && this.mayBeNulled(cell));
    // A cascading key goes last: it may be the only way to delete a cycle in one statement.
    const [cell] = sortedFirst(obstacles, ({ slot }) => slot.reference?.onDelete !== 'cascade');
    if (!cell) return false;
    const where = pick(cell.row, cell.table.primaryKey);
    this.send({ kind: 'update', table: cell.table.name, where, values: nulls(cell.slot.columns) });
    return true;
  }

  private mayBlock(cell: Cell): boolean {
    if (cell.slot.required || isNull(cell.row, cell.slot.columns)) return false;
    if (cell.slot.unique && this.fault !== 'unique-swap-unbroken') return true;
    return this.pointsAtDoomed(cell) && this.fault !== 'delete-cycle-unbroken';
  }

  private mayBeNulled(cell: Cell): boolean {
    const { table, row, slot } = cell;
    if (this.willChange(cell)) return true;
    if (!this.doomed.has(identity(table, row))) return false;
    const leadsToItsEnd = slot.reference?.onDelete === 'cascade' && this.pointsAtDoomed(cell);
    return !leadsToItsEnd || this.pendingOn(table, row).some(({ kind }) => kind === 'delete');
  }

  private isReady(write: Write): boolean {
    const { primaryKey } = this.table(write.table);
    const takesPlaceholder = ({ reference, required, columns }: Slot): boolean =>
      this.usesPlaceholders &&
      required &&
      reference?.deferred === true &&
      !columns.some((column) => primaryKey.includes(column));
    if (!awaitingKeys(this.tables, this.rows, write).every(takesPlaceholder)) return false;
    if (write.kind === 'delete' && !this.isHarmless(write.table, write.where)) return false;
    return attempt(this.tables, this.rows, write).rows !== undefined;
  }

  /** The database accepts a delete whose ON DELETE actions come too early, so the plan has to look itself. */
  private isHarmless(table: string, where: StoredRow): boolean {
    const gone = cascadeFrom(this.tables, this.rows, select(this.rows, table, where));
    const victims = this.identities(this.rows, gone);
    if (victims.some((victim) => !this.doomed.has(victim))) return false;
    const awaitsRepointing = (cell: Cell): boolean =>
      !gone.has(cell.row) &&
      pointsInto(gone, this.rows, cell.row, cell.slot.reference) &&
      this.willChange(cell);
    const needsVictim = (write: Write): boolean =>
      write.kind !== 'delete' &&
      !victims.includes(this.subject(write)) &&
      this.table(write.table).references.some((key) => pointsInto(gone, this.rows, cellsOf(write), key));
    return !this.cells().some(awaitsRepointing) && !this.pending.some(needsVictim);
  }

  /** A key that ON DELETE SET NULL would null again is written as null, so that no delete waits for it. */
  private withoutVainLinks(write: Write, wanted: StoredRows, gone: Set<StoredRow>): Write {
    if (write.kind === 'delete') return write;
    const vain = this.table(write.table).slots.filter(
      ({ reference, required }) =>
        reference?.onDelete === 'set-null' && !required && pointsInto(gone, wanted, write.values, reference),
    );
    return { ...write, values: { ...write.values, ...nulls(vain.flatMap(({ columns }) => columns)) } };
  }

  private send(write: Write, settled?: Write): void {
    // A write to a row that a cascade has taken would hit the row that now has its key.
    if (write.kind === 'insert' || select(this.rows, write.table, write.where).length > 0)
      this.planned.push(write);
    this.rows = attempt(this.tables, this.rows, write).rows ?? this.rows;
    this.pending = this.pending.filter((other) => other !== settled);
  }

  private willChange({ table, row, slot }: Cell): boolean {
    return this.pendingOn(table, row).some(
      (write) => write.kind === 'update' && isWrittenBy(write.values, slot),
    );
  }

  private pointsAtDoomed({ row, slot: { reference } }: Cell): boolean {
    const target = reference && targetOf(this.rows, row, reference);
    if (!reference || !target) return false;
    return this.doomed.has(identity(this.table(reference.table), target));
  }

  private pendingOn(table: Table, row: StoredRow): Write[] {
    return this.pending.filter(
      (write) => write.kind !== 'insert' && write.table === table.name && matches(row, write.where),
    );
  }

  private cells(): Cell[] {
    return this.tables.flatMap((table) =>
      select(this.rows, table.name).flatMap((row) => table.slots.map((slot) => ({ table, row, slot }))),
    );
  }

  private identities(rows: StoredRows, chosen: Set<StoredRow>): string[] {
    return this.tables.flatMap((table) =>
      (rows[table.name] ?? []).filter((row) => chosen.has(row)).map((row) => identity(table, row)),
    );
  }

  private subject(write: Write): string {
    return identity(this.table(write.table), write.kind === 'insert' ? write.values : write.where);
  }

  private table(name: string): Table {
    return tableNamed(this.tables, name);
  }
}

function identity(table: Table, row: StoredRow): string {
  return [table.name, ...table.primaryKey.map((column) => row[column])].join('#');
}

function sortedFirst<T>(items: T[], isFirst: (item: T) => boolean): T[] {
  return [...items.filter(isFirst), ...items.filter((item) => !isFirst(item))];
}
