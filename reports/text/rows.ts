/** Rows and row writes as short text. Foreign keys show the label of their target. */

import { joined } from '../../base/text.js';
import { differences } from '../../oracle/judge/differences.js';
import type { Write } from '../../oracle/verdict.js';
import type { Mapping } from '../../scenario/format.js';
import { LABEL } from '../../scenario/layout.js';
import { type Row, type Rows, rowName } from '../../scenario/storage/rows.js';
import { type Table, tablesFor } from '../../scenario/storage/tables.js';
import { ANY } from '../../scenario/values.js';

export interface RowPair {
  row: string;
  expected: string;
  actual: string;
}

function cells(table: Table | undefined, row: Row): string {
  return Object.entries(row)
    .filter(([name]) => name !== LABEL)
    .map(([name, value]) => {
      const isKey = table?.columns.some(
        (column) => column.name === name && (column.references || column.many),
      );
      if (value === ANY) return `${name}=any`;
      return `${name}=${isKey ? value : JSON.stringify(value)}`;
    })
    .join(' ');
}

/** Every row of either side, paired. With no expected rows, that side is empty. */
export function rowPairs(mapping: Mapping, expected: Rows | null, actual: Rows): RowPair[] {
  return tablesFor(mapping).flatMap((table) => {
    const describe = (rows: Rows, name: string): string =>
      (rows[table.name] ?? [])
        .filter((row) => rowName(table, row) === name)
        .map((row) => (table.kind === 'entity' && cells(table, row)) || 'present')
        .join(' and again ') || 'no row';
    const rows = [...(expected?.[table.name] ?? []), ...(actual[table.name] ?? [])];
    const differing = differences([table], {}, expected ?? {}, actual).map(({ objects }) =>
      objects.join('-'),
    );
    return [...new Set(rows.map((row) => rowName(table, row)))].sort().map((name) => ({
      // A name such as `newChild` says already which table the row is in.
      row: name.toLowerCase().includes(table.name) ? name : `${table.name} ${name}`,
      // A row that differs only where any value would do is not shown as wrong.
      expected: expected ? describe(differing.includes(name) ? expected : actual, name) : '',
      actual: describe(actual, name),
    }));
  });
}

export function writeLines(mapping: Mapping, writes: Write[]): string[] {
  const tables = tablesFor(mapping);
  return writes.map(({ op, table, row, values, detour }) => {
    const layout = tables.find(({ name }) => name === table);
    const written = layout?.kind === 'link' ? '' : cells(layout, values);
    const isList = op === 'update' && layout?.columns.some(({ name, many }) => many && name in values);
    return joined([
      op,
      table,
      row,
      written,
      isList && '(by deleting and inserting its rows)',
      detour && '(for now)',
    ]);
  });
}
