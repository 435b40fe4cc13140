import { afterAll, afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { missingServer, queryOnce, ROWS, SCHEMA, start } from '../../testing/databases.js';
import { skipFor } from '../../testing/requires.js';
import { TargetError } from '../target-error.js';
import type { NetworkConnection } from './clients/client.js';
import type { DatabaseServer, Store } from './database.js';
import { freePort } from './local/local-server.js';

const PASSWORD = 'p@ss/w#rd';

const SETUPS = [
  {
    dialect: 'postgres',
    scheme: 'postgresql',
    variable: 'PGPASSWORD',
    users: [
      `CREATE ROLE maker LOGIN CREATEDB PASSWORD '${PASSWORD}'`,
      `CREATE ROLE guest LOGIN PASSWORD '${PASSWORD}'`,
    ],
    list: 'SELECT datname FROM pg_database ORDER BY 1',
  },
  {
    dialect: 'mariadb',
    scheme: 'mysql',
    variable: 'MYSQL_PWD',
    users: [
      `CREATE USER maker IDENTIFIED BY '${PASSWORD}', guest IDENTIFIED BY '${PASSWORD}'`,
      'GRANT ALL ON `flushcheck\\_%`.* TO maker',
      `CREATE USER plain IDENTIFIED BY '${PASSWORD}'`,
      'GRANT CREATE, DROP, SELECT, INSERT, UPDATE, DELETE ON `flushcheck\\_%`.* TO plain',
    ],
    list: 'SHOW DATABASES',
  },
];

describe.each(SETUPS)('a URL of $dialect', ({ dialect, scheme, variable, users, list }) => {
  let host: DatabaseServer;
  let bystander: Store;
  let admin: NetworkConnection;
  const urlFor = (user: string, password: string = PASSWORD, port: number = admin.port): string =>
    `${scheme}://${user}:${encodeURIComponent(password)}@127.0.0.1:${port}`;

  beforeEach(async (context) => {
    if (admin) return;
    const missing = await missingServer(dialect);
    if (missing) skipFor(context, missing);
    host = await start(dialect);
    bystander = await host.createStore();
    await bystander.define(SCHEMA);
    await bystander.fill(ROWS);
    admin = bystander.connection as NetworkConnection;
    for (const sql of users) await queryOnce(admin, sql);
  });
  afterEach(() => vi.unstubAllEnvs());
  afterAll(() => host?.stop());

  test('serves two runs of an ordinary user, and leaves the server as it was', async () => {
    const before = await queryOnce(admin, list);
    const [first, second] = await Promise.all([start(urlFor('maker')), start(urlFor('maker'))]);
    expect(first).toMatchObject({ dialect, name: dialect, version: host.version });
    const [, store] = await Promise.all([first.createStore(), second.createStore()]);
    expect(await queryOnce(admin, list)).toHaveLength(before.length + 2);
    await store.define(SCHEMA);
    await store.fill(ROWS);
    await store.fill(ROWS);
    await first.stop();
    await queryOnce(store.connection, 'UPDATE cup SET label = label');
    expect(await store.read()).toEqual({ rows: ROWS, writes: [{ op: 'update', table: 'cup' }] });
    // A store that is still being made when the run stops.
    await Promise.all([second.createStore(), second.stop()]);
    expect(await queryOnce(admin, list)).toEqual(before);
    expect((await bystander.read()).rows).toEqual(ROWS);
  });

  test('takes the password from the environment', async () => {
    vi.stubEnv(variable, PASSWORD);
    expect((await start(urlFor('maker', ''))).name).toBe(dialect);
  });

  test.each(['hunter2', ''])('reports a bad login with the password "%s"', async (password) => {
    vi.stubEnv(variable, '');
    const error = await start(urlFor('maker', password)).catch((error: unknown) => error);
    expect(error).toBeInstanceOf(TargetError);
    expect(String(error)).toMatch(new RegExp(`at 127.0.0.1:${admin.port}: .*password`));
    expect(String(error)).not.toContain('hunter2');
  });

  test('reports a user who may not create databases', async () => {
    const server = await start(urlFor('guest'));
    await expect(server.createStore()).rejects.toThrow(/could not create a database: .*denied/);
    await server.stop();
  });

  test('reports a port where nothing listens', async () => {
    const port = await freePort();
    await expect(start(urlFor('maker', PASSWORD, port))).rejects.toThrow(
      `127.0.0.1:${port}: connection refused`,
    );
  });

  test('does not fall back to plain text when TLS is required', async () => {
    // MariaDB makes its own certificate from 11.4 on.
    const mode = dialect === 'mariadb' ? 'verify-full' : 'require';
    await expect(start(`${urlFor('maker')}?sslmode=${mode}`)).rejects.toThrow(/SSL|secure|certificate/);
  });

  if (dialect === 'mariadb') {
    test('reports a user who may not create triggers, and leaves no database', async () => {
      const before = await queryOnce(admin, list);
      const server = await start(urlFor('plain'));
      await expect(server.createStore()).rejects.toThrow(/may not create the triggers.*Grant it TRIGGER/);
      expect(await queryOnce(admin, list)).toEqual(before);
      await server.stop();
    });

    test('refuses a server that is not strict', async ({ onTestFinished }) => {
      await queryOnce(admin, "SET GLOBAL sql_mode = ''");
      onTestFinished(async () => {
        await queryOnce(admin, 'SET GLOBAL sql_mode = DEFAULT');
      });
      await expect(start(urlFor('maker'))).rejects.toThrow('sql_mode must include STRICT_TRANS_TABLES');
    });
  }
});
