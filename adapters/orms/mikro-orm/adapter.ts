/** Configures and connects MikroORM. */
import type { Adapter } from '../../worker/node/adapter.js';
import { SQLITE_PRAGMAS } from '../../worker/node/connection.js';
import { loadPackage, versionOf } from '../../worker/node/packages.js';
import type { Connection } from '../../worker/protocol.js';
import type { Core, Driver, DriverPackage, Options } from './api.js';
import { clientOptions } from './client.js';
import { MikroOrmContext } from './context.js';
import { driverFor } from './drivers.js';
import { Listeners } from './listeners.js';
import { knownOptions, RESERVED } from './options.js';
import { Session } from './session.js';
import { settingOptions } from './settings.js';

export const mikroOrm: Adapter = {
  describe: () => ({
    orm: { name: 'mikro-orm', version: versionOf('@mikro-orm/core') },
    settings: { flushMode: 'commit' },
  }),

  reserved: RESERVED,
  knownOptions,

  // The first releases of version 6 have no such enum.
  exports: () => ({ DeferMode: {}, ...loadPackage<Core>('@mikro-orm/core') }),

  async open(connection, shapes, journal, options) {
    const core = loadPackage<Core>('@mikro-orm/core');
    const orm = await core.MikroORM.init({
      entities: [],
      ...settingOptions(shapes.layout),
      ...options,
      ...connectionOptions(connection),
      subscribers: [
        ...((options.subscribers as object[] | undefined) ?? []),
        ...(shapes.associations.some(({ listener }) => listener) ? [new Listeners(shapes, journal)] : []),
      ],
      discovery: {
        ...(options.discovery as Options | undefined),
        warnWhenNoEntities: false,
        // It guards against a relation that would never be written, which is what a read-only one is.
        checkNonPersistentCompositeProps: false,
      },
      ensureDatabase: false,
      // Version 6 would connect here as well as below.
      connect: false,
      debug: ['query', 'query-params'],
      colors: false,
      loggerFactory(loggerOptions: Options) {
        const logger = new core.DefaultLogger(loggerOptions);
        logger.logQuery = ({ query }) => journal.sql(query);
        return logger;
      },
    });
    await orm.connect();
    const driver = orm.em.getDriver();
    // A pool connects on first use, and that should not be in the middle of a case.
    for (const sql of connection.dialect === 'sqlite' ? SQLITE_PRAGMAS : ['select 1'])
      await driver.execute(sql);
    keepCauses(driver);
    // The default, AUTO, lets a query flush, and only a `flush` step may do that. It is set on the fork because
    // in the configuration it also makes version 6 miss edits to references, which its users do not see.
    const fork = { flushMode: core.FlushMode.COMMIT };
    return {
      newContext: () =>
        new MikroOrmContext(core, new Session(() => orm.em.fork(fork)), shapes, connection.dialect),
      async close() {
        await orm.close(true);
        // This global map would keep every mapping alive.
        core.EntitySchema.REGISTRY.clear();
      },
    };
  },
};

function connectionOptions(connection: Connection): Options {
  const major = Number.parseInt(versionOf('@mikro-orm/core'), 10);
  const names = driverFor(major, connection.dialect);
  const exported = loadPackage<DriverPackage>(names.package);
  const driver = exported[names.driver];
  if (connection.dialect === 'sqlite') {
    if (major === 6) return { driver, dbName: connection.file };
    return {
      driver,
      dbName: connection.file,
      driverOptions: new exported.NodeSqliteDialect(connection.file),
    };
  }
  const { host, port, user, password, database } = connection;
  const client = clientOptions(major, connection);
  // Version 6 hands these to Knex, and version 7 to the database client itself.
  const driverOptions = major === 6 ? { connection: client } : client;
  return { driver, host, port, user, password, dbName: database, driverOptions };
}

/** MikroORM turns any error in its driver into a `DriverException`, a TypeError too, and drops the original. */
function keepCauses(driver: Driver): void {
  const convert = driver.convertException.bind(driver);
  driver.convertException = (error) => {
    const converted = convert(error);
    if (converted !== error) converted.cause = error;
    return converted;
  };
}
