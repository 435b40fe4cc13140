/** Puts the writes of a flush in order and sends them, one at a time. */
import { POSITION } from '../../../scenario/layout.js';
import type { StoredRow } from '../../../scenario/storage/schema.js';
import type { Context } from '../context.js';
import { tableNamed } from '../database/tables.js';
import { matches, nulls, pick, select, sqlOf, type Write } from '../database/writes.js';
import { isProvisional } from '../keys.js';
import { isMark, withHeirsMarked } from './heirs.js';
import { Planner } from './planner.js';

/** Returns the generated keys, by the provisional keys that they replace. */
export function sendWrites(context: Context, writes: Write[], sql: string[]): Map<number, number> {
  const { engine, fault } = context;
  const generated = new Map<number, number>();
  const work = withHeirsMarked({
    tables: engine.tables,
    rows: engine.rows,
    writes: fault === 'batch-nulls-other-columns' ? writes.map(withColumnsOfFirst) : writes,
  });
  let { rows } = work;
  for (const phase of phasesOf(context, work.writes)) {
    const planner = new Planner(work.tables, rows, phase, fault);
    for (const write of planner.plan()) sendPlanned(context, withRealKeys(write, generated), generated, sql);
    rows = planner.rows;
  }
  return generated;
}

function withColumnsOfFirst(write: Write, _: number, writes: Write[]): Write {
  const first = writes.find(({ kind, table }) => kind === write.kind && table === write.table);
  if (write.kind !== 'update' || first?.kind !== 'update') return write;
  return { ...write, values: { ...nulls(Object.keys(first.values)), ...write.values } };
}

export function send({ engine }: Context, write: Write, sql: string[]): StoredRow | undefined {
  sql.push(sqlOf(write));
  return engine.execute(write);
}

function sendPlanned(context: Context, write: Write, generated: Map<number, number>, sql: string[]): void {
  const { tables, rows } = context.engine;
  if (
    write.kind === 'update' &&
    context.fault !== 'values-compared-by-identity' &&
    select(rows, write.table, write.where).every((row) => matches(row, write.values))
  ) {
    return;
  }
  const {
    generates,
    primaryKey: [column = ''],
  } = tableNamed(tables, write.table);
  if (write.kind === 'insert' && generates === 'identity') {
    const { [column]: provisional, ...values } = write.values;
    if (isProvisional(provisional)) {
      const key = Number(send(context, { ...write, values }, sql)?.[column]);
      generated.set(provisional, key);
      replacePlaceholders(context, provisional, key, sql);
      return;
    }
  }
  send(context, widened(context, write), sql);
}

function replacePlaceholders(context: Context, provisional: number, key: number, sql: string[]): void {
  for (const { name: table, primaryKey } of context.engine.tables) {
    for (const row of select(context.engine.rows, table)) {
      const columns = Object.keys(row).filter((column) => row[column] === provisional);
      if (columns.length === 0) continue;
      const values = Object.fromEntries(columns.map((column) => [column, key]));
      send(context, { kind: 'update', table, where: pick(row, primaryKey), values }, sql);
    }
  }
}

function withRealKeys(write: Write, generated: Map<number, number>): Write {
  const real = (row: StoredRow): StoredRow =>
    Object.fromEntries(
      Object.entries(row)
        .filter(([column]) => !isMark(column))
        .map(([column, value]) => [column, isProvisional(value) ? (generated.get(value) ?? value) : value]),
    );
  switch (write.kind) {
    case 'insert':
      return { ...write, values: real(write.values) };
    case 'update':
      return { ...write, where: real(write.where), values: real(write.values) };
    case 'delete':
      return { ...write, where: real(write.where) };
  }
}

/** The correct ORM plans all writes together. A fixed order is a list of phases that are planned apart. */
function phasesOf({ model, fault }: Context, writes: Write[]): Write[][] {
  const inserts = writes.filter(({ kind, table }) => kind === 'insert' && model.isEntityTable(table));
  const deletes = writes.filter(({ kind, table }) => kind === 'delete' && model.isEntityTable(table));
  const except = (some: Write[]): Write[] => writes.filter((write) => !some.includes(write));
  const oneByOne = (some: Write[]): Write[][] => some.map((write) => [write]);
  switch (fault) {
    case 'inserts-unsorted':
      return [...oneByOne(inserts), except(inserts)];
    case 'ordered-inserts-ignore-keys':
      return [
        ...oneByOne(inserts.toSorted((one, other) => one.table.localeCompare(other.table))),
        except(inserts),
      ];
    case 'deletes-unsorted':
      return [except(deletes), ...oneByOne(deletes)];
    case 'deletes-last':
      return [except(deletes), deletes];
    case 'deletes-first': {
      const withLinks = writes.filter(({ kind }) => kind === 'delete');
      return [withLinks, except(withLinks)];
    }
    default:
      return [writes];
  }
}

function widened({ engine, model, fault }: Context, write: Write): Write {
  if (write.kind === 'insert') return write;
  if (fault === 'update-hits-every-row' && write.kind === 'update') return { ...write, where: {} };
  const { primaryKey, references } = tableNamed(engine.tables, write.table);
  if (model.isEntityTable(write.table)) {
    if (fault !== 'composite-key-matches-first-part') return write;
    return { ...write, where: pick(write.where, primaryKey.slice(0, 1)) };
  }
  const [, member] = references;
  if (fault !== 'unlink-hits-every-owner' || !member || POSITION in write.where) return write;
  return { ...write, where: pick(write.where, member.columns) };
}
