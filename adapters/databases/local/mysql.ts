import { join } from 'node:path';
import type { DatabaseServer } from '../database.js';
import { LOOPBACK, reachableProgram, startLocalServer } from './local-server.js';
import { mysqlBinaries } from './mysql-binaries.js';

const USER = 'flushcheck';

/** A server ignores a `--loose-` option that it does not know, so one list serves both products. */
const STORAGE = [
  '--loose-innodb-log-file-size=16M',
  '--innodb-buffer-pool-size=64M',
  '--innodb-flush-log-at-trx-commit=0',
  '--innodb-flush-method=nosync',
  '--innodb-doublewrite=0',
  '--innodb-file-per-table=0',
  '--innodb-stats-persistent=0',
  '--innodb-use-native-aio=0',
  '--loose-debug-no-sync',
  '--loose-sync-frm=0',
];

/** Nothing connects with TLS, and each key takes MySQL a while to make. */
const NO_UNUSED_KEYS = [
  '--loose-auto-generate-certs=OFF',
  '--loose-sha256-password-auto-generate-rsa-keys=OFF',
];

const SERVICE = [
  `--bind-address=${LOOPBACK}`,
  // Relative to the data folder, because a socket's path may have only about 100 characters.
  '--socket=server.sock',
  '--loose-mysqlx=OFF',
  '--skip-name-resolve',
  '--skip-log-bin',
  '--performance-schema=0',
  '--max-connections=300',
  '--character-set-server=utf8mb4',
];

export async function startMysql(
  wanted: 'mariadb' | 'mysql',
  password: string,
  notify: (message: string) => void,
): Promise<DatabaseServer> {
  const binaries = await mysqlBinaries(wanted, notify);
  if (binaries.product !== wanted)
    notify(`${binaries.server} is ${binaries.product}, and is reported as such`);
  const account = `'${USER}'@'${LOOPBACK}'`;
  const isMysql = binaries.product === 'mysql';
  const plugin = isMysql ? 'WITH caching_sha2_password ' : '';
  return startLocalServer({
    login: {
      dialect: binaries.product,
      user: USER,
      password,
      database: '',
      // The key can be trusted, since it comes over loopback from a server of our own.
      ...(isMysql && { allowPublicKeyRetrieval: true }),
    },
    systemUser: 'mysql',
    // The server runs these before it accepts a connection.
    secret: [
      `CREATE USER IF NOT EXISTS ${account} IDENTIFIED ${plugin}BY '${password}';`,
      `GRANT ALL ON *.* TO ${account} WITH GRANT OPTION;`,
      "ALTER USER 'root'@'localhost' ACCOUNT LOCK;\n",
    ].join('\n'),
    stopWith: 'SIGKILL',
    async commands(site) {
      const file =
        binaries.origin === 'host' ? binaries.server : await reachableProgram(binaries.server, site);
      // --no-defaults counts only as the first argument.
      const common = [
        '--no-defaults',
        `--datadir=${join(site.home, 'data')}`,
        ...STORAGE,
        ...(isMysql ? NO_UNUSED_KEYS : []),
      ];
      return {
        initialise:
          binaries.product === 'mariadb'
            ? { file: binaries.installer, args: [...common, '--skip-test-db', '--skip-name-resolve'] }
            : { file, args: [...common, '--initialize-insecure'] },
        serve: (port) => ({
          file,
          args: [...common, ...SERVICE, `--port=${port}`, `--init-file=${site.secretFile}`],
        }),
      };
    },
  });
}
