import { describe, expect, it } from 'vitest';
import { batchOf } from '../../generators/batch.js';
import { differences } from '../../oracle/judge/differences.js';
import { givenGraph } from '../../scenario/graph.js';
import { modelOf } from '../../scenario/layout-of.js';
import { keysOf } from '../../scenario/storage/keys.js';
import { labelledRowsOf } from '../../scenario/storage/read-rows.js';
import { rowsOf } from '../../scenario/storage/rows.js';
import { schemaOf } from '../../scenario/storage/schema.js';
import { storedRowsOf } from '../../scenario/storage/store-rows.js';
import { tablesFor } from '../../scenario/storage/tables.js';
import { suiteNamed } from '../../suites/registry.js';
import { useStore } from '../../testing/databases.js';
import { givenSql } from '../repro/given-sql.js';
import { jsonQueries } from '../repro/json-queries.js';
import { rowQueries } from '../repro/row-queries.js';

const values = suiteNamed('values');
const wanted = /^(?!non-)\w+-field$|^(nested-|json-)?embedded$|^json-non-object$|^special-json-key$/;
const recipe = (more) => ({
  ...values,
  traits: {
    ...Object.fromEntries(Object.keys(values.traits).map((name) => [name, wanted.test(name) ? 100 : 0])),
    bulk: 100,
    ...more,
  },
});

const ENCODINGS = [
  [{}, { 'null-in-array': 100, 'odd-array-member': 100 }],
  [{ date: 'epoch-millis', timestamp: 'local-epoch-millis', instant: 'local', array: 'comma-separated' }, {}],
  [
    { date: 'local-epoch-millis', timestamp: 'epoch-millis', instant: 'epoch-millis', array: 'json' },
    { 'odd-array-member': 100 },
  ],
];
const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();

describe.each(['sqlite', 'h2', 'postgres', 'mariadb', 'mysql'])('typed values on %s', (dialect) => {
  const bench = useStore(dialect);

  it.each(ENCODINGS)(
    'come back as they were stored, to the harness and to a test: %j',
    async (encodings, traits) => {
      for (let batch = 0; batch < 3; batch++) {
        const scenario = batchOf([recipe(traits)], 4, batch)(0);
        const model = modelOf(scenario.mapping);
        const [tables, graph] = [tablesFor(scenario.mapping), givenGraph(model, scenario.given)];
        const [schema, rows] = [
          schemaOf(model.layout, { linkRowsCascade: false, encodings }),
          rowsOf(model, tables, graph),
        ];
        const stored = storedRowsOf(model, graph, keysOf(scenario), encodings);
        const read = async () =>
          labelledRowsOf(model, tables, (await bench.store.read()).rows, encodings).rows;
        await bench.store.define(schema);
        await bench.store.fill(stored);
        expect(differences(tables, {}, rows, await read()).map(({ column }) => column?.name)).toEqual([]);

        const queries = [
          ...rowQueries(model, dialect, encodings),
          ...jsonQueries(model, dialect, encodings, rows),
        ];
        for (const { sql, results } of queries) {
          const found = (await bench.worker.query(sql)).map((row) =>
            Object.values(row).map((cell) => (cell === null ? null : String(cell))),
          );
          expect(sorted(found), sql).toEqual(sorted(results(rows)));
        }

        await bench.store.fill({});
        for (const { sql, parameters } of givenSql(dialect, schema, stored)) {
          let place = 0;
          await bench.worker.query(
            dialect === 'postgres' ? sql.replaceAll('?', () => `$${++place}`) : sql,
            parameters,
          );
        }
        expect(differences(tables, {}, rows, await read())).toEqual([]);
      }
    },
  );
});
