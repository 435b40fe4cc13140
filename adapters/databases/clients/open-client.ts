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
