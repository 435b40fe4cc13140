/** H2 has no driver for Node, so this talks to the bridge in ../h2/src. */

import { once } from 'node:events';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import type { StoredRow } from '../../../scenario/storage/schema.js';
import type { Connection } from '../../worker/protocol.js';
import { ANSWER_TIMEOUT_MS, type Client, LOCK_TIMEOUT_MS, orElse, type Parameter } from './client.js';

export type H2Connection = Extract<Connection, { dialect: 'h2' }>;

type Reply = { results: StoredRow[][] } | { error: { code: string; message: string } };

/** H2 creates a database by a login to it. */
export async function openH2(connection: H2Connection, { create = false } = {}): Promise<Client> {
  const { host, bridgePort, user, password, database } = connection;
  const socket = connect({ host, port: bridgePort, noDelay: true });
  await once(socket, 'connect');
  const lines = createInterface({ input: socket });
  // Whatever breaks the socket ends the replies, and each later call reports that.
  lines.on('error', () => {});
  socket.on('close', () => lines.close());
  const replies = lines[Symbol.asyncIterator]();

  async function send(request: object): Promise<StoredRow[][]> {
    const timer = setTimeout(() => socket.destroy(), ANSWER_TIMEOUT_MS);
    if (socket.writable) socket.write(`${JSON.stringify(request)}\n`);
    const { done, value } = await replies.next().finally(() => clearTimeout(timer));
    if (done) throw new Error('the connection is closed');
    const reply: Reply = JSON.parse(value);
    if ('error' in reply) throw Object.assign(new Error(reply.error.message), { code: reply.error.code });
    return reply.results;
  }

  const run = (statements: string[], values: Parameter[] = []): Promise<StoredRow[][]> =>
    send({ statements, parameters: values.map((value) => (value === null ? null : String(value))) });
  const close = async (): Promise<void> => void socket.destroy();
  await orElse(send({ user, password, database, create }), close);
  await orElse(run([`SET LOCK_TIMEOUT ${LOCK_TIMEOUT_MS}`]), close);
  return {
    query: async (sql, parameters) => (await run([sql], parameters))[0] ?? [],
    script: (statements) => orElse(run(statements), () => run(['ROLLBACK'])),
    reader: (queries) => () => run(queries),
    close,
  };
}
