/** The step semantics on real ORMs and real databases. */

import { execa } from 'execa';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import type { Given, Mapping } from '../../scenario/format.js';
import { givenGraph } from '../../scenario/graph.js';
import { modelOf } from '../../scenario/layout-of.js';
import { keysOf } from '../../scenario/storage/keys.js';
import { labelledRowsOf } from '../../scenario/storage/read-rows.js';
import type { Rows } from '../../scenario/storage/rows.js';
import { schemaOf } from '../../scenario/storage/schema.js';
import { storedRowsOf } from '../../scenario/storage/store-rows.js';
import { tablesOf } from '../../scenario/storage/tables.js';
import { DATABASES } from '../../testing/databases.js';
import { releasesOn } from '../../testing/node-workers.js';
import { skipFor } from '../../testing/requires.js';
import { flush, lookupsIn, set } from '../../testing/worker-steps.js';
import type { DatabaseServer, Store } from '../databases/database.js';
import { databaseSource } from '../databases/registry.js';
import { TargetError } from '../target-error.js';
import { startWorker } from '../worker/process.js';
import type { Played, WorkerStep } from '../worker/protocol.js';
import type { Worker, WorkerCommand } from '../worker/worker.js';
import { ormNamed } from './registry.js';

/** For each ORM, a setting that changes the SQL of a load. */
const SETTINGS = {
  'mikro-orm': [{ loadStrategy: 'joined' }, { loadStrategy: 'select-in' }],
  typeorm: [{ relationLoadStrategy: 'join' }, { relationLoadStrategy: 'query' }],
};

const mapping: Mapping = {
  entities: {
    Tray: { fields: { name: {} } },
    Cup: { key: 'generated', fields: { code: { unique: true }, order: {} } },
  },
  relations: [
    {
      kind: 'many-to-one',
      owner: { entity: 'Cup', property: 'tray' },
      inverse: { entity: 'Tray', property: 'cups', cascade: ['persist', 'remove'], orphanRemoval: true },
    },
    {
      kind: 'many-to-one',
      owner: { entity: 'Cup', property: 'spare' },
      inverse: { entity: 'Tray' },
      onDelete: 'set-null',
    },
    {
      kind: 'many-to-many',
      owner: { entity: 'Tray', property: 'likes' },
      inverse: { entity: 'Cup', property: 'fans' },
    },
    {
      kind: 'many-to-many',
      owner: { entity: 'Tray', property: 'peers' },
      inverse: { entity: 'Tray', property: 'peerOf' },
    },
    {
      kind: 'one-to-one',
      owner: { entity: 'Cup', property: 'next' },
      inverse: { entity: 'Cup', property: 'previous' },
    },
    {
      kind: 'many-to-one',
      owner: { entity: 'Tray', property: 'parent' },
      inverse: { entity: 'Tray', property: 'children' },
    },
  ],
};
const given: Given = {
  a: { entity: 'Tray', values: { name: 'A', likes: ['c'], peers: ['b'] } },
  b: { entity: 'Tray', values: { parent: 'a' } },
  c: { entity: 'Cup', values: { code: 'C', tray: 'a', next: 'd', spare: 'b' } },
  d: { entity: 'Cup', values: { code: 'D', order: '2', tray: 'a' } },
};

const model = modelOf(mapping);
const tables = tablesOf(model, { linkRowsCascade: true });
const keys = keysOf({ format: 1, mapping, given, steps: [] });
const stored = storedRowsOf(model, givenGraph(model, given), keys);
const before = labelledRowsOf(model, tables, stored).rows;

const { load, reference } = lookupsIn(given, keys);
const again: WorkerStep = { op: 'flush', again: true };

const rowOf = (rows: Rows, label: string) => [rows.tray, rows.cup].flat().find((row) => row?.label === label);
const likes = (rows: Rows) => rows.tray_likes?.map((row) => `${row.tray_id}-${row.cup_id}`);
const seen = ({ sightings }: Played) =>
  sightings
    .map(({ step, object, property, members }) => `${step} ${object}.${property}=${members.toSorted()}`)
    .sort();

