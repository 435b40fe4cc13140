/** What differs between databases in a test. */

import type { PortableDialect } from '../../../databases/portable.js';
import type { TestPlan } from '../../../repro/plan.js';

export const SERVERS: Record<Exclude<PortableDialect, 'sqlite'>, { scheme: string; driver: string }> = {
  postgres: { scheme: 'postgresql', driver: 'psycopg' },
  mariadb: { scheme: 'mariadb', driver: 'pymysql' },
  mysql: { scheme: 'mysql', driver: 'pymysql' },
};

/** The drivers of servers read `%s` for a parameter, and `%%` for the sign itself. */
export function forDriver(plan: TestPlan, sql: string): string {
  return plan.database === 'sqlite' ? sql : withoutParameters(plan, sql).replaceAll('?', '%s');
}

export function withoutParameters(plan: TestPlan, sql: string): string {
  return plan.database === 'sqlite' ? sql : sql.replaceAll('%', '%%');
}
