import { existsSync } from 'node:fs';
import { afterAll, afterEach, beforeEach, describe, expect, test } from 'vitest';
import type { SchemaColumn, SchemaTable } from '../../scenario/storage/schema.js';
import { DATABASES, missingServer, ROWS, SCHEMA, start } from '../../testing/databases.js';
import { skipFor } from '../../testing/requires.js';
import type { Client } from './clients/client.js';
import { openClient } from './clients/open-client.js';
import type { DatabaseServer, Store } from './database.js';

const id: SchemaColumn = { name: 'id', type: 'integer', required: true };

/** Each of `keys` is a unique column that points at `user`. */
function entity(name: string, keys: string[] = []): SchemaTable {
  return {
    name,
    columns: [id, ...keys.map((key) => ({ ...id, name: key }))],
    primaryKey: ['id'],
    generates: 'identity',
    unique: keys.map((key) => ({ columns: [key], deferred: false })),
    foreignKeys: keys.map((key) => ({
      columns: [key],
      table: 'user',
      onDelete: 'no-action',
      deferred: false,
    })),
  };
}

describe.each([...DATABASES, 'h2'] as const)('a store on %s', (name) => {
  let server: DatabaseServer;
  let store: Store;
  let worker: Client;

  beforeEach(async (context) => {
    const missing = server ? undefined : await missingServer(name);
    if (missing) skipFor(context, missing);
    server ??= await start(name);
    store ??= await server.createStore();
    await store.define(SCHEMA);
    await store.fill(ROWS);
    worker = await openClient(store.connection);
  });
  afterEach(() => worker?.close());
  afterAll(() => server?.stop());

  test('has the name and version that the server reports', () => {
    expect(server).toMatchObject({ dialect: name, name, version: expect.stringMatching(/^\d+\.\d+[.\d]*$/) });
  });

  test('reads back rows that form required cycles, and replaces them', async () => {
    expect((await store.read()).rows).toEqual(ROWS);
    const tag = [{ id: 3, label: null, parent_id: 3 }];
    await store.fill({ tag });
    expect((await store.read()).rows).toEqual({ tray: [], cup: [], tag, tray_tags: [] });
  });

  test('keeps text as data and compares it exactly', async () => {
    const codes = [
      'k',
      'K',
      'k ',
      'é',
      'e',
      '',
      '007',
      'NULL',
      "'); DROP TABLE cup; --",
      "\\'\\",
      '? $1 "`\r\n',
      '😀'.repeat(255),
    ];
    const cup = codes.map((code, index) => ({ id: index + 1, label: code, code, tray_id: 1 }));
    await store.fill({ ...ROWS, cup });
    expect((await store.read()).rows.cup).toEqual(cup);
    const sql = `SELECT id FROM cup WHERE code = ${name === 'postgres' ? '$1' : '?'}`;
    for (const row of cup) expect(await worker.query(sql, [row.code])).toEqual([{ id: row.id }]);
  });

  test('generates keys from a range for each table, and never reuses one', async () => {
    await worker.query("INSERT INTO cup (label, tray_id) VALUES ('d', 1)");
    await worker.query("INSERT INTO tag (label) VALUES ('u')");
    expect((await store.read()).rows.cup?.at(-1)?.id).toBe(200_002);
    expect((await store.read()).rows.tag?.at(-1)?.id).toBe(300_003);
    await store.fill(ROWS);
    await worker.query("INSERT INTO tag (label) VALUES ('v')");
    expect((await store.read()).rows.tag?.at(-1)).toEqual({ id: 300_004, label: 'v', parent_id: null });
  });

  test('chooses no key where the mapping assigns them', async () => {
    await store.fill({ ...ROWS, cup: [1, 2].map((id) => ({ id, tray_id: 1 })) });
    await expect(worker.query('INSERT INTO tray (best_id) VALUES (2)')).rejects.toThrow(
      /null|default value/i,
    );
  });

  test("checks the worker's statements at once, and applies onDelete", async () => {
    await worker.query('BEGIN');
    await expect(worker.query('UPDATE cup SET tray_id = 9')).rejects.toThrow(/foreign key/i);
    await worker.query('ROLLBACK');
    await worker.query('DELETE FROM tag WHERE id = 2');
    expect((await store.read()).rows).toEqual({
      ...ROWS,
      tag: [{ id: 1, label: 's', parent_id: null }],
      tray_tags: [],
    });
  });

  test('reads only committed rows, and holds no lock afterwards', async () => {
    await store.read();
    await worker.query('BEGIN');
    await worker.query('DELETE FROM tray_tags');
    expect((await store.read()).rows).toEqual(ROWS);
    await worker.query('COMMIT');
    expect((await store.read()).rows.tray_tags).toEqual([]);
    await worker.query('DROP TABLE tray_tags');
  });

  test('leaves the rows as they were when a fill fails', async () => {
    await expect(store.fill({ tag: [{ id: 1 }, { id: 1 }] })).rejects.toThrow('could not fill the tables');
    expect((await store.read()).rows).toEqual(ROWS);
  });

  test('replaces the tables, with one or with none', async () => {
    await store.define({ tables: [entity('order')], sequences: [] });
    expect((await store.read()).rows).toEqual({ order: [] });
    await expect(worker.query('SELECT * FROM cup')).rejects.toThrow(/cup/);
    await store.define({ tables: [], sequences: [] });
    await store.fill({});
    expect((await store.read()).rows).toEqual({});
  });

  test('copes with long, reserved and colliding names', async () => {
    const long = (end: string): string => end.padStart(63, 'x');
    const keys = ['a', 'b'].map(long);
    const names = ['user', 'user_pkey', 'user_id_seq', 'constructor', 'a"b`c'];
    const tables = [...names.map((table) => entity(table)), ...keys.map((table) => entity(table, keys))];
    await store.define({ tables, sequences: server.cannot['sequence-key'] ? [] : ['select', long('c')] });
    const rows = { user: [{ id: 1 }], [long('b')]: [{ id: 1, [long('a')]: 1, [long('b')]: 1 }] };
    await store.fill(rows);
    expect((await store.read()).rows).toMatchObject(rows);
  });

  test('is apart from other stores, and closes under an open transaction', async () => {
    const other = await server.createStore();
    await other.define(SCHEMA);
    const holder = await openClient(other.connection);
    await holder.query('BEGIN');
    await holder.query('INSERT INTO tag (id) VALUES (1)');
    await Promise.all([other.close(), other.close()]);
    await holder.close();
    await expect(other.read()).rejects.toThrow('the store is closed');
    if (name === 'sqlite')
      expect(other.connection.dialect === 'sqlite' && existsSync(other.connection.file)).toBe(false);
    else
      await expect(openClient(other.connection)).rejects.toThrow(/does not exist|Unknown database|not found/);
    expect((await store.read()).rows).toEqual(ROWS);
  });
});
