/**
 * The statement-order solver: is there an order of single-row writes that takes the tables from one state to
 * another, with every constraint checked after each write?
 *
 * No write towards the end state can block another, since that state is legal, so a greedy search is complete.
 * When it is stuck, it may leave a nullable column null for a while. It never invents a temporary value.
 */
import { type Row, type Rows, rowName } from '../../scenario/storage/rows.js';
import type { Column, Table, Unique } from '../../scenario/storage/tables.js';
import type { Write } from '../verdict.js';

interface Entry {
  table: Table;
  name: string;
  now: Row | undefined;
  goal: Row | undefined;
  /** The database deletes it by a key cascade; the ORM cannot be asked to write it. */
  vanishes: boolean;
}

export function findOrder(
  tables: Table[],
  before: Rows,
  after: Rows,
  vanishing: Set<string>,
): Write[] | undefined {
  const entries = tables.flatMap((table) => {
    const find = (rows: Rows, name: string): Row | undefined =>
      rows[table.name]?.find((row) => rowName(table, row) === name);
    const rows = [...(before[table.name] ?? []), ...(after[table.name] ?? [])];
    return [...new Set(rows.map((row) => rowName(table, row)))].map(
      (name): Entry => ({
        table,
        name,
        now: find(before, name),
        goal: find(after, name),
        vanishes: vanishing.has(name),
      }),
    );
  });
  return new Solver(entries).solve();
}

class Solver {
  constructor(private readonly entries: Entry[]) {}

  solve(): Write[] | undefined {
    const writes: Write[] = [];
    for (let write = this.next(); write; write = this.next()) writes.push(write);
    const done = this.entries.every(
      ({ now, goal, table }) =>
        !now === !goal && table.columns.every(({ name }) => now?.[name] === goal?.[name]),
    );
    return done ? writes : undefined;
  }

  private next(): Write | undefined {
    const moves = [
      (entry: Entry) => this.insert(entry, false),
      (entry: Entry) => this.update(entry),
      (entry: Entry) => this.delete(entry),
      (entry: Entry) => this.makeWay(entry),
      (entry: Entry) => this.insert(entry, true),
    ];
    for (const move of moves) {
      for (const entry of this.entries) {
        const write = move(entry);
        if (write) return write;
      }
    }
    return undefined;
  }

  private insert(entry: Entry, partly: boolean): Write | undefined {
    if (entry.now || !entry.goal) return undefined;
    const blocked = this.blocked(entry, entry.table.columns);
    if (blocked.some((column) => column.required || !partly)) return undefined;
    entry.now = { ...entry.goal, ...Object.fromEntries(blocked.map(({ name }) => [name, null])) };
    return { ...writeOf('insert', entry, entry.now), ...(blocked.length > 0 && { detour: true }) };
  }

  private update(entry: Entry): Write | undefined {
    const { now, goal } = entry;
    if (!now || !goal) return undefined;
    const differing = entry.table.columns.filter(
      (column) => now[column.name] !== goal[column.name] && !this.nullsItself(entry, column),
    );
    const blocked = this.blocked(entry, differing);
    const columns = differing.filter((column) => !blocked.includes(column));
    if (columns.length === 0) return undefined;
    const values = Object.fromEntries(columns.map(({ name }) => [name, goal[name] ?? null]));
    entry.now = { ...now, ...values };
    return writeOf('update', entry, values);
  }

  private delete(entry: Entry): Write | undefined {
    if (!entry.now || entry.goal || entry.vanishes) return undefined;
    const doomed = new Set([entry]);
    const nulled: [Entry, Column][] = [];
    for (const target of doomed) {
      for (const [referrer, column] of this.referrers(target)) {
        // Databases differ on a key that blocks from within the rows being deleted, so every such key blocks.
        const action = column.references?.onDelete;
        if (action === 'no-action' && column.references?.deferred) continue;
        if (action === 'no-action' || (action === 'cascade' && referrer.goal)) return undefined;
        if (action === 'cascade') doomed.add(referrer);
        else nulled.push([referrer, column]);
      }
    }
    for (const [referrer, { name }] of nulled) referrer.now = { ...referrer.now, [name]: null };
    for (const target of doomed) target.now = undefined;
    return writeOf('delete', entry, {});
  }

