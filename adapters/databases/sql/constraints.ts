import type { OnDelete } from '../../../scenario/format.js';
import type { Schema, SchemaTable } from '../../../scenario/storage/schema.js';
import { nameFor, nameList } from './names.js';
import type { Syntax } from './syntax.js';

const ON_DELETE: Record<OnDelete, string> = {
  'no-action': 'NO ACTION',
  cascade: 'CASCADE',
  'set-null': 'SET NULL',
};

const timing = (deferred: boolean): string => (deferred ? ' DEFERRABLE INITIALLY DEFERRED' : '');

export function primaryKeys(syntax: Syntax, table: SchemaTable, index: number, suffix?: string): string[] {
  if (table.primaryKey.length === 0) return [];
  const key = nameList(syntax, table.primaryKey) + (suffix ? ` ${suffix}` : '');
  return [`CONSTRAINT ${nameFor(syntax, 'pk', [index], [table.name])} PRIMARY KEY (${key})`];
}

export function uniqueKeys(syntax: Syntax, table: SchemaTable, index: number): string[] {
  return table.unique.map(({ columns, deferred }, position) => {
    const name = nameFor(syntax, 'uq', [index, position], [table.name, ...columns]);
    return `CONSTRAINT ${name} UNIQUE (${nameList(syntax, columns)})${timing(deferred)}`;
  });
}

export function foreignKeys(syntax: Syntax, schema: Schema, table: SchemaTable, index: number): string[] {
  return table.foreignKeys.map((key, position) => {
    const target = schema.tables.find(({ name }) => name === key.table);
    if (!target) throw new Error(`${table.name} refers to ${key.table}, which is not in the schema`);
    return [
      `CONSTRAINT ${nameFor(syntax, 'fk', [index, position], [table.name, ...key.columns])}`,
      `FOREIGN KEY (${nameList(syntax, key.columns)})`,
      `REFERENCES ${syntax.quote(target.name)} (${nameList(syntax, key.targetColumns ?? target.primaryKey)})`,
      `ON DELETE ${ON_DELETE[key.onDelete]}${timing(key.deferred)}`,
    ].join(' ');
  });
}
