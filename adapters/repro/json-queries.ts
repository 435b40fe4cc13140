/** The queries for JSON values, whose text depends on who wrote them. */

import { lookUp, type Model } from '../../scenario/ends.js';
import { DISCRIMINATOR, LABEL } from '../../scenario/layout.js';
import { columnTypeOf, type Encodings } from '../../scenario/storage/encoding.js';
import type { Rows } from '../../scenario/storage/rows.js';
import { canonical } from '../../scenario/types/canonical.js';
import { holdsJson } from '../databases/sql/columns.js';
import { SYNTAX } from '../databases/sql/syntax.js';
import type { Dialect } from '../worker/protocol.js';
import { quoted, readableLiteral } from './given-sql.js';
import type { RowQuery } from './row-queries.js';

/** For each JSON value of the expected rows, a query that gives the row's label if the database holds that value. */
export function jsonQueries(
  model: Model,
  database: Dialect,
  encodings: Encodings,
  expected: Rows,
): RowQuery[] {
  return model.layout.entities.flatMap((entity) => {
    const { root, keyColumns } = lookUp(model.entities, entity.name);
    const quote = (name: string): string => quoted(database, name);
    const sameKey = keyColumns.map(({ name }) => `r.${quote(name)} = t.${quote(name)}`).join(' and ');
    const [from, label] =
      entity.table === root
        ? [`${quote(root)} t`, `t.${quote(LABEL)}`]
        : [`${quote(entity.table)} t join ${quote(root)} r on ${sameKey}`, `r.${quote(LABEL)}`];
    const rows = (expected[root] ?? []).filter(
      (row) =>
        /^\w+$/.test(row[LABEL] ?? '') &&
        model.entities.get(row[DISCRIMINATOR] ?? entity.name)?.lineage.includes(entity.name),
    );
    return entity.fields
      .filter((field) => holdsJson(SYNTAX[database], columnTypeOf(field, encodings)))
      .flatMap((field) =>
        rows.flatMap((row): RowQuery[] => {
          const [name, cell, column] = [
            row[LABEL] ?? '',
            field.name.toLowerCase(),
            `t.${quote(field.column)}`,
          ];
          const value = row[cell] ?? null;
          if (value !== null && canonical(field, value) === undefined) return [];
          const holds =
            value === null
              ? `${column} is null`
              : SYNTAX[database].typed.jsonEquals(column, readableLiteral(database, { type: 'text' }, value));
          return [
            {
              table: `${name}.${field.name}`,
              columns: [String(value)],
              sql: `select ${label} from ${from} where ${label} = '${name}' and ${holds}`,
              results: (stored) =>
                (stored[root] ?? []).flatMap((other) =>
                  other[LABEL] === name && other[cell] === value ? [[name]] : [],
                ),
            },
          ];
        }),
      );
  });
}
