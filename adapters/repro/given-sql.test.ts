import { describe, expect, test } from 'vitest';
import type { Scenario } from '../../scenario/format.js';
import { givenGraph } from '../../scenario/graph.js';
import { modelOf } from '../../scenario/layout-of.js';
import { keysOf } from '../../scenario/storage/keys.js';
import { type Schema, type StoredRows, schemaOf } from '../../scenario/storage/schema.js';
import { storedRowsOf } from '../../scenario/storage/store-rows.js';
import { useStore } from '../../testing/databases.js';
import { sketch } from '../../testing/notation.js';
import { sqliteScenarios } from '../../testing/sqlite-scenarios.js';
import { givenSql } from './given-sql.js';

function storedOf(scenario: Scenario): [Schema, StoredRows] {
  const model = modelOf(scenario.mapping);
  return [
    schemaOf(model.layout, { linkRowsCascade: false }),
    storedRowsOf(model, givenGraph(model, scenario.given), keysOf(scenario)),
  ];
}

const cycle = sketch({
  entities: { Cup: { key: 'generated', fields: { note: {} } } },
  relations: ['Cup.next one-to-one Cup required'],
  given: 'a: Cup {next: b, note: "why?"}; b: Cup {next: a, note: "%s"}',
  steps: 'flush',
});

describe('on SQLite with foreign keys on', () => {
  const bench = useStore('sqlite');

  async function store(scenario: Scenario): Promise<Record<string, Set<unknown>>> {
    const [schema, rows] = storedOf(scenario);
    await bench.store.define(schema);
    for (const { sql, parameters } of givenSql('sqlite', schema, rows))
      await bench.worker.query(sql, parameters);
    return contents();
  }

  async function contents(): Promise<Record<string, Set<unknown>>> {
    const { rows } = await bench.store.read();
    return Object.fromEntries(Object.entries(rows).map(([table, stored]) => [table, new Set(stored)]));
  }

  test('stores the rows that the harness stores, for any mapping', async () => {
    for (const scenario of sqliteScenarios(5, 100)) {
      const stored = await store(scenario);
      await bench.store.fill(storedOf(scenario)[1]);
      expect(stored).toEqual(await contents());
    }
  });

  test('stores a cycle of required keys, and checks keys again afterwards', async () => {
    expect((await store(cycle)).cup?.size).toBe(2);
    await expect(bench.worker.query('update cup set next_id = 9 where id = 1')).rejects.toThrow(
      /FOREIGN KEY/,
    );
  });

  test.each(["it's", '"', '\\', 'a\nb', '?', ':name', '%s', '$1', '{}', '', '😀'])(
    'keeps %j as it is',
    async (note) => {
      const scenario = sketch({ entities: { Cup: { fields: { note: {} } } }, steps: 'flush' });
      const { cup } = await store({ ...scenario, given: { c: { entity: 'Cup', values: { note } } } });
      expect(cup).toEqual(new Set([{ id: 1, label: 'c', note }]));
    },
  );
});

test('turns no check off for a chain, or for a row that points at itself', () => {
  const chain = sketch({
    relations: ['Cup.next many-to-one Cup'],
    given: 'a: Cup {next: b}; b: Cup {next: b}',
    steps: 'flush',
  });
  expect(givenSql('mariadb', ...storedOf(chain)).map(({ sql }) => sql)).toEqual([
    "insert into `cup` (`id`, `label`, `next_id`) values (2, 'b', 2)",
    "insert into `cup` (`id`, `label`, `next_id`) values (1, 'a', 2)",
  ]);
});

test('writes a cycle on PostgreSQL as one statement, and moves the identity past it', () => {
  expect(givenSql('postgres', ...storedOf(cycle))).toEqual([
    {
      sql: expect.stringMatching(/^with row1 as \(insert .*, row2 as \(insert /),
      parameters: ['why?', '%s'],
    },
    { sql: expect.stringMatching(/^select setval\(.*"cup"/), parameters: [] },
  ]);
});