describe.each(DATABASES)('on %s', (database) => {
  let server: DatabaseServer;
  let missing: string | undefined;

  beforeAll(async () => {
    try {
      server = await databaseSource(database).start(() => {});
    } catch (error) {
      if (!(error instanceof TargetError)) throw error;
      missing = error.message;
    }
  });
  afterAll(() => server?.stop());
  beforeEach((context) => {
    if (missing !== undefined) skipFor(context, missing);
  });

  describe.each(releasesOn(database))('%s %s', (orm, version) => {
    let command: WorkerCommand;
    let store: Store;
    let worker: Worker;

    beforeAll(async () => {
      if (missing !== undefined) return;
      const release = { kind: 'published', wanted: version } as const;
      command = await ormNamed(orm).install({ release, dialect: server.dialect, notify: () => {} });
      store = await server.createStore();
      await store.define(schemaOf(model.layout, { linkRowsCascade: true }));
      worker = await startWorker(command, store.connection);
      await worker.map(model.layout);
    });
    afterAll(() => worker?.stop());

    const read = async (): Promise<Rows> => labelledRowsOf(model, tables, (await store.read()).rows).rows;

    async function attempt(...steps: WorkerStep[]): Promise<Played & { rows: Rows }> {
      await store.fill(stored);
      return { ...(await worker.play(steps, true)), rows: await read() };
    }

    async function play(...steps: WorkerStep[]): Promise<Played & { rows: Rows }> {
      const played = await attempt(...steps);
      expect(played.failure).toBeUndefined();
      return played;
    }

    test('names the release that it loaded', () => {
      expect(worker.orm).toEqual({ name: orm, version });
    });

    test('inserts a persisted graph with assigned and generated keys, and logs its SQL', async () => {
      const { rows, sql } = await play(
        load('d'),
        { op: 'new', object: 'idle', entity: 'Tray', key: 8 },
        { op: 'new', object: 'e', entity: 'Cup', key: null, values: { order: "é'?\u2028" } },
        {
          op: 'new',
          object: 't',
          entity: 'Tray',
          key: 9,
          values: { name: 'Teak', cups: ['e'], likes: ['d'] },
        },
        set('e', 'tray', 't'),
        { op: 'persist', object: 't' },
        flush,
        set('e', 'code', 'E'),
        flush,
        again,
      );
      expect(rowOf(rows, 'e')).toMatchObject({ code: 'E', order: "é'?\u2028", tray_id: 't', next_id: null });
      expect(rowOf(rows, 'idle')).toBeUndefined();
      expect(likes(rows)).toEqual(['a-c', 't-d']);
      expect((await store.read()).rows.tray).toContainEqual({
        id: 9,
        label: 't',
        name: 'Teak',
        parent_id: null,
      });
      expect(sql).toContainEqual(expect.stringMatching(/^insert into .tray\b.*Teak/i));
    });

    test('a load reports each relation on its paths once, and binds what it reaches', async () => {
      const played = await play(
        load('a', 'cups.previous', 'cups.spare.peerOf', 'children.parent', 'peers'),
        set('d', 'order', '3'),
        flush,
      );
      expect(seen(played)).toEqual([
        '0 a.children=b',
        '0 a.cups=c,d',
        '0 a.peers=b',
        '0 b.parent=a',
        '0 b.peerOf=a',
        '0 c.previous=',
        '0 c.spare=b',
        '0 d.previous=c',
        '0 d.spare=',
      ]);
      expect(rowOf(played.rows, 'd')).toEqual({ ...rowOf(before, 'd'), order: '3' });
    });

    test('a load follows the objects in memory, and does not flush', async () => {
      const played = await play(load('d'), reference('b'), set('d', 'spare', 'b'), load('d', 'spare.parent'));
      expect(seen(played)).toEqual(['3 b.parent=a', '3 d.spare=b']);
      expect(played.rows).toEqual(before);
    });

    // MikroORM loses such an edit before 7.0.10.
    if (version !== '6.4.16') {
      test('an edit on a reference survives a load', async () => {
        const { rows } = await play(
          reference('d'),
          set('d', 'order', '3'),
          load('a', 'cups'),
          reference('d'),
          flush,
        );
        expect(rowOf(rows, 'd')).toEqual({ ...rowOf(before, 'd'), order: '3' });
      });
    }

    test('a flushed reference can still be loaded by its name', async () => {
      const played = await play(reference('b'), set('b', 'name', 'B'), flush, load('a', 'children'));
      expect(seen(played)).toEqual(['3 a.children=b']);
      expect(rowOf(played.rows, 'b')).toEqual({ label: 'b', name: 'B', parent_id: 'a' });
    });

    const collection = { object: 'a', property: 'likes' };
    test.for<[WorkerStep, string[]]>([
      [{ op: 'add', ...collection, member: 'd' }, ['a-c', 'a-d']],
      [{ op: 'add', ...collection, member: 'c' }, ['a-c']],
      [{ op: 'drop', ...collection, member: 'c' }, []],
      [{ op: 'drop', ...collection, member: 'd' }, ['a-c']],
      [{ op: 'clear', ...collection }, []],
      [{ op: 'replace', ...collection, members: ['d'] }, ['a-d']],
    ])('changes a collection: %j', async ([step, links]) => {
      const { rows } = await play(load('a', 'likes'), load('d'), step, flush, again);
      expect(likes(rows)).toEqual(links);
    });

    test('clears a collection that is not loaded', async () => {
      expect(likes((await play(load('a'), { op: 'clear', ...collection }, flush)).rows)).toEqual([]);
    });

    test('share passes the collection object itself, and assign gives it other members', async () => {
      const played = await play(
        load('a', 'likes'),
        load('b', 'likes'),
        load('d'),
        { op: 'share', object: 'b', property: 'likes', from: 'a', fromProperty: 'likes' },
        { op: 'add', ...collection, member: 'd' },
        { op: 'assign', ...collection, members: ['d'] },
        load('b', 'likes'),
        load('a', 'likes'),
      );
      // em.assign edits the collection in place, and an array is replaced.
      const shared = orm === 'mikro-orm' ? 'd' : 'c,d';
      expect(seen(played).slice(2)).toEqual([`6 b.likes=${shared}`, '7 a.likes=d']);
    });

    test('removes orphans and cascades a remove, with foreign keys in force', async () => {
      const orphaned = await play(
        load('a', 'cups'),
        { op: 'drop', object: 'a', property: 'cups', member: 'c' },
        flush,
      );
      expect(orphaned.rows.cup?.map((row) => row.label)).toEqual(['d']);
      const { rows } = await play(
        load('b'),
        { op: 'remove', object: 'b' },
        load('a', 'cups'),
        set('c', 'next', null),
        flush,
      );
      expect(rowOf(rows, 'c')).toMatchObject({ spare_id: null, next_id: null });
      // TypeORM 0.3 fails to remove a parent with its loaded children.
      if (version.startsWith('0.3.')) return;
      await worker.play([{ op: 'remove', object: 'a' }, set('d', 'order', '3'), flush, again], false);
      expect(Object.values(await read()).flat()).toEqual([]);
    });

    test('persist and remove cancel each other', async () => {
      const { rows } = await play(
        load('b'),
        { op: 'remove', object: 'b' },
        { op: 'persist', object: 'b' },
        { op: 'new', object: 'e', entity: 'Cup', key: null },
        { op: 'persist', object: 'e' },
        { op: 'remove', object: 'e' },
        flush,
      );
      expect(rows).toEqual(before);
    });

    test('reopen drops pending changes, and detaches objects until they are loaded again', async () => {
      const { rows } = await play(
        load('a'),
        set('a', 'name', 'X'),
        { op: 'reopen' },
        set('a', 'name', 'Y'),
        flush,
      );
      expect(rows).toEqual(before);
      await worker.play([load('a'), set('a', 'name', 'Z'), flush], false);
      expect(rowOf(await read(), 'a')?.name).toBe('Z');
    });

    test("a broken constraint is the database's failure; it rolls back and skips the later steps", async () => {
      const { failure, rows, sql } = await attempt(
        { op: 'new', object: 't', entity: 'Tray', key: 9 },
        { op: 'persist', object: 't' },
        load('c'),
        set('c', 'code', 'D'),
        flush,
        set('nobody', 'code', null),
      );
      expect(failure).toMatchObject({ step: 4, origin: 'database' });
      expect(failure?.code).toBe({ postgres: '23505', mariadb: '1062', mysql: '1062' }[database]);
      expect(sql.at(-1)).toMatch(/^rollback/i);
      expect(rows).toEqual(before);
      expect((await worker.play([flush], false)).failure).toBeUndefined();
    });

    test("a missing row is the ORM's failure", async () => {
      const { failure } = await attempt({ op: 'load', object: 'x', entity: 'Tray', key: 99 });
      expect(failure).toMatchObject({ step: 0, origin: 'orm', type: expect.stringContaining('NotFound') });
    });

    test('serves another mapping with the same entity names', async () => {
      const other = modelOf({ entities: { Tray: { fields: { name: { required: true } } } } });
      await worker.map(other.layout);
      try {
        const { rows } = await play(load('b'), set('b', 'name', 'B'), flush);
        expect(rowOf(rows, 'b')?.name).toBe('B');
      } finally {
        await worker.map(model.layout);
      }
    });

    if (orm === 'typeorm') {
      test('a change to a shared array saves each holder, and a second flush saves them again', async () => {
        const { rows } = await play(
          load('a', 'likes'),
          load('b'),
          load('d'),
          { op: 'share', object: 'b', property: 'likes', from: 'a', fromProperty: 'likes' },
          flush,
          { op: 'add', ...collection, member: 'd' },
          flush,
        );
        expect(likes(rows)).toEqual(['a-c', 'a-d', 'b-c', 'b-d']);
        await store.fill(stored);
        await worker.play([again], false);
        expect(await read()).toEqual(rows);
      });
    }

    // The rest does not depend on the database.
    if (database !== 'sqlite') return;

    test.for<[string, WorkerStep[]]>([
      ['No object is named "a"', [{ op: 'persist', object: 'a' }]],
      ['Tray has no relation "saucers"', [load('a', 'parent.saucers')]],
      ['no entity "Mug"', [{ op: 'new', object: 'm', entity: 'Mug', key: 1 }]],
    ])("a fault of the harness is never the ORM's: %s", async ([message, steps]) => {
      await store.fill(stored);
      const own = await startWorker(command, store.connection);
      try {
        await own.map(model.layout);
        await own.play([load('a')], true);
        await expect(own.play(steps, true)).rejects.toThrow(message);
      } finally {
        await own.stop();
      }
    });

    test("the user's settings reach the ORM, and are echoed", async () => {
      await store.fill(stored);
      const logs: string[][] = [];
      for (const settings of SETTINGS[orm]) {
        const own = await startWorker(command, store.connection, { settings });
        onTestFinished(() => own.stop());
        expect(own.settings).toMatchObject(settings);
        await own.map(model.layout);
        logs.push((await own.play([load('c', 'tray')], true)).sql);
      }
      expect(logs[0]).not.toEqual(logs[1]);
    });

    test('ends quietly when its stdin closes, and on Ctrl-C', async () => {
      const input = `${JSON.stringify({ command: 'start', protocol: 1, connection: store.connection, settings: {} })}\n`;
      for (const signal of [undefined, 'SIGINT'] as const) {
        const child = execa(command.program, command.args, { reject: false });
        child.stdout.once('data', () => (signal ? child.kill(signal) : child.stdin.end()));
        child.stdin.write(input);
        const result = await child;
        expect(JSON.parse(result.stdout).reply).toBe('started');
        expect([result.stderr, result.signal ?? result.exitCode]).toEqual(['', signal ?? 0]);
      }
    });
  });
});
