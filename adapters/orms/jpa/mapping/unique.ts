/** Unique constraints, and the SQL for those that no annotation can express. */

import type { EntityLayout, Layout } from '../../../../scenario/layout.js';
import { quoted } from '../../../repro/given-sql.js';
import { uniqueConstraint } from './columns.js';
import type { Printing } from './printing.js';

interface Unique {
  table: string;
  columns: string[];
  /** Only a deferred one has a name, by which it is replaced. */
  name?: string;
}

/** A unique field that is not deferred says so itself. */
function declared({ entities }: Layout): Unique[] {
  const ofEntity = ({ table, fields, unique }: EntityLayout) =>
    [
      ...fields
        .filter((field) => field.unique && field.deferred)
        .map(({ column }) => ({ columns: [column], deferred: true })),
      ...unique,
    ].map((constraint) => ({ table, ...constraint }));
  return entities.flatMap(ofEntity).map(({ table, columns, deferred }, index) => ({
    table,
    columns,
    ...(deferred && { name: `uk_${index + 1}` }),
  }));
}

/** A single table also carries the constraints of the subtypes. */
export function uniqueConstraints({ mapping }: Printing, table: string): string[] {
  return declared(mapping.layout)
    .filter((unique) => unique.table === table)
    .map(({ columns, name }) => uniqueConstraint(columns, name));
}

/** A relation can call only a single column unique. */
function ofRelations({ relations }: Layout): Unique[] {
  return relations
    .flatMap(({ kind, storage }): Unique[] => {
      if (storage.kind === 'column') return kind === 'one-to-one' ? [storage] : [];
      return storage.kind === 'table' && kind === 'one-to-many'
        ? [{ table: storage.table, columns: storage.inverseColumns }]
        : [];
    })
    .filter(({ columns }) => columns.length > 1);
}

export function uniqueSql({ mapping, database }: Printing): string[] {
  const quote = (name: string): string => quoted(database, name);
  const list = (columns: string[]): string => `(${columns.map(quote).join(', ')})`;
  return [
    ...declared(mapping.layout).flatMap(({ table, columns, name }) =>
      name
        ? `alter table ${quote(table)} drop constraint ${name}, add unique ${list(columns)} deferrable initially deferred`
        : [],
    ),
    ...ofRelations(mapping.layout).map(
      ({ table, columns }, index) =>
        `create unique index one_${index + 1} on ${quote(table)} ${list(columns)}`,
    ),
  ];
}
