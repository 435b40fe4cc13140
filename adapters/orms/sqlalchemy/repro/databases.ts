/** What differs between databases in a test. */

import { type PortableDialect, portable } from '../../../databases/portable.js';
import type { TestPlan } from '../../../repro/plan.js';

export const SERVERS: Record<
  Exclude<PortableDialect, 'sqlite'>,
  { name: string; scheme: string; driver: string }
> = {
  postgres: { name: 'PostgreSQL', scheme: 'postgresql', driver: 'psycopg' },
  mariadb: { name: 'MariaDB', scheme: 'mariadb', driver: 'pymysql' },
  mysql: { name: 'MySQL', scheme: 'mysql', driver: 'pymysql' },
};

export function dialectOf({ database }: TestPlan): PortableDialect {
  return portable(database);
}

/** The drivers of servers read `%s` for a parameter, and `%%` for the sign itself. */
export function forDriver(plan: TestPlan, sql: string): string {
  return plan.database === 'sqlite' ? sql : sql.replaceAll('%', '%%').replaceAll('?', '%s');
}
