/** The statements for one row of an entity, which under joined inheritance is spread over several tables. */
import { DISCRIMINATOR, LABEL, VERSION } from '../../../scenario/layout.js';
import type { StoredRow } from '../../../scenario/storage/schema.js';
import type { Engine } from '../database/engine.js';
import { tableNamed } from '../database/tables.js';
import { pick, select, sqlOf, type Write } from '../database/writes.js';
import { type Key, keyAs, keyIn } from '../keys.js';
import type { EntityType } from '../model.js';
import { rowOf } from '../operations/reads.js';

export class EntityRows {
  constructor(
    private readonly engine: Engine,
    readonly type: EntityType,
    private readonly sql: string[],
  ) {}

  /** The columns of all of its tables, joined. */
  read(key: Key): StoredRow | undefined {
    return rowOf(this.engine.rows, this.type, key);
  }

  /** The key of the row that has these cells in one table. */
  keyWhere(table: string, cells: StoredRow): Key | null {
    const [row] = select(this.engine.rows, table, cells);
    return row ? keyIn(row, this.type.keyColumns) : null;
  }

  /** Returns the key, which the sequence or the database chooses if none is given. */
  insert(label: string, given: Key | null, cells: StoredRow): Key {
    const { name, sequence, keyColumns, tables } = this.type;
    let key = given ?? (sequence === null ? null : [this.engine.nextValue(sequence)]);
    for (const table of tables) {
      const whole = { ...keyAs(keyColumns, key), [LABEL]: label, [DISCRIMINATOR]: name, [VERSION]: 1 };
      const row = this.send({ kind: 'insert', table, values: this.partIn(table, { ...whole, ...cells }) });
      key = keyIn(row ?? {}, keyColumns);
    }
    return key ?? [];
  }

  update(key: Key, cells: StoredRow): void {
    for (const table of this.type.tables) {
      const values = this.partIn(table, cells);
      if (Object.keys(values).length > 0)
        this.send({ kind: 'update', table, where: keyAs(this.type.keyColumns, key), values });
    }
  }

  /** With the link rows and values that it owns. */
  delete(key: Key): void {
    const { properties, collections, rootTable, keyColumns } = this.type;
    const erase = (table: string, columns: string[]): void =>
      void this.send({ kind: 'delete', table, where: keyAs(columns, key) });
    for (const { owning, join } of properties)
      if (owning && join.in === 'link') erase(join.table, join.holderColumns);
    for (const { table, ownerColumns } of collections) erase(table, ownerColumns);
    // The keys of the subtypes' tables cascade.
    erase(rootTable, keyColumns);
  }

  send(write: Write): StoredRow | undefined {
    this.sql.push(sqlOf(write));
    return this.engine.execute(write);
  }

  private partIn(table: string, cells: StoredRow): StoredRow {
    const names = tableNamed(this.engine.tables, table).columns.map(({ name }) => name);
    return pick(
      cells,
      names.filter((name) => Object.hasOwn(cells, name)),
    );
  }
}
