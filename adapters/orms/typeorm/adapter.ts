import type { Adapter } from '../../worker/node/adapter.js';
import { mysql2Options, pgOptions, SQLITE_PRAGMAS } from '../../worker/node/connection.js';
import { loadPackage, versionOf } from '../../worker/node/packages.js';
import type { Connection } from '../../worker/protocol.js';
import type { Options, TypeOrm } from './api.js';
import { TypeOrmContext } from './context.js';
import { knownOptions, RESERVED } from './options.js';

export const typeOrm: Adapter = {
  describe: () => ({
    orm: { name: 'typeorm', version: versionOf('typeorm') },
    settings: { flush: 'save, then remove, in one transaction' },
  }),

  reserved: RESERVED,
  knownOptions,

  exports() {
    const orm = loadPackage<TypeOrm>('typeorm');
    // The earlier mapping's classes would otherwise stay registered.
    for (const registered of Object.values(orm.getMetadataArgsStorage()))
      if (Array.isArray(registered)) registered.length = 0;
    return orm;
  },

  async open(connection, shapes, journal, options) {
    const orm = loadPackage<TypeOrm>('typeorm');
    const source = new orm.DataSource({
      ...options,
      ...connectionOptions(connection),
      synchronize: false,
      // A UUID key would make it install an extension on PostgreSQL.
      installExtensions: false,
      logger: loggerFor(journal.sql),
    });
    await source.initialize();
    return {
      newContext: () => new TypeOrmContext(source, shapes, connection.dialect),
      close: () => source.destroy(),
    };
  },
};

function connectionOptions(connection: Connection): Options {
  if (connection.dialect === 'sqlite') {
    return {
      type: 'better-sqlite3',
      // Cached statements overtake new ones, which would make a case depend on the cases before it.
      statementCacheSize: 0,
      database: connection.file,
      prepareDatabase(database: { exec(sql: string): void }): void {
        for (const pragma of SQLITE_PRAGMAS) database.exec(pragma);
      },
    };
  }
  const { dialect, host, port, user, password, database } = connection;
  const extra = dialect === 'postgres' ? pgOptions(connection) : mysql2Options(connection);
  return { type: dialect, host, port, username: user, password, database, extra };
}

function loggerFor(log: (statement: string) => void): Options {
  const ignore = (): void => {};
  return {
    logQuery(query: string, parameters: unknown[] = []): void {
      log(parameters.length > 0 ? `${query} -- ${JSON.stringify(parameters)}` : query);
    },
    logQueryError: ignore,
    logQuerySlow: ignore,
    logSchemaBuild: ignore,
    logMigration: ignore,
    log: ignore,
  };
}
