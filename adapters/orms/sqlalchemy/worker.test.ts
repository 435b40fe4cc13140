/** The mapping and the steps, on real databases. */

import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import type { Given, Mapping } from '../../../scenario/format.js';
import { givenGraph } from '../../../scenario/graph.js';
import { modelOf } from '../../../scenario/layout-of.js';
import { keysOf } from '../../../scenario/storage/keys.js';
import { labelledRowsOf } from '../../../scenario/storage/read-rows.js';
import { type Rows, rowsOf } from '../../../scenario/storage/rows.js';
import { schemaOf } from '../../../scenario/storage/schema.js';
import { storedRowsOf } from '../../../scenario/storage/store-rows.js';
import { tablesOf } from '../../../scenario/storage/tables.js';
import { DATABASES, queryOnce } from '../../../testing/databases.js';
import { useSqlAlchemy } from '../../../testing/sqlalchemy-worker.js';
import { flush, lookupsIn, set } from '../../../testing/worker-steps.js';
import type { DatabaseServer, Store } from '../../databases/database.js';
import { startWorker } from '../../worker/process.js';
import type { Played, WorkerStep } from '../../worker/protocol.js';
import type { Worker, WorkerCommand } from '../../worker/worker.js';

// Names that Python, Declarative or SQL reserves are used on purpose.
const mapping: Mapping = {
  entities: {
    Tray: { fields: { metadata: {}, mro: {} } },
    Order: { key: 'generated', fields: { code: { unique: true }, from: {} } },
    None: {},
  },
  relations: [
    {
      kind: 'many-to-one',
      owner: { entity: 'Order', property: 'tray' },
      inverse: { entity: 'Tray', property: 'orders', cascade: ['persist'], orphanRemoval: true },
    },
    {
      kind: 'one-to-one',
      owner: { entity: 'Tray', property: 'best' },
      inverse: { entity: 'Order', property: 'bestOf' },
    },
    {
      kind: 'many-to-one',
      owner: { entity: 'Tray', property: 'parent' },
      inverse: { entity: 'Tray', property: 'children' },
    },
    {
      kind: 'many-to-many',
      owner: { entity: 'Tray', property: 'peers' },
      inverse: { entity: 'Tray', property: 'parent_id' },
    },
    {
      kind: 'one-to-many',
      owner: { entity: 'Tray', property: 'registry' },
      inverse: { entity: 'None' },
      onDelete: 'set-null',
    },
    {
      kind: 'one-to-many',
      owner: { entity: 'Order', property: 'class', orphanRemoval: true },
      inverse: { entity: 'None' },
      joinTable: true,
    },
  ],
};
const given: Given = {
  a: { entity: 'Tray', values: { metadata: 'A', peers: ['b'] } },
  b: { entity: 'Tray', values: { parent: 'a', registry: ['m'] } },
  c: { entity: 'Order', values: { code: 'C', tray: 'a', class: ['n'] } },
  d: { entity: 'Order', values: { code: 'D', tray: 'a' } },
  m: { entity: 'None' },
  n: { entity: 'None' },
};

const model = modelOf(mapping);
const schema = schemaOf(model.layout, { linkRowsCascade: false });
const tables = tablesOf(model, { linkRowsCascade: false });
const keys = keysOf({ format: 1, mapping, given, steps: [] });
const stored = storedRowsOf(model, givenGraph(model, given), keys);
const before = rowsOf(model, tables, givenGraph(model, given));

const { load } = lookupsIn(given, keys);
const newTray = (object: string, key: number): WorkerStep => ({ op: 'new', object, entity: 'Tray', key });
const persist = (object: string): WorkerStep => ({ op: 'persist', object });
const remove = (object: string): WorkerStep => ({ op: 'remove', object });

const rowOf = (rows: Rows, label: string) =>
  Object.values(rows)
    .flat()
    .find((row) => row.label === label);
const peers = (rows: Rows) => rows.tray_peers?.map((row) => `${row.tray_id}-${row.other_tray_id}`).sort();

