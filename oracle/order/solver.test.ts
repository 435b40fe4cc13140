import { describe, expect, it } from 'vitest';
import { openClient } from '../../adapters/databases/clients/open-client.js';
import { SYNTAX } from '../../adapters/databases/sql/syntax.js';
import { ormNamed } from '../../adapters/orms/registry.js';
import { batchOf } from '../../generators/batch.js';
import { within } from '../../generators/recipe.js';
import { writeLines } from '../../reports/text/rows.js';
import { modelOf } from '../../scenario/layout-of.js';
import { labelledRowsOf } from '../../scenario/storage/read-rows.js';
import { rowsOf } from '../../scenario/storage/rows.js';
import { schemaOf } from '../../scenario/storage/schema.js';
import { storedRowsOf } from '../../scenario/storage/store-rows.js';
import { tablesOf } from '../../scenario/storage/tables.js';
import { suiteNamed } from '../../suites/registry.js';
import { missingServer, start } from '../../testing/databases.js';
import { sketch } from '../../testing/notation.js';
import { skipFor } from '../../testing/requires.js';
import { differences } from '../judge/differences.js';
import { predict } from '../predict.js';
import { profileFor } from '../profile/profile.js';
import { findOrder } from './solver.js';

const profile = profileFor(ormNamed('mikro-orm').profile, '7.2.5');

function firstFlush(scenario) {
  const prediction = predict(scenario, profile);
  const checkpoint = prediction.supported && prediction.checkpoints[0];
  if (!checkpoint || checkpoint.permitted.some(({ kind }) => kind !== 'commits')) return undefined;
  const model = modelOf(scenario.mapping);
  const tables = tablesOf(model, { linkRowsCascade: true });
  const [phase] = checkpoint.phases;
  const [before, after] = [rowsOf(model, tables, phase.before), rowsOf(model, tables, phase.after)];
  const keys = new Map(
    [...phase.before.nodes.keys(), ...phase.after.nodes.keys()].map((name, index) => [name, [index + 1]]),
  );
  return {
    model,
    graph: phase.before,
    tables,
    before,
    after,
    keys,
    order: findOrder(tables, before, after, phase.vanishing),
  };
}

function orderOf(parts) {
  const scenario = sketch(parts);
  const { order } = firstFlush(scenario);
  return order && writeLines(scenario.mapping, order);
}

describe('the statement-order solver', () => {
  const cycle = 'new a Tray; new c Cup {tray: a}; set a.cup c; persist a; persist c; flush';

  it('deletes children, then their parent, before the insert that takes its value', () => {
    const order = orderOf({
      entities: { Tray: { fields: { code: { unique: true, required: true } } } },
      relations: ['Cup.tray many-to-one Tray.cups+remove required'],
      given: 'a: Tray {code: k}; c: Cup {tray: a}',
      steps: 'load a cups; remove a; new b Tray {code: k}; persist b; flush',
    });
    expect(order).toEqual(['delete cup c', 'delete tray a', 'insert tray b code="k"']);
  });

  it('breaks a cycle at its nullable key', () => {
    const order = orderOf({
      relations: ['Cup.tray many-to-one Tray required', 'Tray.cup many-to-one Cup'],
      steps: cycle,
    });
    expect(order).toEqual([
      'insert tray a cup_id=null (for now)',
      'insert cup c tray_id=a',
      'update tray a cup_id=c',
    ]);
  });

  it('finds no order for a cycle of required keys', () => {
    expect(
      orderOf({
        relations: ['Cup.tray many-to-one Tray required', 'Tray.cup many-to-one Cup required'],
        steps: cycle,
      }),
    ).toBeUndefined();
  });

  it.for(['sqlite', 'postgres', 'mariadb'])('gives orders that %s accepts', async (name, context) => {
    const missing = await missingServer(name);
    if (missing) skipFor(context, missing);
    const server = await start(name);
    context.onTestFinished(() => server.stop());
    const store = await server.createStore();
    const client = await openClient(store.connection);
    context.onTestFinished(() => client.close());
    let detours = 0;
    // These keep one table to an entity and one column to a key, so that a write is one plain statement.
    const recipes = ['flush-order', 'cascade'].map(suiteNamed).map((suite) =>
      within(
        {
          ...suite,
          traits: { ...suite.traits, 'composite-unique': 40, 'deferred-key': 25, 'deferred-unique': 25 },
        },
        { cannot: server.cannot, semantics: {} },
      ),
    );
    for (let batch = 0; batch < 40; batch++) {
      const caseAt = batchOf(recipes, 5, batch);
      const flushes = Array.from({ length: 12 }, (_, offset) => firstFlush(caseAt(offset))).filter(
        (flush) => flush?.order,
      );
      if (flushes[0]) await store.define(schemaOf(flushes[0].model.layout, { linkRowsCascade: true }));
      for (const { model, graph, tables, before, after, keys, order } of flushes) {
        await store.fill(storedRowsOf(model, graph, keys));
        await client.query('BEGIN');
        for (const write of order) {
          await client.query(
            ...statement(
              server.dialect,
              tables.find((table) => table.name === write.table),
              write,
              keys,
            ),
          );
        }
        await client.query('COMMIT');
        detours += order.filter(({ detour }) => detour).length;
        expect(
          differences(tables, before, after, labelledRowsOf(model, tables, (await store.read()).rows).rows),
        ).toEqual([]);
      }
    }
    expect(detours).toBeGreaterThan(10);
  });
});

function statement(dialect, table, write, keys) {
  const { quote } = SYNTAX[dialect];
  const parameter = (number) => (dialect === 'postgres' ? `$${number}` : '?');
  const parameters = [];
  const bind = (value) => parameter(parameters.push(value));
  const keyOf = (label) => keys.get(label)?.[0] ?? null;
  const isKey = (name) => table.columns.some((column) => column.name === name && column.references);
  const values = Object.entries(write.values).map(([name, value]) => [
    name,
    isKey(name) ? keyOf(value) : value,
  ]);
  const identity = write.row
    .split('-')
    .map((label, index) => [table.kind === 'link' ? table.columns[index].name : 'id', keyOf(label)]);
  const pairs = (entries, glue) =>
    entries.map(([name, value]) => `${quote(name)} = ${bind(value)}`).join(glue);
  const all = [...new Map([...identity, ...values])];
  const forms = {
    insert: () =>
      `INSERT INTO ${quote(table.name)} (${all.map(([name]) => quote(name))}) VALUES (${all.map(([, value]) => bind(value))})`,
    update: () => `UPDATE ${quote(table.name)} SET ${pairs(values, ', ')} WHERE ${pairs(identity, ' AND ')}`,
    delete: () => `DELETE FROM ${quote(table.name)} WHERE ${pairs(identity, ' AND ')}`,
  };
  return [forms[write.op](), parameters];
}
