import { createConnection } from 'mysql2/promise';
import type { StoredRow } from '../../../scenario/storage/schema.js';
import { KEY_REFUSAL, mysql2Options } from '../../worker/node/connection.js';
import {
  ANSWER_TIMEOUT_MS,
  type Client,
  CONNECT_TIMEOUT_MS,
  LOCK_TIMEOUT_MS,
  type NetworkConnection,
  orElse,
  type Parameter,
} from './client.js';

export async function openMysql(connection: NetworkConnection): Promise<Client> {
  const { host, port, user, password, database } = connection;
  const client = await createConnection({
    host,
    port,
    user,
    password,
    database,
    ...mysql2Options(connection),
    charset: 'utf8mb4',
    multipleStatements: true,
    connectTimeout: CONNECT_TIMEOUT_MS,
    // The harness never sends a file, so no server may ask for one.
    flags: ['-LOCAL_FILES'],
    // Otherwise mysql2 compiles and keeps a row parser for every table of every mapping.
    disableEval: true,
  }).catch((error: Error) => {
    // Where the server switches to another plugin, mysql2 replaces the error's code.
    if (error.message.includes('allowPublicKeyRetrieval')) error.message = KEY_REFUSAL;
    throw error;
  });
  // A lost connection also rejects every later call, and that is where it is reported.
  client.on('error', () => {});
  const send = async (sql: string, values?: Parameter[]): Promise<unknown> => {
    try {
      return (await client.query({ sql, values, timeout: ANSWER_TIMEOUT_MS }))[0];
    } catch (error) {
      // Later calls would queue for ever behind the one that got no answer.
      if ((error as NodeJS.ErrnoException).code === 'PROTOCOL_SEQUENCE_TIMEOUT') client.destroy();
      throw error;
    }
  };
  const seconds = LOCK_TIMEOUT_MS / 1000;
  const session = `SET SESSION autocommit = 1, lock_wait_timeout = ${seconds}, innodb_lock_wait_timeout = ${seconds}`;
  await orElse(send(session), () => client.destroy());
  return {
    async query(sql, parameters) {
      const result = await send(sql, parameters);
      return Array.isArray(result) ? result : [];
    },
    script: (statements) => orElse(send(statements.join(';\n')), () => send('ROLLBACK')),
    reader(queries) {
      const sql = queries.join(';\n');
      return async () => {
        const result = await send(sql);
        return (queries.length === 1 ? [result] : result) as StoredRow[][];
      };
    },
    close: () => client.end().catch(() => client.destroy()),
  };
}
