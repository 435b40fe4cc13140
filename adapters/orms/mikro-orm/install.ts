import semver from 'semver';
import { BETTER_SQLITE3 } from '../../worker/node/releases/better-sqlite3.js';
import type { Distribution, Needs } from '../../worker/node/releases/distribution.js';
import type { Dialect } from '../../worker/protocol.js';
import { driverFor } from './drivers.js';

export const VERSION = '7.2.5';

export const distribution: Distribution = {
  orm: 'mikro-orm',
  main: '@mikro-orm/core',
  pinned: VERSION,
  lines: ['6', '7'],
  buildCommand: 'yarn build',
  needs,
};

/** Each driver package pins its own database client. */
function needs(version: string, dialect: Dialect): Needs {
  const major = semver.major(version);
  const driver = driverFor(major, dialect).package;
  if (major === 6) {
    const own = ['@mikro-orm/core', '@mikro-orm/knex', driver];
    if (dialect !== 'sqlite') return { own, clients: {}, node: '>=18.12.0' };
    return { own, clients: {}, overrides: BETTER_SQLITE3.packages, node: BETTER_SQLITE3.node };
  }
  // The MariaDB driver extends the MySQL one.
  const bases = dialect === 'mariadb' ? ['@mikro-orm/sql', '@mikro-orm/mysql'] : ['@mikro-orm/sql'];
  return { own: [...new Set(['@mikro-orm/core', ...bases, driver])], clients: {}, node: '>=22.17.0' };
}
