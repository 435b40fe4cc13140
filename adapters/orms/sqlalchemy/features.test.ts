/** Keys, inheritance, entity states and hooks, each on a mapping of its own. */

import { describe, expect, test } from 'vitest';
import type { EntitySpec, Given, Mapping, RelationSpec, Step } from '../../../scenario/format.js';
import { givenGraph } from '../../../scenario/graph.js';
import { modelOf } from '../../../scenario/layout-of.js';
import { entitiesOfObjects } from '../../../scenario/step-names.js';
import { keysOf } from '../../../scenario/storage/keys.js';
import { schemaOf } from '../../../scenario/storage/schema.js';
import { storedRowsOf } from '../../../scenario/storage/store-rows.js';
import { problemsOf } from '../../../scenario/validation/scenario.js';
import { useSqlAlchemy } from '../../../testing/sqlalchemy-worker.js';
import type { DatabaseServer, Store } from '../../databases/database.js';
import { startWorker } from '../../worker/process.js';
import type { WorkerStep } from '../../worker/protocol.js';
import type { Worker, WorkerCommand } from '../../worker/worker.js';

type Values = NonNullable<Given[string]['values']>;

const create = (object: string, entity: string, values: Values = {}): Step => ({
  op: 'new',
  object,
  entity,
  values,
});
const load = (object: string, ...paths: string[]): Step => ({ op: 'load', object, with: paths });
const set = (object: string, property: string, value: string | null): Step => ({
  op: 'set',
  object,
  property,
  value,
});
const call = (
  op: 'persist' | 'remove' | 'merge' | 'detach' | 'refresh' | 'inspect',
  object: string,
): Step => ({ op, object });
const flush: Step = { op: 'flush' };
const reopen: Step = { op: 'reopen' };

function toOne(entity: string, property: string, inverse: RelationSpec['inverse']): RelationSpec {
  return { kind: 'many-to-one', owner: { entity, property }, inverse };
}

function trays(
  cups: Partial<RelationSpec['inverse']> = {},
  tray: EntitySpec = {},
  cup: EntitySpec = {},
): Mapping {
  return {
    entities: { Tray: { fields: { name: {} }, ...tray }, Cup: { fields: { name: {} }, ...cup } },
    relations: [toOne('Cup', 'tray', { entity: 'Tray', property: 'cups', ...cups })],
  };
}

const FULL_TRAY: Given = {
  a: { entity: 'Tray', values: { name: 'A' } },
  c: { entity: 'Cup', values: { tray: 'a' } },
  d: { entity: 'Cup', values: { tray: 'a' } },
};
const cups = { object: 'a', property: 'cups' };