describe.each(DATABASES)('SQLAlchemy on %s', (database) => {
  let server: DatabaseServer;
  let command: WorkerCommand;
  let store: Store;
  let worker: Worker;

  useSqlAlchemy(database, async (running) => {
    ({ server, command, store, worker } = running);
    await store.define(schema);
    await worker.map(model.layout);
  });

  async function attempt(steps: WorkerStep[], on = worker): Promise<Played & { rows: Rows }> {
    await store.fill(stored);
    const played = await on.play([...steps, { op: 'reopen' }], true);
    return { ...played, rows: labelledRowsOf(model, tables, (await store.read()).rows).rows };
  }

  async function play(...steps: WorkerStep[]): Promise<Played & { rows: Rows }> {
    const played = await attempt(steps);
    expect(played.failure).toBeUndefined();
    return played;
  }

  async function withOwnWorker(settings: Record<string, string>, use: (own: Worker) => Promise<void>) {
    const own = await startWorker(command, store.connection, { settings });
    try {
      await own.map(model.layout);
      await use(own);
    } finally {
      await own.stop();
    }
  }

  test('inserts rows that point at themselves and at each other, and logs the SQL', async () => {
    const text = "é'?%s\u2028";
    const { rows, sql } = await play(
      { op: 'new', object: 'e', entity: 'Order', key: null, values: { from: text } },
      { op: 'new', object: 't', entity: 'Tray', key: 9, values: { mro: 'Teak', orders: ['e'], best: 'e' } },
      set('t', 'parent', 't'),
      persist('t'),
      flush,
    );
    expect(rowOf(rows, 'e')).toEqual({ label: 'e', code: null, from: text, tray_id: 't' });
    expect(rowOf(rows, 't')).toMatchObject({ mro: 'Teak', best_id: 'e', parent_id: 't' });
    expect(sql).toContainEqual(expect.stringMatching(/^INSERT INTO tray .*9.*'Teak'/));
    expect(sql).toContainEqual(expect.stringContaining("'é''?%s\u2028'"));
  });

  test('a load follows the objects in memory, binds what it reaches and does not flush', async () => {
    const { sightings, rows } = await play(
      load('a', 'orders.class', 'orders.tray', 'peers.parent_id'),
      set('d', 'tray', 'b'),
      load('b', 'orders', 'registry'),
    );
    expect(sightings.map((seen) => `${seen.step} ${seen.object}.${seen.property}=${seen.members}`)).toEqual([
      '0 a.orders=c,d',
      '0 c.class=n',
      '0 d.class=',
      '0 c.tray=a',
      '0 d.tray=a',
      '0 a.peers=b',
      '0 b.parent_id=a',
      '2 b.orders=d',
      '2 b.registry=m',
    ]);
    expect(rows).toEqual(before);
  });

  const collection = { object: 'a', property: 'peers' };
  test.for<[WorkerStep, string[]]>([
    [{ op: 'add', ...collection, member: 'a' }, ['a-a', 'a-b']],
    [{ op: 'add', ...collection, member: 'b' }, ['a-b']],
    [{ op: 'drop', ...collection, member: 'b' }, []],
    [{ op: 'drop', ...collection, member: 'a' }, ['a-b']],
    [{ op: 'clear', ...collection }, []],
    [{ op: 'replace', ...collection, members: ['a'] }, ['a-a']],
    [{ op: 'assign', ...collection, members: [] }, []],
    [{ op: 'share', object: 'b', property: 'peers', from: 'a', fromProperty: 'peers' }, ['a-b', 'b-b']],
  ])('changes a collection: %j', async ([step, links]) => {
    expect(peers((await play(load('a'), load('b'), step, flush)).rows)).toEqual(links);
  });

  test('removes orphans, with their own cascades and link rows', async () => {
    const drop: WorkerStep = { op: 'drop', object: 'c', property: 'class', member: 'n' };
    const orphaned = await play(load('c', 'class'), drop, flush);
    expect([orphaned.rows.order_class, rowOf(orphaned.rows, 'n')]).toEqual([[], undefined]);
    const { rows } = await play(load('a'), remove('a'), flush);
    expect(Object.values(rows).flatMap((table) => table.map((row) => row.label))).toEqual(['b', 'm']);
  });

  test("leaves a key's action to the database", async () => {
    const { rows, sql } = await play(load('b'), remove('b'), flush);
    expect(rowOf(rows, 'm')).toEqual({ label: 'm', tray_registry_id: null });
    expect(sql.join('\n')).not.toMatch(/none/);
  });

  test('cascades nothing by default, and logs the warning in every case', async () => {
    for (const _ of [1, 2]) {
      const add: WorkerStep = { op: 'add', ...collection, member: 't' };
      const { rows, sql } = await play(load('a'), newTray('t', 9), add, flush);
      expect(rows).toEqual(before);
      expect(sql).toContainEqual(expect.stringMatching(/^-- warning: Object of type <Tray> not in session/));
    }
  });

  test('reopen drops pending changes and detaches objects', async () => {
    const edit = set('a', 'metadata', 'X');
    expect((await play(load('a'), edit, { op: 'reopen' }, edit, flush)).rows).toEqual(before);
  });

  test("a broken constraint is the database's failure, and the whole flush is rolled back", async () => {
    const { failure, rows, sql } = await attempt([
      newTray('t', 9),
      persist('t'),
      load('c'),
      set('c', 'code', 'D'),
      flush,
      persist('nobody'),
    ]);
    expect(failure).toMatchObject({ step: 4, origin: 'database', type: 'IntegrityError' });
    expect(failure?.message).toMatch(
      /^(UNIQUE constraint failed|duplicate key value|Duplicate entry)[^\n]+$/,
    );
    expect(failure?.code).toBe({ postgres: '23505', mariadb: '1062', mysql: '1062' }[database]);
    expect(sql.at(-1)).toBe('ROLLBACK');
    expect(rows).toEqual(before);
  });

  test("a missing row and a refused call are the ORM's failures, with no address", async () => {
    const absent = await attempt([{ op: 'reference', object: 'x', entity: 'Tray', key: 99 }]);
    expect(absent.failure).toMatchObject({ origin: 'orm', type: 'NoResultFound' });
    expect((await attempt([newTray('t', 9), remove('t')])).failure).toEqual({
      step: 1,
      origin: 'orm',
      type: 'InvalidRequestError',
      message: "Instance '<Tray>' is not persisted",
      stack: expect.arrayContaining([
        expect.stringMatching(/^Session\.delete \(sqlalchemy\/orm\/session\.py:\d+\)$/),
      ]),
    });
  });

  test('holds no lock after a flush, and serves a new mapping', async () => {
    await store.fill(stored);
    await worker.play([load('a', 'orders'), set('a', 'mro', 'X'), flush], true);
    const other = modelOf({ entities: { Tray: { fields: { name: {} } } } }).layout;
    try {
      await store.define(schemaOf(other, { linkRowsCascade: false }));
      await worker.map(other);
      await worker.play([newTray('t', 9), set('t', 'name', 'T'), persist('t'), flush], true);
      expect((await store.read()).rows).toEqual({ tray: [{ id: 9, label: 't', name: 'T' }] });
    } finally {
      await store.define(schema);
      await worker.map(model.layout);
    }
  });

  if (database === 'postgres') {
    test("a lost connection is not the ORM's failure", async () => {
      const { connection } = await server.createStore();
      const own = await startWorker(command, connection);
      try {
        await own.map(model.layout);
        await queryOnce(
          connection,
          `select pg_terminate_backend(pid, 5000) from pg_stat_activity
           where datname = current_database() and pid <> pg_backend_pid()`,
        );
        await expect(own.play([load('a')], true)).rejects.toThrow('The database is not available');
      } finally {
        await own.stop();
      }
    });
  }

  // The rest does not depend on the database.
  if (database !== 'sqlite') return;

  // It takes a real fault of SQLAlchemy: post_update of a child that is not in the Session.
  test("a KeyError inside SQLAlchemy is the runtime's failure", async () => {
    const { failure } = await attempt([load('b'), newTray('t', 9), set('t', 'parent', 'b'), flush]);
    expect(failure).toMatchObject({ step: 3, origin: 'runtime', type: 'KeyError' });
  });

  test('writes the same statements in the same order in any process', async () => {
    const names = ['p', 'q', 'r', 's', 't', 'u'];
    const steps: WorkerStep[] = [
      ...names.flatMap((name, index) => [newTray(name, 10 + index), persist(name)]),
      ...names.map((object): WorkerStep => ({ op: 'assign', object, property: 'peers', members: names })),
      flush,
      ...names.map(remove),
      flush,
    ];
    const { sql } = await attempt(steps);
    await withOwnWorker({}, async (own) => expect((await attempt(steps, own)).sql).toEqual(sql));
  });

  test('passes settings to the Session, and reports them', async () => {
    expect(worker.settings).toMatchObject({ autoflush: 'false', expire_on_commit: 'true' });
    await withOwnWorker({ autoflush: 'true' }, async (own) => {
      expect(own.settings.autoflush).toBe('true');
      const { sql } = await attempt([newTray('t', 9), persist('t'), load('a')], own);
      expect(sql).toContainEqual(expect.stringMatching(/^INSERT/));
    });
  });

  test.for([
    [
      { auto_flush: 'true' },
      'Unknown setting "auto_flush". The nearest is "autoflush". A Session takes: autobegin,',
    ],
    [{ autoflush: 'False' }, 'is true or false, not "False"'],
    [{ join_transaction_mode: 'never' }, 'SQLAlchemy refuses the settings'],
  ] as const)('refuses the settings %j', async ([settings, message]) => {
    await expect(startWorker(command, store.connection, { settings })).rejects.toThrow(message);
  });

  test.for<[string, WorkerStep]>([
    ['No object is named "a"', persist('a')],
    ['Tray has no relation "saucers"', load('a', 'parent.saucers')],
  ])("a fault of the harness is never the ORM's: %s", async ([message, step]) => {
    await withOwnWorker({}, (own) => expect(own.play([step], true)).rejects.toThrow(message));
  });

  test('ends quietly when its stdin closes', async () => {
    const input = JSON.stringify({
      command: 'start',
      protocol: 1,
      connection: store.connection,
      settings: {},
    });
    const { stdout, stderr } = await execa(command.program, command.args, { env: command.env ?? {}, input });
    expect([JSON.parse(stdout).reply, stderr]).toEqual(['started', '']);
  });
});
