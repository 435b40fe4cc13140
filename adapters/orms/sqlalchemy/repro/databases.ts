/** What differs between databases in a test. */
import { InputError } from '../../../../scenario/input-error.js';
import type { Plan } from '../../../repro/plan.js';
import type { Dialect } from '../../../worker/protocol.js';

export const SERVERS: Record<Exclude<Dialect, 'sqlite'>, { name: string; scheme: string; driver: string }> = {
  postgres: { name: 'PostgreSQL', scheme: 'postgresql', driver: 'psycopg' },
  mariadb: { name: 'MariaDB', scheme: 'mariadb', driver: 'pymysql' },
  mysql: { name: 'MySQL', scheme: 'mysql', driver: 'pymysql' },
};

export function dialectOf({ database }: Plan): Dialect {
  if (database === 'h2') throw new InputError('SQLAlchemy cannot use H2');
  return database;
}

/** The drivers of servers read `%s` for a parameter, and `%%` for the sign itself. */
export function forDriver(plan: Plan, sql: string): string {
  return plan.database === 'sqlite' ? sql : sql.replaceAll('%', '%%').replaceAll('?', '%s');
}
