/** The options that a user may set. */

import { installed } from '../../worker/node/packages.js';
import type { Reserved } from '../../worker/node/settings.js';
import { declaredMembers } from '../../worker/node/typings.js';
import type { Dialect } from '../../worker/protocol.js';

export const RESERVED: Reserved = {
  connection: [
    'type',
    'driver',
    'nativeDriver',
    'nativeBinding',
    'connectorPackage',
    'url',
    'host',
    'port',
    'socketPath',
    'username',
    'password',
    'database',
    'schema',
    'ssl',
    'extra',
    'replication',
    'cache',
  ],
  schema: ['synchronize', 'dropSchema', 'migrations', 'migrationsRun', 'installExtensions', 'extensions'],
  worker: ['entities', 'subscribers', 'entityPrefix', 'logger', 'prepareDatabase', 'statementCacheSize'],
};

const DRIVER_FOLDERS: Partial<Record<Dialect, string>> = { sqlite: 'better-sqlite3', mariadb: 'mysql' };

/** Those of every data source, and those of this database's driver. */
export function knownOptions(dialect: Dialect): string[] | undefined {
  const folders = [['data-source'], ['driver', DRIVER_FOLDERS[dialect] ?? dialect]];
  return declaredMembers(
    folders.map((folder) => installed('node_modules', 'typeorm', ...folder)),
    /(DataSource|Connection|Credentials)Options$/,
  );
}
