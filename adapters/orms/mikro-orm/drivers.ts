import { type PortableDialect, portable } from '../../databases/portable.js';
import type { Dialect } from '../../worker/protocol.js';

/** A package, and the name of the driver class that it exports. */
export interface DriverNames {
  package: string;
  driver: string;
}

const DRIVERS: Record<PortableDialect, DriverNames> = {
  // With `node:sqlite`, so that nothing is compiled.
  sqlite: { package: '@mikro-orm/sql', driver: 'SqliteDriver' },
  postgres: { package: '@mikro-orm/postgresql', driver: 'PostgreSqlDriver' },
  mariadb: { package: '@mikro-orm/mariadb', driver: 'MariaDbDriver' },
  mysql: { package: '@mikro-orm/mysql', driver: 'MySqlDriver' },
};

/** The `sqlite3` of version 6's `@mikro-orm/sqlite` cannot be had without an install script. */
const SQLITE_IN_6: DriverNames = { package: '@mikro-orm/better-sqlite', driver: 'BetterSqliteDriver' };

export function driverFor(major: number, dialect: Dialect): DriverNames {
  return major === 6 && dialect === 'sqlite' ? SQLITE_IN_6 : DRIVERS[portable(dialect)];
}
