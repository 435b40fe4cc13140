/** The options that a user may set. */

import { installed } from '../../worker/node/packages.js';
import type { Reserved } from '../../worker/node/settings.js';
import { declaredMembers } from '../../worker/node/typings.js';

export const RESERVED: Reserved = {
  // `baseDir` says where a .env file is read from.
  connection: [
    'driver',
    'driverOptions',
    'clientUrl',
    'host',
    'port',
    'user',
    'password',
    'dbName',
    'schema',
    'replicas',
    'attachDatabases',
    'baseDir',
  ],
  schema: ['ensureDatabase', 'ensureIndexes', 'schemaGenerator', 'migrations', 'seeder'],
  worker: [
    'entities',
    'entitiesTs',
    'subscribers',
    'metadataCache',
    'flushMode',
    'forceUtcTimezone',
    'connect',
    'discovery.warnWhenNoEntities',
    'discovery.checkNonPersistentCompositeProps',
    'debug',
    'colors',
    'logger',
    'loggerFactory',
  ],
};

export function knownOptions(): string[] | undefined {
  // `MikroORMOptions` of version 6 is `Options` in version 7.
  const folder = installed('node_modules', '@mikro-orm', 'core', 'utils');
  return declaredMembers([folder], /^(Connection|MikroORM)?Options$/);
}
