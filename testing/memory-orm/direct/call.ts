/** A stateless ORM. A call writes its rows at once, one by one in the caller's order, and nothing cascades. */
import type { DirectRow, DirectWorkerStep } from '../../../adapters/worker/protocol.js';
import { VERSION } from '../../../scenario/layout.js';
import type { StoredRow } from '../../../scenario/storage/schema.js';
import { matches, nulls, pick } from '../database/writes.js';
import { OrmError } from '../errors.js';
import type { Fault } from '../faults.js';
import type { Key } from '../keys.js';
import { type Field, fieldOf } from '../model.js';
import { fieldCells, type KeyOf, linkCells, memberInserts, suppliedCells } from './cells.js';
import type { EntityRows } from './rows.js';

type Upsert = Extract<DirectWorkerStep, { op: 'upsert' }>;

export class DirectCall {
  /** Of the rows that this call has inserted or upserted so far. */
  private readonly keys = new Map<string, Key>();

  constructor(
    private readonly table: EntityRows,
    private readonly fault: Fault | undefined,
  ) {}

  /** Returns the keys of an insert or an upsert, in the order of its rows. */
  run(step: DirectWorkerStep): Key[] {
    const { table, fault } = this;
    switch (step.op) {
      case 'insert':
        this.insert(step.rows);
        break;
      case 'update':
        for (const row of step.rows) this.update(this.keyOf(row), this.changes(row), step.stale);
        break;
      case 'upsert':
        for (const row of step.rows) this.upsert(row, step);
        break;
      case 'delete':
        for (const row of fault === 'delete-takes-first-row' ? step.rows.slice(0, 1) : step.rows)
          table.delete(this.keyOf(row));
        break;
    }
    const keys = [...this.keys.values()];
    return fault === 'returned-keys-reversed' && step.op === 'insert' ? keys.reverse() : keys;
  }

  private readonly keyOf: KeyOf = ({ object, key }) => {
    const known = this.keys.get(object) ?? key;
    if (known === null) throw new OrmError('IllegalStateException', `${object} has no key yet`);
    return [known].flat();
  };

  private insert(rows: DirectRow[], hooked: StoredRow = {}): void {
    const { table } = this;
    let firstColumns: string[] | undefined;
    for (const row of rows) {
      const cells = this.cells(row, ({ insertable }) => insertable !== false);
      firstColumns ??= Object.keys(cells);
      const written = this.fault === 'columns-from-first-row' ? pick(cells, firstColumns) : cells;
      this.keys.set(
        row.object,
        table.insert(row.object, row.key === null ? null : [row.key].flat(), {
          ...written,
          ...suppliedCells(table.type, 'insert'),
          ...hooked,
        }),
      );
    }
    for (const row of rows)
      for (const write of memberInserts(table.type, row, this.keyOf(row), this.keyOf)) table.send(write);
  }

  /** The caller passes the row's version, or with `isStale` the one before it. */
  private update(key: Key, cells: StoredRow, isStale = false): void {
    const { table } = this;
    if (isStale && this.fault !== 'stale-version-accepted')
      throw new OrmError('OptimisticLockException', `${table.type.name} #${key} has a later version`);
    const version = table.type.version ? { [VERSION]: Number(table.read(key)?.[VERSION]) + 1 } : undefined;
    table.update(key, { ...cells, ...suppliedCells(table.type, 'update'), ...version });
  }

  private upsert(row: DirectRow, { on, keep, where = {}, stale }: Upsert): void {
    const { table, fault } = this;
    const key = on ? this.keyBy(fieldOf(table.type, on), row) : this.keyOf(row);
    const stored = key && table.read(key);
    const hooked = suppliedCells(table.type, 'upsert');
    if (!key || !stored) {
      this.insert([row], hooked);
      return;
    }
    this.keys.set(row.object, key);
    const condition = this.cells({ ...row, values: where, links: {} }, () => true);
    if (!matches(stored, condition) && fault !== 'upsert-ignores-condition') return;
    if (keep && fault !== 'keeping-upsert-overwrites') return;
    const unnamed = fault === 'upsert-nulls-unnamed' ? table.type.fields.map(({ column }) => column) : [];
    const cells = fault === 'upsert-writes-closed-field' ? this.cells(row, () => true) : this.changes(row);
    this.update(key, { ...nulls(unnamed), ...cells, ...hooked }, stale);
  }

  private keyBy(unique: Field, row: DirectRow): Key | null {
    const cells = fieldCells(this.table.type, row, (field) => field === unique, this.fault);
    return this.table.keyWhere(unique.table, cells);
  }

  private changes(row: DirectRow): StoredRow {
    return this.cells(row, ({ updatable }) => updatable !== false);
  }

  private cells(row: DirectRow, isOpen: (field: Field) => boolean): StoredRow {
    const { type } = this.table;
    return { ...fieldCells(type, row, isOpen, this.fault), ...linkCells(type, row, this.keyOf) };
  }
}
