/** The steps on each JPA provider and real databases. */

import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import type { Given, Mapping } from '../../../scenario/format.js';
import { givenGraph } from '../../../scenario/graph.js';
import type { Layout } from '../../../scenario/layout.js';
import { modelOf } from '../../../scenario/layout-of.js';
import { keysOf } from '../../../scenario/storage/keys.js';
import { labelledRowsOf } from '../../../scenario/storage/read-rows.js';
import type { Rows } from '../../../scenario/storage/rows.js';
import { schemaOf } from '../../../scenario/storage/schema.js';
import { storedRowsOf } from '../../../scenario/storage/store-rows.js';
import { tablesOf } from '../../../scenario/storage/tables.js';
import { DATABASES, missingServer, queryOnce, start } from '../../../testing/databases.js';
import { skipFor } from '../../../testing/requires.js';
import { flush, lookupsIn, set } from '../../../testing/worker-steps.js';
import type { DatabaseServer, Store } from '../../databases/database.js';
import { databaseFailureKind } from '../../databases/failure-kind.js';
import { startWorker } from '../../worker/process.js';
import type { Played, WorkerStep } from '../../worker/protocol.js';
import type { Worker } from '../../worker/worker.js';
import { eclipselink, hibernate, openjpa } from './orm.js';
import { EXAMPLES } from './testing/examples.js';
import { missingTools } from './testing/missing-tools.js';
import { type Setup, settingTests, TYPOS } from './testing/setting-tests.js';

const TARGETS = [
  { database: 'sqlite', orm: hibernate, version: hibernate.version },
  { database: 'postgres', orm: hibernate, version: hibernate.version },
  { database: 'postgres', orm: hibernate, version: '5.6.15.Final' },
  { database: 'postgres', orm: hibernate, version: '8.0.0.Beta1' },
  { database: 'postgres', orm: eclipselink, version: eclipselink.version },
  { database: 'postgres', orm: openjpa, version: openjpa.version },
  { database: 'mariadb', orm: hibernate, version: '6.6.53.Final' },
  { database: 'mariadb', orm: eclipselink, version: eclipselink.version },
  { database: 'mariadb', orm: openjpa, version: openjpa.version },
  { database: 'mysql', orm: hibernate, version: hibernate.version },
];

const OWN_SETTING: Record<string, string> = {
  hibernate: 'hibernate.enhancer.enableDirtyTracking',
  eclipselink: 'eclipselink.cache.shared.default',
  openjpa: 'openjpa.DataCache',
};

const mapping: Mapping = {
  entities: { Tray: { fields: { name: {} } }, Cup: { key: 'generated', fields: { code: { unique: true } } } },
  relations: [
    {
      kind: 'many-to-one',
      owner: { entity: 'Cup', property: 'tray' },
      inverse: { entity: 'Tray', property: 'cups', cascade: ['persist', 'remove'], orphanRemoval: true },
    },
    { kind: 'many-to-many', owner: { entity: 'Tray', property: 'likes' }, inverse: { entity: 'Cup' } },
  ],
};
const given: Given = {
  a: { entity: 'Tray', values: { name: 'A' } },
  b: { entity: 'Tray', values: { likes: ['c'] } },
  c: { entity: 'Cup', values: { code: 'C' } },
  d: { entity: 'Cup', values: { code: 'D', tray: 'a' } },
};
const keys = keysOf({ format: 1, mapping, given, steps: [] });

const { load, reference } = lookupsIn(given, keys);
const reopen: WorkerStep = { op: 'reopen' };

const labels = (rows: Rows, table: string) => rows[table]?.map((row) => row.label).sort();
const likes = (rows: Rows) => rows.tray_likes?.map((row) => `${row.tray_id}-${row.cup_id}`).sort();