  /** Nulls a column whose value must go anyway, and which holds up a delete or another row's unique value. */
  private makeWay(entry: Entry): Write | undefined {
    const { now, goal } = entry;
    if (!now || entry.vanishes) return undefined;
    const column = entry.table.columns.find((column) => {
      const value = now[column.name] ?? null;
      if (column.required || value === null || value === goal?.[column.name]) return false;
      const wanted = entry.table.unique.some(
        (unique) =>
          unique.columns.includes(column.name) && this.rivals(entry, now, unique, (other) => other.goal),
      );
      const target = this.target(column, value);
      return (
        wanted ||
        (target &&
          !target.goal &&
          column.references?.onDelete !== 'set-null' &&
          !(column.references?.deferred && column.references.onDelete === 'no-action'))
      );
    });
    if (!column) return undefined;
    entry.now = { ...now, [column.name]: null };
    return { ...writeOf('update', entry, { [column.name]: null }), detour: true };
  }

  /** Those of the columns that cannot take their final values now. */
  private blocked(entry: Entry, columns: Column[]): Column[] {
    let free = columns.filter((column) => this.hasTarget(entry, column));
    for (;;) {
      const row = {
        ...entry.now,
        ...Object.fromEntries(free.map(({ name }) => [name, entry.goal?.[name] ?? null])),
      };
      const broken = entry.table.unique.find((unique) =>
        this.rivals(entry, row, unique, (other) => other.now),
      );
      const involved = free.filter(({ name }) => broken?.columns.includes(name));
      if (involved.length === 0) return columns.filter((column) => !free.includes(column));
      // An insert may leave out a nullable column, and so step around the constraint.
      const spared = !entry.now && involved.find(({ required }) => !required);
      free = free.filter((column) => (spared ? column !== spared : !involved.includes(column)));
    }
  }

  private hasTarget(entry: Entry, column: Column): boolean {
    const target = this.target(column, entry.goal?.[column.name] ?? null);
    // A row can point at itself or ahead only if the key is known before the insert.
    return (
      !target ||
      !!target.now ||
      (!target.table.generated && (target === entry || !!column.references?.deferred))
    );
  }

  /** Whether another row has the same values as `row` under a constraint that is checked at once. */
  private rivals(
    entry: Entry,
    row: Row,
    { columns, deferred }: Unique,
    state: (other: Entry) => Row | undefined,
  ): boolean {
    if (deferred || columns.some((name) => (row[name] ?? null) === null)) return false;
    return this.entries.some(
      (other) =>
        other !== entry &&
        other.table === entry.table &&
        columns.every((name) => state(other)?.[name] === row[name]),
    );
  }

  private nullsItself(entry: Entry, column: Column): boolean {
    if (column.references?.onDelete !== 'set-null' || entry.goal?.[column.name] !== null) return false;
    return !this.target(column, entry.now?.[column.name] ?? null)?.goal;
  }

  private target(column: Column, value: string | null): Entry | undefined {
    return this.entries.find(
      (entry) => entry.table.name === column.references?.table && entry.name === value,
    );
  }

  private referrers(target: Entry): [Entry, Column][] {
    return this.entries.flatMap((entry) =>
      entry.table.columns
        .filter(
          ({ name, references }) =>
            references?.table === target.table.name && entry.now?.[name] === target.name,
        )
        .map((column): [Entry, Column] => [entry, column]),
    );
  }
}

function writeOf(op: Write['op'], { table, name }: Entry, values: Row): Write {
  return { op, table: table.name, row: name, values };
}
