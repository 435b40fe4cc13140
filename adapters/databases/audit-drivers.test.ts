/** ORMs take counts and keys from the driver's result, which the harness's own clients discard. */
import Database from 'libsql';
import { createConnection, type ResultSetHeader } from 'mysql2/promise';
import pg from 'pg';
import { describe, expect, test } from 'vitest';
import { DATABASES, useStore } from '../../testing/databases.js';
import type { Connection } from '../worker/protocol.js';

async function run(connection: Connection, sql: string): Promise<{ count: number | null; key?: number }> {
  if (connection.dialect === 'sqlite') {
    const database = new Database(connection.file);
    const { changes, lastInsertRowid } = database.prepare(sql).run();
    database.close();
    return { count: changes, key: Number(lastInsertRowid) };
  }
  const { host, port, user, password, database } = connection;
  const login = { host, port, user, password, database };
  if (connection.dialect === 'postgres') {
    const client = new pg.Client(login);
    await client.connect();
    return { count: (await client.query(sql).finally(() => client.end())).rowCount };
  }
  const client = await createConnection({
    ...login,
    allowPublicKeyRetrieval: connection.allowPublicKeyRetrieval,
  });
  const [result] = await client.query<ResultSetHeader>(sql).finally(() => client.end());
  return { count: result.affectedRows, key: result.insertId };
}

/** Of two inserted rows, SQLite reports the last and MariaDB and MySQL the first. */
const KEY = { sqlite: 300_004, postgres: undefined, mariadb: 300_003, mysql: 300_003 };

describe.each(DATABASES)('an audited write on %s', (name) => {
  const bench = useStore(name);

  test('reports its own count and key to the driver', async () => {
    const { connection } = bench.store;
    const inserted = await run(connection, "INSERT INTO tag (label) VALUES ('u'), ('v')");
    expect(inserted).toEqual({ count: 2, key: KEY[name] });
    expect((await run(connection, 'UPDATE tag SET label = label')).count).toBe(4);
    expect((await run(connection, 'DELETE FROM tag WHERE id > 2')).count).toBe(2);
    expect((await run(connection, 'DELETE FROM tray_tags')).count).toBe(1);
  });

  if (name === 'mariadb' || name === 'mysql') {
    test('reports no key for a table that generates none', async () => {
      const inserted = await run(bench.store.connection, 'INSERT INTO tray_tags VALUES (1, 1)');
      expect(inserted).toEqual({ count: 1, key: 0 });
    });
  }
});
