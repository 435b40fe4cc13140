/** PostgreSQL, MariaDB and MySQL once they are listening, whoever started them. */

import { TargetError } from '../target-error.js';
import { causeOf, placeOf } from './cause.js';
import type { Client, NetworkConnection } from './clients/client.js';
import { withClient } from './clients/open-client.js';
import type { DatabaseServer } from './database.js';
import { type Identity, serverOf } from './server.js';

type ServerIdentity = Identity & Pick<NetworkConnection, 'dialect'>;

/** Database names come from `serverOf`, and need no quoting. */
interface Administration {
  identify(client: Client): Promise<ServerIdentity>;
  createDatabase(name: string): string;
  /** A worker that was killed or still runs must not keep its database alive. */
  endSessions(client: Client, name: string): Promise<void>;
}

const postgres: Administration = {
  async identify(client) {
    const [row] = await client.query('SELECT version() AS banner');
    const [product = '', version = ''] = String(row?.banner).split(/[ ,]/);
    return { dialect: 'postgres', name: product.toLowerCase().replace('postgresql', 'postgres'), version };
  },
  // template0 holds nothing of the user's, and allows any encoding.
  createDatabase: (name) =>
    `CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'UTF8' LC_COLLATE 'C' LC_CTYPE 'C'`,
  async endSessions(client, name) {
    await client.query(
      'SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = $1 AND usename = session_user',
      [name],
    );
  },
};

const mysql: Administration = {
  async identify(client) {
    const [row] = await client.query(
      'SELECT VERSION() AS banner, @@SESSION.sql_mode AS mode, @@SESSION.foreign_key_checks AS checks',
    );
    // Without these the server accepts illegal writes, and the wrong rows would be blamed on the ORM.
    if (!/STRICT_(TRANS|ALL)_TABLES/.test(String(row?.mode))) {
      throw new Error('its sql_mode must include STRICT_TRANS_TABLES');
    }
    if (Number(row?.checks) !== 1) throw new Error('its foreign_key_checks must be on');
    const banner = String(row?.banner);
    const dialect = /mariadb/i.test(banner) ? 'mariadb' : 'mysql';
    return { dialect, name: dialect, version: banner.replace(/-.*/, '') };
  },
  createDatabase: (name) => `CREATE DATABASE ${name} CHARACTER SET utf8mb4`,
  async endSessions(client, name) {
    const sessions = await client.query('SELECT id AS id FROM information_schema.processlist WHERE db = ?', [
      name,
    ]);
    // A session may end by itself in the meantime.
    for (const { id } of sessions) await client.query(`KILL ${Number(id)}`).catch(() => {});
  },
};

/**
 * `admin` may create databases. `release` is called at `stop`, and not if this function throws. Each task gets a
 * new connection, since one that idled through a long run might be gone.
 */
export async function connectServer(
  admin: NetworkConnection,
  release: () => Promise<void> = async () => {},
): Promise<DatabaseServer> {
  const administration = admin.dialect === 'postgres' ? postgres : mysql;
  const identity = await withClient(admin, administration.identify).catch((error: unknown) => {
    throw new TargetError(`cannot use ${placeOf(admin)}: ${causeOf(error, admin)}`);
  });
  return serverOf(identity, {
    connectionTo: (database) => ({ ...admin, dialect: identity.dialect, database }),
    create: (name) => withClient(admin, (client) => client.script([administration.createDatabase(name)])),
    drop: (name) =>
      withClient(admin, async (client) => {
        await administration.endSessions(client, name).catch(() => {});
        await client.script([`DROP DATABASE IF EXISTS ${name}`]);
      }),
    release,
  });
}
