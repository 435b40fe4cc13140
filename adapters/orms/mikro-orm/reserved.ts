import type { Reserved } from '../../worker/node/settings.js';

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
    'connect',
    'discovery.warnWhenNoEntities',
    'discovery.checkNonPersistentCompositeProps',
    'debug',
    'colors',
    'logger',
    'loggerFactory',
  ],
};
