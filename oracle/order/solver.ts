/**
 * The statement-order solver: is there an order of single-row writes that takes the tables from one state to
 * another, with every constraint checked after each write?
 *
 * No write towards the end state can block another, since that state is legal, so a greedy search is complete.
 * When it is stuck, it may leave a nullable column null for a while. It never invents a temporary value.
 */

import type { Row, Rows } from '../../scenario/storage/rows.js';
import type { Column, Table, Unique } from '../../scenario/storage/tables.js';
import type { Write } from '../verdict.js';
import { changesOf } from './situations.js';

interface RowState {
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
  const states = changesOf(tables, before, after).map(({ table, name, before: now, after: goal }) => ({
    table,
    name,
    now,
    goal,
    vanishes: vanishing.has(name),
  }));
  return new Solver(states).solve();
}

class Solver {
  constructor(private readonly states: RowState[]) {}

  solve(): Write[] | undefined {
    const writes: Write[] = [];
    for (let write = this.next(); write; write = this.next()) writes.push(write);
    const done = this.states.every(
      ({ now, goal, table }) =>
        !now === !goal && table.columns.every(({ name }) => now?.[name] === goal?.[name]),
    );
    return done ? writes : undefined;
  }

  private next(): Write | undefined {
    const moves = [
      (state: RowState) => this.insert(state, false),
      (state: RowState) => this.update(state),
      (state: RowState) => this.delete(state),
      (state: RowState) => this.makeWay(state),
      (state: RowState) => this.insert(state, true),
    ];
    for (const move of moves) {
      for (const state of this.states) {
        const write = move(state);
        if (write) return write;
      }
    }
    return undefined;
  }

  private insert(state: RowState, partly: boolean): Write | undefined {
    if (state.now || !state.goal) return undefined;
    const blocked = this.blocked(state, state.table.columns);
    if (blocked.some((column) => column.required || !partly)) return undefined;
    state.now = { ...state.goal, ...Object.fromEntries(blocked.map(({ name }) => [name, null])) };
    return { ...writeOf('insert', state, state.now), ...(blocked.length > 0 && { detour: true }) };
  }

  private update(state: RowState): Write | undefined {
    const { now, goal } = state;
    if (!now || !goal) return undefined;
    const differing = state.table.columns.filter(
      (column) => now[column.name] !== goal[column.name] && !this.nullsItself(state, column),
    );
    const blocked = this.blocked(state, differing);
    const columns = differing.filter((column) => !blocked.includes(column));
    if (columns.length === 0) return undefined;
    const values = Object.fromEntries(columns.map(({ name }) => [name, goal[name] ?? null]));
    state.now = { ...now, ...values };
    return writeOf('update', state, values);
  }

  private delete(state: RowState): Write | undefined {
    if (!state.now || state.goal || state.vanishes) return undefined;
    const doomed = new Set([state]);
    const nulled: [RowState, Column][] = [];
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
    return writeOf('delete', state, {});
  }

  /** Nulls a column whose value must go anyway, and which holds up a delete or another row's unique value. */
  private makeWay(state: RowState): Write | undefined {
    const { now, goal } = state;
    if (!now || state.vanishes) return undefined;
    const column = state.table.columns.find((column) => {
      const value = now[column.name] ?? null;
      if (column.required || value === null || value === goal?.[column.name]) return false;
      const wanted = state.table.unique.some(
        (unique) =>
          unique.columns.includes(column.name) && this.rivals(state, now, unique, (other) => other.goal),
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
    state.now = { ...now, [column.name]: null };
    return { ...writeOf('update', state, { [column.name]: null }), detour: true };
  }

  /** Those of the columns that cannot take their final values now. */
  private blocked(state: RowState, columns: Column[]): Column[] {
    let free = columns.filter((column) => this.hasTarget(state, column));
    for (;;) {
      const row = {
        ...state.now,
        ...Object.fromEntries(free.map(({ name }) => [name, state.goal?.[name] ?? null])),
      };
      const broken = state.table.unique.find((unique) =>
        this.rivals(state, row, unique, (other) => other.now),
      );
      const involved = free.filter(({ name }) => broken?.columns.includes(name));
      if (involved.length === 0) return columns.filter((column) => !free.includes(column));
      // An insert may leave out a nullable column, and so step around the constraint.
      const spared = !state.now && involved.find(({ required }) => !required);
      free = free.filter((column) => (spared ? column !== spared : !involved.includes(column)));
    }
  }

  private hasTarget(state: RowState, column: Column): boolean {
    const target = this.target(column, state.goal?.[column.name] ?? null);
    // A row can point at itself or ahead only if the key is known before the insert.
    return (
      !target ||
      !!target.now ||
      (!target.table.generated && (target === state || !!column.references?.deferred))
    );
  }

  /** Whether another row has the same values as `row` under a constraint that is checked at once. */
  private rivals(
    state: RowState,
    row: Row,
    { columns, deferred }: Unique,
    rowOf: (other: RowState) => Row | undefined,
  ): boolean {
    if (deferred || columns.some((name) => (row[name] ?? null) === null)) return false;
    return this.states.some(
      (other) =>
        other !== state &&
        other.table === state.table &&
        columns.every((name) => rowOf(other)?.[name] === row[name]),
    );
  }

  private nullsItself(state: RowState, column: Column): boolean {
    if (column.references?.onDelete !== 'set-null' || state.goal?.[column.name] !== null) return false;
    return !this.target(column, state.now?.[column.name] ?? null)?.goal;
  }

  private target(column: Column, value: string | null): RowState | undefined {
    return this.states.find((state) => state.table.name === column.references?.table && state.name === value);
  }

  private referrers(target: RowState): [RowState, Column][] {
    return this.states.flatMap((state) =>
      state.table.columns
        .filter(
          ({ name, references }) =>
            references?.table === target.table.name && state.now?.[name] === target.name,
        )
        .map((column): [RowState, Column] => [state, column]),
    );
  }
}

function writeOf(op: Write['op'], { table, name }: RowState, values: Row): Write {
  return { op, table: table.name, row: name, values };
}
