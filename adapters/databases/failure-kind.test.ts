import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { DATABASES, missingServer, queryOnce, ROWS, SCHEMA, start } from '../../testing/databases.js';
import { skipFor } from '../../testing/requires.js';
import type { Dialect } from '../worker/protocol.js';
import { openClient } from './clients/open-client.js';
import type { DatabaseServer, Store } from './database.js';
import { type DatabaseFailureKind, databaseFailureKind } from './failure-kind.js';

function kindOf(dialect: Dialect, message: string, code?: string): DatabaseFailureKind {
  return databaseFailureKind(dialect, { step: 0, origin: 'database', type: 'Error', message, code });
}

const SHORT_LOCK_WAIT = {
  sqlite: 'PRAGMA busy_timeout = 1',
  postgres: 'SET lock_timeout = 1',
  mariadb: 'SET innodb_lock_wait_timeout = 0',
  mysql: 'SET innodb_lock_wait_timeout = 1',
  h2: 'SET LOCK_TIMEOUT 1',
};

describe.each([...DATABASES, 'h2'] as const)('real errors of %s', (dialect) => {
  let server: DatabaseServer;
  let store: Store;

  beforeEach(async (context) => {
    if (store) return;
    const missing = await missingServer(dialect);
    if (missing) skipFor(context, missing);
    server = await start(dialect);
    store = await server.createStore();
    await store.define(SCHEMA);
    await store.fill(ROWS);
  });
  afterAll(() => server?.stop());

  async function expectKind(attempt: Promise<unknown>, kind: DatabaseFailureKind): Promise<void> {
    const { message, code, errno }: NodeJS.ErrnoException = await attempt.then(
      () => expect.fail('the statement succeeded'),
      (error) => error,
    );
    expect(kindOf(dialect, message, errno && errno > 0 ? String(errno) : code), message).toBe(kind);
    expect(kindOf(dialect, message), message).toBe(kind);
    const values = kind === 'invalid-sql' ? "'k'" : "'database is locked', 'Duplicate entry'";
    expect(kindOf(dialect, `insert into cup values (${values}) - ${message}`), message).toBe(kind);
  }

  test.each<[string, DatabaseFailureKind]>([
    ["INSERT INTO cup (code, tray_id) VALUES ('k', 1)", 'unique-violation'],
    ['INSERT INTO tag (id) VALUES (1)', 'unique-violation'],
    ['INSERT INTO tray_tags VALUES (1, 2)', 'unique-violation'],
    ['UPDATE cup SET tray_id = 9', 'foreign-key-violation'],
    ['DELETE FROM cup', 'foreign-key-violation'],
    ['UPDATE cup SET tray_id = NULL', 'not-null-violation'],
    ["INSERT INTO cup (code) VALUES ('m')", 'not-null-violation'],
    ['UPDATE cup SET WHERE id = 1', 'invalid-sql'],
    ['SELECT nothing_here FROM cup', 'invalid-sql'],
    ['SELECT * FROM saucer', 'invalid-sql'],
  ])('%s: %s', (sql, kind) => expectKind(queryOnce(store.connection, sql), kind));

  test('a lock timeout', async () => {
    const [holder, waiter] = await Promise.all([openClient(store.connection), openClient(store.connection)]);
    await holder.script(['BEGIN', "UPDATE cup SET label = 'x'"]);
    await waiter.query(SHORT_LOCK_WAIT[dialect]);
    await expectKind(waiter.script(["UPDATE cup SET label = 'y'"]), 'server');
    await holder.query('ROLLBACK');
    await Promise.all([holder.close(), waiter.close()]);
  });

  test(dialect === 'sqlite' ? 'a full disk' : 'a server that has gone', async () => {
    const client = await openClient(store.connection);
    if (dialect === 'sqlite') await client.query('PRAGMA max_page_count = 1');
    else await server.stop();
    await expectKind(client.query('CREATE TABLE one_more (id INTEGER)'), 'server');
    if (dialect !== 'sqlite') await expectKind(openClient(store.connection), 'server');
    await client.close();
  });
});

test('the code outranks text in the message', () => {
  expect(kindOf('postgres', 'near "connection refused"', '42601')).toBe('invalid-sql');
  expect(kindOf('postgres', 'Key (code)=(violates unique constraint)', '57P01')).toBe('server');
  expect(kindOf('mysql', 'near Duplicate entry', '1064')).toBe('invalid-sql');
});

test('a code that is too general leaves it to the message', () => {
  const message = '[SQLITE_CONSTRAINT] Abort due to constraint violation (FOREIGN KEY constraint failed)';
  expect(kindOf('sqlite', message, 'SQLITE_CONSTRAINT')).toBe('foreign-key-violation');
  expect(kindOf('sqlite', "OperationalError('database is locked')", 'ERR_SQLITE_ERROR')).toBe('server');
});