describe.each(['sqlite', 'postgres', 'mariadb'])('SQLAlchemy on %s', (database) => {
  let server: DatabaseServer;
  let command: WorkerCommand;
  let store: Store;
  let worker: Worker;

  useSqlAlchemy(database, (running) => {
    ({ server, command, store, worker } = running);
  });

  async function attempt(mapping: Mapping, given: Given, ...steps: Step[]) {
    const scenario = { format: 1 as const, mapping, given, steps };
    expect(problemsOf(scenario)).toEqual([]);
    const model = modelOf(mapping);
    const keys = keysOf(scenario);
    const entities = entitiesOfObjects(scenario);
    const completed = steps.map((step) => {
      if (!('object' in step)) return step;
      const key = keys.get(step.object) ?? null;
      return { ...step, entity: entities.get(step.object), key: key?.length === 1 ? key[0] : key };
    });
    await store.define(schemaOf(model.layout, { linkRowsCascade: false }));
    await store.fill(storedRowsOf(model, givenGraph(model, given), keys));
    await worker.map(model.layout);
    const played = await worker.play([...completed, reopen] as WorkerStep[], true);
    const seen = played.sightings.map(({ object, property, members }) => `${object}.${property}=${members}`);
    const { rows } = await store.read();
    for (const table of Object.values(rows)) table.sort((a, b) => `${a.label}`.localeCompare(`${b.label}`));
    return { ...played, seen, rows };
  }

  async function play(mapping: Mapping, given: Given, ...steps: Step[]) {
    const played = await attempt(mapping, given, ...steps);
    expect(played.failure).toBeUndefined();
    expect(played.sql.filter((line) => line.startsWith('-- warning'))).toEqual([]);
    return played;
  }

  test('derives a nested key from a composite key and a UUID, the same in each run', async () => {
    const mapping: Mapping = {
      entities: {
        Tray: { key: 'composite' },
        Cup: { key: 'uuid' },
        Spot: { key: { derivedFrom: ['tray', 'cup'] } },
        Mark: { key: { derivedFrom: ['spot'] } },
      },
      relations: [
        toOne('Spot', 'tray', { entity: 'Tray', property: 'spots' }),
        toOne('Spot', 'cup', { entity: 'Cup' }),
        { ...toOne('Mark', 'spot', { entity: 'Spot' }), kind: 'one-to-one' },
        { ...toOne('Tray', 'marks', { entity: 'Mark' }), kind: 'many-to-many' },
      ],
    };
    const steps: Step[] = [
      create('c', 'Cup'),
      create('a', 'Tray'),
      create('s', 'Spot', { tray: 'a', cup: 'c' }),
      create('m', 'Mark', { spot: 's' }),
      { op: 'add', object: 'a', property: 'marks', member: 'm' },
      ...['m', 's', 'a', 'c'].map((name) => call('persist', name)),
      flush,
      reopen,
      load('m', 'spot.tray.marks'),
    ];
    const { rows, seen } = await play(mapping, {}, ...steps);
    const uuid = rows.cup?.[0]?.id;
    expect(uuid).toMatch(/^[89a-f][\da-f-]{35}$/);
    expect(rows.mark).toEqual([{ label: 'm', spot_tray_id: 1, spot_tray_part: 1, spot_cup_id: uuid }]);
    expect(seen).toEqual(['m.spot=s', 's.tray=a', 'a.marks=m']);
    expect((await play(mapping, {}, ...steps)).rows).toEqual(rows);
  });

  test('takes keys from a sequence', async ({ skip }) => {
    if (server.cannot['sequence-key']) skip();
    const { rows, sql } = await play(
      trays({}, { key: 'sequence' }),
      {},
      create('a', 'Tray'),
      call('persist', 'a'),
      flush,
    );
    expect(rows.tray?.[0]?.id).toBeGreaterThan(100_000);
    expect(sql.join()).toContain('tray_seq');
  });

  test("a deferred key fails at the commit, as the database's failure, and leaves no lock", async ({
    skip,
  }) => {
    if (server.cannot['deferred-key']) skip();
    const mapping = {
      ...trays(),
      relations: [{ ...toOne('Cup', 'tray', { entity: 'Tray' }), deferred: true }],
    };
    const steps: Step[] = [load('a'), call('remove', 'a'), { op: 'flush', commit: false }, flush];
    const { failure, rows } = await attempt(mapping, FULL_TRAY, ...steps);
    expect(failure).toMatchObject({ step: 3, origin: 'database' });
    expect(rows.tray).toHaveLength(1);
    expect((await play(mapping, FULL_TRAY, load('a'), set('a', 'name', 'B'), flush)).rows.tray).toHaveLength(
      1,
    );
  });

  test.for(['single-table', 'joined'] as const)('maps a %s hierarchy with a version', async (inheritance) => {
    const mapping: Mapping = {
      entities: {
        Ware: { key: 'composite', inheritance, version: true },
        Cup: { extends: 'Ware', fields: { size: {} } },
        Mug: { extends: 'Cup' },
        Tray: { extends: 'Ware', fields: { wood: {} } },
      },
      relations: [
        toOne('Cup', 'on', { entity: 'Ware', property: 'cups' }),
        toOne('Ware', 'twin', { entity: 'Mug', property: 'twins' }),
      ],
    };
    const { rows, seen } = await play(
      mapping,
      { t: { entity: 'Tray', values: { wood: 'oak' } }, c: { entity: 'Cup', values: { on: 't' } } },
      load('c', 'on'),
      call('inspect', 't'),
      create('m', 'Mug', { size: 'L', on: 't' }),
      set('c', 'twin', 'm'),
      call('persist', 'm'),
      set('t', 'wood', 'ash'),
      flush,
      reopen,
      { op: 'query', entity: 'Cup', with: ['on.cups', 'twin'] },
    );
    expect(seen).toEqual([
      'c.on=t',
      't.wood=oak',
      '.Cup=c,m',
      'c.on=t',
      't.cups=c,m',
      'c.twin=m',
      'm.on=t',
      'm.twin=',
    ]);
    expect(rows.ware).toMatchObject([
      { label: 'c', dtype: 'Cup', twin_id: 2, twin_part: 1 },
      { label: 'm', dtype: 'Mug' },
      { label: 't', dtype: 'Tray', version: 2 },
    ]);
    expect(rows[inheritance === 'joined' ? 'cup' : 'ware']).toContainEqual(
      expect.objectContaining({ size: 'L', on_id: 1, on_part: 1 }),
    );
  });

  test('a rolled-back block loses its own changes only, and objects stay managed', async () => {
    const { rows } = await play(
      trays(),
      FULL_TRAY,
      load('a', 'cups'),
      set('a', 'name', 'B'),
      { op: 'begin' },
      set('c', 'name', 'kept'),
      { op: 'end' },
      { op: 'begin' },
      set('d', 'name', 'lost'),
      { op: 'flush', commit: false },
      { op: 'end', rollback: true },
      set('d', 'tray', null),
      flush,
    );
    expect(rows).toMatchObject({
      tray: [{ name: 'B' }],
      cup: [{ name: 'kept' }, { name: null, tray_id: null }],
    });
  });

  test('a query flushes first, and rollback undoes that', async () => {
    const query: Step = { op: 'query', entity: 'Tray', with: ['cups'] };
    const steps: Step[] = [create('b', 'Tray'), call('persist', 'b'), query, { op: 'rollback' }, flush];
    const { seen, rows, sql } = await play(trays(), FULL_TRAY, ...steps);
    expect(seen).toEqual(['.Tray=a,b', 'a.cups=c,d', 'b.cups=']);
    expect(sql.filter((line) => line.startsWith('SELECT'))).toEqual([expect.stringContaining('JOIN')]);
    expect(rows.tray).toHaveLength(1);
  });

  // The rest does not depend on the database.
  if (database !== 'sqlite') return;

  test('merges a detached graph, and gives the name to the copy', async () => {
    const { rows } = await play(
      trays({ cascade: ['merge', 'detach'] }),
      FULL_TRAY,
      load('a', 'cups'),
      { op: 'alias', object: 'a', as: 'old' },
      call('detach', 'a'),
      set('c', 'name', 'merged'),
      call('merge', 'a'),
      set('a', 'name', 'copy'),
      set('old', 'name', 'original'),
      set('d', 'name', 'detached'),
      flush,
    );
    expect(rows).toMatchObject({ tray: [{ name: 'copy' }], cup: [{ name: 'merged' }, { name: null }] });
  });

  test('refresh drops edits along its cascade', async () => {
    const edits = [set('a', 'name', 'X'), set('c', 'name', 'X'), call('refresh', 'a'), flush];
    const { rows } = await play(trays({ cascade: ['refresh'] }), FULL_TRAY, load('a', 'cups'), ...edits);
    expect(rows).toMatchObject({ tray: [{ name: 'A' }], cup: [{ name: null }, { name: null }] });
  });

  test('inspect loads nothing, and sees what an eager end loaded', async () => {
    const lazy = await play(trays(), FULL_TRAY, load('a'), call('inspect', 'a'), flush, call('inspect', 'a'));
    expect(lazy.seen).toEqual(['a.name=A']);
    expect(lazy.sql.filter((line) => line.startsWith('SELECT'))).toHaveLength(1);
    const eager = await play(trays({ fetch: 'eager' }), FULL_TRAY, load('a'), call('inspect', 'a'));
    expect(eager.seen).toEqual(['a.name=A', 'a.cups=c,d']);
  });

  test('reports a second object for a row as a twin', async () => {
    const steps = [load('c', 'tray'), call('detach', 'a'), load('a'), call('inspect', 'c')];
    const { sightings } = await play(trays(), FULL_TRAY, ...steps);
    expect(sightings.filter(({ twins }) => twins)).toMatchObject([{ step: 3, twins: ['a'] }]);
  });

  test('writes nothing through a read-only relation, and joins on a field', async () => {
    const relations: RelationSpec[] = [
      { ...toOne('Cup', 'tray', { entity: 'Tray' }), readOnly: true },
      { ...toOne('Cup', 'alike', { entity: 'Cup' }), kind: 'one-to-many', joinOn: 'name' },
    ];
    const cup = { entity: 'Cup', values: { name: 'N', tray: 'a' } };
    const steps = [load('c', 'tray', 'alike'), set('c', 'tray', null), flush];
    const { rows, seen } = await play({ ...trays(), relations }, { ...FULL_TRAY, c: cup, e: cup }, ...steps);
    expect(seen).toEqual(['c.tray=a', 'c.alike=c,e']);
    expect(rows.cup?.[0]).toMatchObject({ label: 'c', tray_id: 1 });
  });

  test.for([
    ['identity', ['c', 'd']],
    ['key', ['c']],
  ] as const)('a set of new objects that compare by %s keeps %j', async ([equality, kept]) => {
    const mapping = trays({ collection: 'set', cascade: ['persist'] }, {}, { key: 'generated', equality });
    const made = [create('c', 'Cup'), create('d', 'Cup'), create('a', 'Tray', { cups: ['c', 'd'] })];
    const { rows } = await play(mapping, {}, ...made, call('persist', 'a'), flush);
    expect(rows.cup?.map(({ label }) => label)).toEqual(kept);
  });

  test.for(['drop', 'unlink'] as const)(
    'a loop that does %s skips in a list, and fails in a set',
    async (each) => {
      const steps: Step[] = [load('a', 'cups'), { op: 'iterate', ...cups, each }, flush];
      expect((await play(trays(), FULL_TRAY, ...steps)).rows.cup).toMatchObject([
        { tray_id: null },
        { tray_id: 1 },
      ]);
      const { failure } = await attempt(trays({ collection: 'set' }), FULL_TRAY, ...steps);
      expect(failure).toMatchObject({ step: 1, origin: 'runtime', type: 'RuntimeError' });
    },
  );

  test.for([{ members: null }, { members: [], unmodifiable: true }])(
    'refuses to assign %j',
    async (value) => {
      const { failure } = await attempt(trays(), FULL_TRAY, load('a'), { op: 'assign', ...cups, ...value });
      expect(failure).toMatchObject({ origin: 'orm', message: expect.stringContaining('is not list-like') });
    },
  );

  test('callbacks add a child, and take one out of its parent', async () => {
    const mapping = trays(
      { cascade: ['persist'], listener: true },
      { callbacks: [{ on: 'pre-persist', do: 'add-child', property: 'cups' }] },
      { key: 'generated', callbacks: [{ on: 'pre-remove', do: 'leave-parent', property: 'tray' }] },
    );
    const steps = [create('b', 'Tray'), call('persist', 'b'), load('a', 'cups'), call('remove', 'c'), flush];
    const { rows, notes } = await play(mapping, FULL_TRAY, ...steps);
    expect(rows.cup).toMatchObject([{ label: 'bChild', tray_id: 2 }, { label: 'd' }]);
    expect(notes).toEqual(['before update: c, d', 'after update: c, d']);
  });

  test.for<EntitySpec>([{ readOnly: true }, { collections: { tags: { kind: 'set' } } }])(
    'refuses what its profile rules out: %j',
    async (tray) => {
      const own = await startWorker(command, store.connection);
      try {
        await expect(own.map(modelOf(trays({}, tray)).layout)).rejects.toThrow('SQLAlchemy cannot express');
      } finally {
        await own.stop();
      }
    },
  );
});
