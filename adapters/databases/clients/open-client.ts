import type { Connection } from '../../worker/protocol.js';
import type { Client } from './client.js';

/** Each driver is loaded on first use, so a run pays only for the databases that it names. */
export async function openClient(connection: Connection): Promise<Client> {
  switch (connection.dialect) {
    case 'sqlite':
      return (await import('./sqlite.js')).openSqlite(connection.file);
    case 'h2':
      return (await import('./h2.js')).openH2(connection);
    case 'postgres':
      return (await import('./postgres.js')).openPostgres(connection);
    case 'mariadb':
    case 'mysql':
      return (await import('./mysql.js')).openMysql(connection);
  }
}

/** Lends `work` a new connection. */
export async function withClient<Result>(
  opening: Connection | Promise<Client>,
  work: (client: Client) => Promise<Result>,
): Promise<Result> {
  const client = await ('dialect' in opening ? openClient(opening) : opening);
  return work(client).finally(client.close);
}

/** The first cell of a statement's result. */
export function firstCell(opening: Connection | Promise<Client>, sql: string): Promise<string> {
  return withClient(opening, async (client) => String(Object.values((await client.query(sql))[0] ?? {})[0]));
}