describe.each(DATABASES)('on %s', (database) => {
  let server: DatabaseServer;
  let missing: string | undefined;

  beforeAll(async () => {
    missing = (await missingTools()) ?? (await missingServer(database));
    if (missing === undefined) server = await start(database);
  });
  afterAll(() => server?.stop());
  beforeEach((context) => {
    if (missing !== undefined) skipFor(context, missing);
  });

  const targets = TARGETS.filter((target) => target.database === database);
  describe.each(targets)('$orm.name $version', ({ orm, version }) => {
    let store: Store;
    let worker: Worker;
    let mapped: Setup | undefined;
    // Once for each release.
    const testsSettings = database === 'postgres' || version.startsWith('6.');

    beforeAll(async () => {
      if (missing !== undefined) return;
      const release = { kind: 'published', wanted: version } as const;
      const command = await orm.install({ release, dialect: server.dialect, notify: () => {} });
      store = await server.createStore();
      const print = (layout: Layout): object => {
        const source = command.print?.(layout) as { properties: object };
        return { ...source, properties: { ...source.properties, ...mapped?.properties } };
      };
      const settings = testsSettings ? TYPOS[orm.name] : {};
      worker = await startWorker({ ...command, print }, store.connection, { settings });
    });
    afterAll(async () => {
      await worker?.stop();
      await store?.close();
    });

    async function attempt(
      steps: WorkerStep[],
      on: Setup = { mapping, given },
    ): Promise<Played & { rows: Rows }> {
      const model = modelOf(on.mapping);
      const options = { linkRowsCascade: false };
      if (mapped?.mapping !== on.mapping) await store.define(schemaOf(model.layout, options));
      if (mapped?.mapping !== on.mapping || mapped.properties !== on.properties) {
        mapped = on;
        await worker.map(model.layout);
      }
      const chosen = keysOf({ format: 1, ...on, steps: [] });
      await store.fill(storedRowsOf(model, givenGraph(model, on.given), chosen));
      const played = await worker.play(steps, true);
      const { rows } = labelledRowsOf(model, tablesOf(model, options), (await store.read()).rows);
      return { ...played, rows };
    }

    async function play(
      steps: WorkerStep[],
      on: Setup = { mapping, given },
    ): Promise<Played & { rows: Rows }> {
      const played = await attempt(steps, on);
      expect(played.failure).toBeUndefined();
      return played;
    }

    test('names the release that it loaded, and its settings', () => {
      expect(worker.orm).toEqual({ name: orm.name, version });
      expect(worker.settings).toHaveProperty([OWN_SETTING[orm.name] ?? ''], 'false');
    });

    test('inserts a persisted graph, and logs its SQL with the parameters', async () => {
      const { rows, sql } = await play([
        { op: 'new', object: 'idle', entity: 'Tray', key: 8 },
        { op: 'new', object: 't', entity: 'Tray', key: 9 },
        { op: 'new', object: 'e', entity: 'Cup', key: null, values: { code: "é'?\u2028", tray: 't' } },
        { op: 'add', object: 't', property: 'cups', member: 'e' },
        { op: 'persist', object: 't' },
        flush,
      ]);
      expect(labels(rows, 'tray')).toEqual(['a', 'b', 't']);
      expect(rows.cup).toContainEqual(expect.objectContaining({ code: "é'?\u2028", tray_id: 't' }));
      expect(sql).toContainEqual(expect.stringMatching(/^insert into .?cup.*'é''\?\u2028'/i));
    });

    test('loads the paths and nothing else, without flushing', async () => {
      const lazy = await play([load('d'), set('d', 'code', 'X'), load('b'), reopen]);
      expect(lazy.sql.filter((statement) => statement !== 'rollback')).toHaveLength(2);
      const { sightings } = await play([load('d', 'tray.cups', 'tray.likes'), reopen]);
      expect(sightings).toEqual([
        { step: 0, object: 'd', property: 'tray', members: ['a'] },
        { step: 0, object: 'a', property: 'cups', members: ['d'] },
        { step: 0, object: 'a', property: 'likes', members: [] },
      ]);
    });

    test('writes through a reference, and keeps the context open after a flush', async () => {
      const { rows } = await play([
        reference('a'),
        set('a', 'name', 'X'),
        flush,
        set('a', 'name', 'Y'),
        flush,
      ]);
      expect(rows.tray).toContainEqual(expect.objectContaining({ label: 'a', name: 'Y' }));
    });

    test('edits collections as sets', async () => {
      const likesAfter = async (step: WorkerStep) =>
        likes((await play([load('b', 'likes'), load('d'), step, flush])).rows);
      const place = { object: 'b', property: 'likes' };
      expect(await likesAfter({ op: 'add', ...place, member: 'c' })).toEqual(['b-c']);
      expect(await likesAfter({ op: 'add', ...place, member: 'd' })).toEqual(['b-c', 'b-d']);
      expect(await likesAfter({ op: 'drop', ...place, member: 'c' })).toEqual([]);
      expect(await likesAfter({ op: 'clear', ...place })).toEqual([]);
      expect(await likesAfter({ op: 'replace', ...place, members: ['c', 'd'] })).toEqual(['b-c', 'b-d']);
      expect(await likesAfter({ op: 'assign', ...place, members: ['d'] })).toEqual(['b-d']);
    });

    if (orm === hibernate) {
      test('shares the very collection', async () => {
        const share = {
          op: 'share',
          object: 'a',
          property: 'likes',
          from: 'b',
          fromProperty: 'likes',
        } as const;
        const { failure } = await attempt([load('a'), load('b', 'likes'), share, flush]);
        expect(failure).toMatchObject({
          step: 3,
          origin: 'orm',
          message: expect.stringMatching(/shared references/),
        });
      });
    }

    test('cascades a removal, and removes an orphan', async () => {
      const removal = await play([load('a'), { op: 'remove', object: 'a' }, flush]);
      expect([labels(removal.rows, 'tray'), labels(removal.rows, 'cup')]).toEqual([['b'], ['c']]);
      const drop: WorkerStep = { op: 'drop', object: 'a', property: 'cups', member: 'd' };
      expect(labels((await play([load('a', 'cups'), drop, flush])).rows, 'cup')).toEqual(['c']);
    });

    test('rolls back at a reopen', async () => {
      const create: WorkerStep = { op: 'new', object: 'e', entity: 'Cup', key: null };
      const { rows } = await play([create, { op: 'persist', object: 'e' }, reopen, flush]);
      expect(labels(rows, 'cup')).toEqual(['c', 'd']);
    });

    test("reports the database's refusal in the same words each time, and rolls back", async () => {
      const steps = [load('a'), set('a', 'name', 'X'), load('c'), set('c', 'code', 'D'), flush, load('b')];
      const { failure, rows } = await attempt(steps);
      expect(failure).toMatchObject({ step: 4, origin: 'database' });
      expect(failure?.code).toBe({ postgres: '23505', mariadb: '1062', mysql: '1062' }[database]);
      expect(failure && databaseFailureKind(server.dialect, failure)).toBe('unique-violation');
      expect(failure?.message).not.toMatch(/conn=|prepstmnt/);
      expect(rows.tray).toContainEqual(expect.objectContaining({ label: 'a', name: 'A' }));
      expect((await attempt(steps)).failure).toEqual(failure);
    });

    test('reports a missing row as a refusal of the provider', async () => {
      const { failure } = await attempt([{ op: 'load', object: 'x', entity: 'Tray', key: 77 }]);
      expect(failure).toMatchObject({ step: 0, origin: 'orm', type: 'EntityNotFoundException' });
    });

    test('gives a reference to a removed object, or reports a refusal of the provider', async () => {
      const remove = { op: 'remove', object: 'c' } as const;
      const { failure } = await attempt([load('c'), remove, reference('c'), remove]);
      expect(failure?.origin ?? 'orm').toBe('orm');
    });

    test('takes names that Java, JPQL and SQL reserve, and returns to an earlier mapping', async () => {
      const awkward: Mapping = {
        entities: {
          String: { key: 'generated', fields: { class: {}, order: {}, java: {}, URL: {}, pcFlags: {} } },
          String_: {},
          int: {},
          Select: {},
        },
        relations: [
          {
            kind: 'many-to-one',
            owner: { entity: 'String', property: 'new' },
            inverse: { entity: 'int', property: 'null', cascade: ['persist'] },
          },
          { kind: 'many-to-many', owner: { entity: 'int', property: 'from' }, inverse: { entity: 'Select' } },
        ],
      };
      const values = { class: '1', order: '2', java: '3', URL: '4', pcFlags: '5', new: 'i' };
      const steps: WorkerStep[] = [
        { op: 'new', object: 'q', entity: 'Select', key: 1 },
        { op: 'new', object: 'i', entity: 'int', key: 1, values: { from: ['q'] } },
        { op: 'new', object: 's', entity: 'String', key: null, values },
        { op: 'add', object: 'i', property: 'null', member: 's' },
        { op: 'persist', object: 'q' },
        { op: 'persist', object: 'i' },
        flush,
        reopen,
        { op: 'load', object: 'i', entity: 'int', key: 1, with: ['null.new', 'from'] },
        reopen,
      ];
      const { rows, sightings } = await play(steps, { mapping: awkward, given: {} });
      expect(rows.string).toMatchObject([{ class: '1', order: '2', java: '3', url: '4', new_id: 'i' }]);
      expect(sightings.flatMap((observation) => observation.members)).toEqual(['s', 'i', 'q']);
      await play([load('a', 'cups'), reopen]);
    });

    const examples = EXAMPLES.filter((example) => example.runsOn?.(orm.name, database) ?? true);
    test.each(examples)('$name', async (example) => {
      const { failure, ...played } = await attempt(example.steps, example);
      expect({ ...played, failedAt: failure?.step }, failure?.message).toMatchObject({
        failedAt: undefined,
        ...example.expected,
      });
    });

    if (database === 'mysql' && orm === hibernate) {
      test('does not take the server for MariaDB, whose driver it has', () => {
        expect(worker.settings).toHaveProperty(['hibernate.dialect'], 'org.hibernate.dialect.MySQLDialect');
      });
    }

    if (testsSettings) settingTests({ orm: orm.name, version, worker: () => worker, attempt, play });

    // The harness ends a worker that has answered with an error, so this comes last.
    if (database === 'postgres') {
      test('does not blame a lost connection on the provider', async () => {
        await play([load('a'), reopen]);
        const others = "datname = current_database() and application_name = 'PostgreSQL JDBC Driver'";
        await queryOnce(
          store.connection,
          `select pg_terminate_backend(pid, 5000) from pg_stat_activity where ${others}`,
        );
        await expect(worker.play([load('a')], true)).rejects.toThrow(/The database is not available/);
      });
    }

    function mapGhost(properties: Setup['properties']): Promise<void> {
      mapped = { mapping: { entities: { Ghost: {} } }, given: {}, properties };
      return worker.map(modelOf(mapped.mapping).layout);
    }

    if (database === 'sqlite') {
      test('says why the provider refuses a mapping', async () => {
        await expect(mapGhost({ 'hibernate.hbm2ddl.auto': 'validate' })).rejects.toThrow(
          /refused the mapping.*missing table/is,
        );
      });
    } else if (database === 'mariadb' && orm === eclipselink) {
      test('fails where the entities are said to be woven and are not', async () => {
        await expect(mapGhost({ 'eclipselink.weaving': 'static' })).rejects.toThrow(
          'weaving=static asks for enhanced entities, but Ghost was not enhanced',
        );
      });
    } else if (database !== 'postgres') {
      test('does not blame an unknown name on the provider', async () => {
        await expect(attempt([{ op: 'persist', object: 'x' }])).rejects.toThrow(/No object is named "x"/);
      });
    }
  });
});
