/** Compares the rows that the rules require with those that the database holds. */

import { labelsOf, type Row, type Rows, rowName, rowsByName } from '../../scenario/storage/rows.js';
import type { Column, Table } from '../../scenario/storage/tables.js';
import { ANY } from '../../scenario/values.js';

/** From the worst to the mildest. */
const SYMPTOMS = [
  'row-lost',
  'row-not-inserted',
  'row-duplicated',
  'row-kept',
  'row-added',
  'link-lost',
  'link-not-stored',
  'link-kept',
  'link-wrong',
  'edit-lost',
  'value-wrong',
] as const;

export type Symptom = (typeof SYMPTOMS)[number];

export interface Difference {
  symptom: Symptom;
  table: Table;
  column?: Column;
  /** The entity row that differs, or the two that a link row joins. */
  objects: string[];
}

/** The worst comes first. `before` tells a lost row from one that was never inserted. */
export function differences(tables: Table[], before: Rows, expected: Rows, actual: Rows): Difference[] {
  const found: Difference[] = [];
  for (const table of tables) {
    const [old, wanted, got] = [
      rowsByName(table, before),
      rowsByName(table, expected),
      rowsByName(table, actual),
    ];
    const names = (actual[table.name] ?? []).map((row) => rowName(table, row));
    for (const [name, row] of new Map([...got, ...wanted])) {
      const objects = labelsOf(table, row);
      const actualRow = got.get(name);
      if (names.indexOf(name) !== names.lastIndexOf(name)) {
        found.push({ symptom: 'row-duplicated', table, objects });
      } else if (!actualRow || !wanted.has(name)) {
        found.push({ symptom: rowSymptom(table, old.has(name), !!actualRow), table, objects });
      } else {
        for (const column of table.columns) {
          if (row[column.name] === actualRow[column.name] || row[column.name] === ANY) continue;
          const symptom = cellSymptom(column, old.get(name), row, actualRow);
          found.push({ symptom, table, column, objects });
        }
      }
    }
  }
  return found.sort((a, b) => SYMPTOMS.indexOf(a.symptom) - SYMPTOMS.indexOf(b.symptom));
}

function rowSymptom(table: Table, wasStored: boolean, isStored: boolean): Symptom {
  if (table.kind === 'link') {
    if (isStored) return wasStored ? 'link-kept' : 'link-wrong';
    return wasStored ? 'link-lost' : 'link-not-stored';
  }
  if (isStored) return wasStored ? 'row-kept' : 'row-added';
  return wasStored ? 'row-lost' : 'row-not-inserted';
}

function cellSymptom(
  { name, references }: Column,
  before: Row | undefined,
  expected: Row,
  actual: Row,
): Symptom {
  const unchanged = (before?.[name] ?? null) === actual[name];
  if (!references) return unchanged ? 'edit-lost' : 'value-wrong';
  if (unchanged) return expected[name] === null ? 'link-kept' : 'link-not-stored';
  return actual[name] === null ? 'link-lost' : 'link-wrong';
}
