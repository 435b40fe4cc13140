import { expect, it } from 'vitest';
import { batchOf } from '../../generators/batch.js';
import { differences } from '../../oracle/judge/differences.js';
import { LONG_SUITES } from '../../suites/registry.js';
import { start } from '../../testing/databases.js';
import { sketch } from '../../testing/notation.js';
import { givenGraph } from '../graph.js';
import { modelOf } from '../layout-of.js';
import { keysOf } from './keys.js';
import { labelledRowsOf } from './read-rows.js';
import { rowsOf } from './rows.js';
import { schemaOf } from './schema.js';
import { storedRowsOf } from './store-rows.js';
import { tablesOf } from './tables.js';

const options = { linkRowsCascade: false };

it('reads back from a real database the graph that it stored, for any mapping', async ({
  onTestFinished,
}) => {
  const server = await start('sqlite');
  onTestFinished(() => server.stop());
  const store = await server.createStore();
  const recipes = LONG_SUITES.map((suite) => ({
    ...suite,
    traits: { ...suite.traits, 'sequence-key': 0, 'deferred-unique': 0 },
  }));
  for (let batch = 0; batch < 200; batch++) {
    const scenario = batchOf(recipes, 9, batch)(0);
    const model = modelOf(scenario.mapping);
    const [tables, graph] = [tablesOf(model, options), givenGraph(model, scenario.given)];
    await store.define(schemaOf(model.layout, options));
    await store.fill(storedRowsOf(model, graph, keysOf(scenario)));
    const { rows } = labelledRowsOf(model, tables, (await store.read()).rows);
    expect(differences(tables, {}, rowsOf(model, tables, graph), rows)).toEqual([]);
  }
});

it('derives nested keys from their targets', () => {
  const scenario = sketch({
    entities: {
      Tray: { key: 'composite' },
      Lid: { key: { derivedFrom: ['tray'] } },
      Seal: { key: { derivedFrom: ['lid', 'cup'] } },
    },
    relations: ['Lid.tray one-to-one Tray', 'Seal.lid many-to-one Lid', 'Seal.cup many-to-one Cup'],
    given: 'a: Tray; b: Tray; c: Cup; l: Lid {tray: b}; s: Seal {lid: l, cup: c}',
    steps: 'flush',
  });
  const columns = modelOf(scenario.mapping)
    .entities.get('Seal')
    .keyColumns.map(({ name }) => name);
  expect([columns, keysOf(scenario).get('s')]).toEqual([
    ['lid_tray_id', 'lid_tray_part', 'cup_id'],
    [1, 2, 1],
  ]);
});

it('shows a gap in a list, and a subtype that has lost its own row', () => {
  const { mapping } = sketch({
    entities: {
      Cup: { collections: { words: { kind: 'list' } } },
      Mug: { extends: 'Cup', inheritance: 'joined' },
    },
    steps: 'flush',
  });
  const model = modelOf(mapping);
  const stored = {
    cup: [{ id: 1, label: 'm', dtype: 'Mug' }],
    mug: [],
    cup_words: [{ cup_id: 1, pos: 1, element: 'x' }],
  };
  expect(labelledRowsOf(model, tablesOf(model, options), stored).rows).toEqual({
    cup: [{ label: 'm', dtype: 'Cup', words: '["x at 1"]' }],
  });
});
