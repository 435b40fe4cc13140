import semver from 'semver';
import { type PortableDialect, portable } from '../../databases/portable.js';
import { BETTER_SQLITE3 } from '../../worker/node/releases/better-sqlite3.js';
import type { Distribution } from '../../worker/node/releases/distribution.js';

export const VERSION = '1.1.4';

const CLIENTS: Record<PortableDialect, Record<string, string>> = {
  sqlite: BETTER_SQLITE3.packages,
  postgres: { pg: '8.23.1' },
  mariadb: { mysql2: '3.27.0' },
  mysql: { mysql2: '3.27.0' },
};

export const distribution: Distribution = {
  orm: 'typeorm',
  main: 'typeorm',
  pinned: VERSION,
  lines: ['0.3', '1'],
  buildCommand: 'pnpm run package',
  needs: (version, dialect) => ({
    own: ['typeorm'],
    // Some releases of 0.3 leave reflect-metadata to the user.
    clients: {
      ...CLIENTS[portable(dialect)],
      ...(semver.major(version) === 0 && { 'reflect-metadata': '0.2.2' }),
    },
    node: dialect === 'sqlite' ? BETTER_SQLITE3.node : '^20.19.0 || ^22.13.0 || >=24.11.0',
  }),
};
