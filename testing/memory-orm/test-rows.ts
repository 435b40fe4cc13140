/** For the tests beside it: stored rows as lines of text, in which a foreign key is its target's name. */
import { DISCRIMINATOR, LABEL, type Layout, POSITION, VERSION } from '../../scenario/layout.js';
import type { Schema, StoredRow, StoredRows } from '../../scenario/storage/schema.js';
import { targetOf } from './database/constraints.js';
import { type Reference, resolveTables, type Table, tableNamed } from './database/tables.js';
import { select } from './database/writes.js';
import { type Key, keyAs, keyIn } from './keys.js';
import { Model } from './model.js';

export function entityOf(name: string): string {
  return name.charAt(0).toUpperCase();
}

export class RowNotation {
  private readonly model: Model;
  private readonly tables: Table[];
  private readonly given: string[][];

  constructor(layout: Layout, schema: Schema, given: string[]) {
    this.model = new Model(layout);
    this.tables = resolveTables(schema.tables);
    this.given = given.map((line) => line.split(' '));
  }

  /** Null for a new object whose key the harness would not choose. */
  keyOf(name: string): Key | null {
    const { key, keyColumns, rootTable } = this.model.type(entityOf(name));
    const words = this.given.find(([first]) => first === name)?.slice(1);
    if (key === 'derived') return words ? keyIn(this.columns(rootTable, words), keyColumns) : null;
    return words || key === 'assigned' || key === 'composite' ? [...name.slice(1)].map(Number) : null;
  }

  rows(): StoredRows {
    const rows: StoredRows = {};
    for (const [name = '', ...words] of this.given) {
      const type = name.includes('_') ? undefined : this.model.type(entityOf(name));
      const own = type && {
        ...keyAs(type.keyColumns, this.keyOf(name)),
        [LABEL]: name,
        [DISCRIMINATOR]: type.name,
        [VERSION]: 1,
      };
      for (const table of type?.tables ?? [name]) {
        rows[table] = [...select(rows, table), { ...own, ...this.columns(table, words) }];
      }
    }
    return rows;
  }

  lines(rows: StoredRows): string[] {
    const nameOf = (row: StoredRow, key: Reference): string => {
      const target = targetOf(rows, row, key);
      const [base] = tableNamed(this.tables, key.table).references;
      if (!target) return '?';
      return LABEL in target || !base ? String(target[LABEL]) : nameOf(target, base);
    };
    return this.tables.flatMap((table) =>
      select(rows, table.name).map((row) => {
        const words = Object.entries(row).flatMap(([column, value]) => {
          const key = table.references.find(({ columns }) => columns.includes(column));
          if (value === null || column === LABEL) return [];
          if (key) return key.columns[0] === column ? [`${column}=${nameOf(row, key)}`] : [];
          return LABEL in row && table.primaryKey.includes(column) ? [] : [`${column}=${value}`];
        });
        return [row[LABEL] ?? table.name, ...words].join(' ');
      }),
    );
  }

  private columns(table: string, words: string[]): StoredRow {
    const parts = words.map((word) => {
      const [column = '', value = ''] = word.split('=');
      const key = tableNamed(this.tables, table).references.find(({ columns }) => columns[0] === column);
      if (key) return keyAs(key.columns, this.keyOf(value));
      return { [column]: column === POSITION || column === VERSION ? Number(value) : value };
    });
    return Object.assign({}, ...parts);
  }
}
