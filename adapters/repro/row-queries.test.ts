import { expect, test } from 'vitest';
import type { Model } from '../../scenario/ends.js';
import { givenGraph } from '../../scenario/graph.js';
import { modelOf } from '../../scenario/layout-of.js';
import { keysOf } from '../../scenario/storage/keys.js';
import { labelledRowsOf } from '../../scenario/storage/read-rows.js';
import { type Rows, rowsOf } from '../../scenario/storage/rows.js';
import { schemaOf } from '../../scenario/storage/schema.js';
import { storedRowsOf } from '../../scenario/storage/store-rows.js';
import { tablesOf } from '../../scenario/storage/tables.js';
import { useStore } from '../../testing/databases.js';
import { sketch } from '../../testing/notation.js';
import { sqliteScenarios } from '../../testing/sqlite-scenarios.js';
import type { Cell } from './plan.js';
import { rowQueries } from './row-queries.js';

const options = { linkRowsCascade: false };
const bench = useStore('sqlite');

const sorted = (rows: Cell[][]): string[] => rows.map((row) => JSON.stringify(row)).sort();

/** Runs each query, compares it with what it says it returns for `rows`, and gives the results by table. */
async function selected(model: Model, rows: Rows): Promise<Record<string, Cell[][]>> {
  const tables: Record<string, Cell[][]> = {};
  for (const { table, sql, columns, results } of rowQueries(model, 'sqlite')) {
    const found = (await bench.worker.query(sql)).map((row) => {
      expect(Object.keys(row)).toEqual(columns);
      return Object.values(row).map((cell) => (cell === null ? null : String(cell)));
    });
    expect(sorted(found), sql).toEqual(sorted(results(rows)));
    tables[table] = found;
  }
  return tables;
}

test('each table has a query that returns what it foretells, for any mapping', async () => {
  for (const scenario of sqliteScenarios(6, 100)) {
    const model = modelOf(scenario.mapping);
    const [schema, graph] = [schemaOf(model.layout, options), givenGraph(model, scenario.given)];
    const stored = storedRowsOf(model, graph, keysOf(scenario));
    await bench.store.define(schema);
    await bench.store.fill(stored);
    const tables = await selected(model, rowsOf(model, tablesOf(model, options), graph));
    expect(Object.fromEntries(Object.entries(tables).map(([name, rows]) => [name, rows.length]))).toEqual(
      Object.fromEntries(schema.tables.map(({ name }) => [name, stored[name]?.length ?? 0])),
    );
  }
});

test('foretells the rows that a faulty ORM leaves: no label, half a subtype, a gap in a list', async () => {
  const { mapping } = sketch({
    entities: {
      Cup: { collections: { words: { kind: 'list' } } },
      Mug: { extends: 'Cup', inheritance: 'joined' },
    },
    relations: ['Cup.tray many-to-one Tray'],
    steps: 'flush',
  });
  const model = modelOf(mapping);
  await bench.store.define(schemaOf(model.layout, options));
  await bench.store.fill({
    tray: [{ id: 7, label: null }],
    cup: [{ id: 1, label: 'm', dtype: 'Mug', tray_id: 7 }],
    cup_words: [{ cup_id: 1, pos: 1, element: 'x' }],
  });
  const { rows } = labelledRowsOf(model, tablesOf(model, options), (await bench.store.read()).rows);
  expect(await selected(model, rows)).toEqual({
    tray: [[null]],
    cup: [['m', null]],
    mug: [],
    cup_words: [['m', 'x', '1']],
  });
});
