import pg from 'pg';
import type { StoredRow } from '../../../scenario/storage/schema.js';
import { pgOptions } from '../../worker/node/connection.js';
import {
  ANSWER_TIMEOUT_MS,
  type Client,
  CONNECT_TIMEOUT_MS,
  LOCK_TIMEOUT_MS,
  type NetworkConnection,
  orElse,
} from './client.js';

export async function openPostgres(connection: NetworkConnection): Promise<Client> {
  const { host, port, user, password, database } = connection;
  const client = new pg.Client({
    host,
    port,
    user,
    database,
    // A function, so that pg does not look elsewhere for a password that the worker would then lack.
    password: () => password,
    ...pgOptions(connection),
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: ANSWER_TIMEOUT_MS,
  });
  // A lost connection also rejects every later call, and that is where it is reported.
  client.on('error', () => {});
  const close = async (): Promise<void> => {
    // pg waits for the server to hang up, which a frozen one never does.
    const timer = setTimeout(() => client.connection.stream.destroy(), CONNECT_TIMEOUT_MS);
    await client.end().catch(() => {});
    clearTimeout(timer);
  };
  await orElse(client.connect(), close);
  await orElse(client.query(`SET lock_timeout = ${LOCK_TIMEOUT_MS}`), close);
  return {
    query: async (sql, parameters) => (await client.query<StoredRow>(sql, parameters)).rows,
    // A block that the script opened with BEGIN outlives its failure.
    script: (statements) =>
      orElse(
        client.query(statements.join(';\n')),
        (error) => error instanceof pg.DatabaseError && client.query('ROLLBACK'),
      ),
    reader(queries) {
      const sql = queries.join(';\n');
      // pg returns a list of results for several statements, and a bare result for one.
      return async () => [await client.query<StoredRow>(sql)].flat().map((result) => result.rows);
    },
    close,
  };
}
