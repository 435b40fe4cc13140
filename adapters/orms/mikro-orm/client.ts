import type { Client } from '../../repro/node/client-options.js';
import {
  mariadbOptions,
  mysql2Options,
  pgOptions,
  type ServerConnection,
  withoutKeyRetrieval,
} from '../../worker/node/connection.js';
import type { Options } from './api.js';

/** The database client that MikroORM's driver package pins. */
export function clientFor(major: number, dialect: ServerConnection['dialect']): Exclude<Client, 'mysql2'> {
  if (dialect === 'postgres') return 'pg';
  return major === 6 && dialect === 'mariadb' ? 'mariadb' : 'older mysql2';
}

export function clientOptions(major: number, connection: ServerConnection): Options {
  switch (clientFor(major, connection.dialect)) {
    case 'pg':
      return pgOptions(connection);
    case 'mariadb':
      return mariadbOptions(connection);
    case 'older mysql2':
      return { ...mysql2Options(connection), ...withoutKeyRetrieval(connection) };
  }
}
