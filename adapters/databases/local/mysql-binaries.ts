import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { TargetError } from '../../target-error.js';
import { embeddedMysql } from './embedded-mysql.js';
import { findProgram, originIn, pathFolders } from './find-program.js';

/** Servers are installed where an ordinary user's PATH does not look. */
const SERVER_FOLDERS = ['/usr/sbin', '/usr/local/sbin', '/usr/libexec', '/usr/local/mysql/bin'];
const OLDEST_MYSQL = 8;

const PACKAGES = {
  mariadb: 'MariaDB (on Debian: apt install mariadb-server; on macOS: brew install mariadb)',
  mysql: `MySQL ${OLDEST_MYSQL} or later (on Ubuntu: apt install mysql-server; on macOS: brew install mysql)`,
};

type Product = keyof typeof PACKAGES;

export type MysqlBinaries =
  | { product: 'mariadb'; origin: 'host'; server: string; installer: string }
  | { product: 'mysql'; origin: 'host' | 'embedded'; server: string };

/** `product` is what the server says that it is: on many systems `mysqld` is MariaDB. */
export async function mysqlBinaries(
  wanted: Product,
  notify: (message: string) => void,
  folders: string[] = [...pathFolders(), ...SERVER_FOLDERS],
): Promise<MysqlBinaries> {
  if (wanted === 'mariadb') return firstOnHost(wanted, folders);
  const choice = originIn('FLUSHCHECK_MYSQL');
  const server = choice === 'embedded' ? undefined : await hostMysql(folders);
  if (server) return { product: 'mysql', origin: 'host', server };
  if (choice === 'host') {
    throw new TargetError(
      `FLUSHCHECK_MYSQL is "host", but no mysqld of Oracle's was found. Install ${PACKAGES.mysql}, or unset the variable.`,
    );
  }
  try {
    return { product: 'mysql', origin: 'embedded', server: await embeddedMysql(notify) };
  } catch (error) {
    if (choice === 'embedded' || !(error instanceof TargetError)) throw error;
    notify(`Oracle MySQL could not be installed: ${error.message}`);
    return firstOnHost(wanted, folders);
  }
}

async function hostMysql(folders: string[]): Promise<string | undefined> {
  for (const server of new Set(folders.flatMap((folder) => findProgram('mysqld', [folder]) ?? []))) {
    const banner = await bannerOf(server);
    if (!/mariadb/i.test(banner) && Number(/\bVer (\d+)/.exec(banner)?.[1]) >= OLDEST_MYSQL) return server;
  }
  return undefined;
}

async function firstOnHost(wanted: Product, folders: string[]): Promise<MysqlBinaries> {
  const missing = (program: string): TargetError =>
    new TargetError(
      `${program} was not found. Install ${PACKAGES[wanted]}, or give --db a URL or docker:${wanted}.`,
    );
  const program = wanted === 'mariadb' ? 'mariadbd' : 'mysqld';
  const server = findProgram(program, folders);
  if (!server) throw missing(program);
  if (!/mariadb/i.test(await bannerOf(server))) return { product: 'mysql', origin: 'host', server };
  const beside = ['bin', 'scripts'].map((folder) => join(dirname(server), '..', folder));
  const installer = findProgram('mariadb-install-db', [...beside, ...folders]);
  if (!installer) throw missing('mariadb-install-db');
  return { product: 'mariadb', origin: 'host', server, installer };
}

async function bannerOf(server: string): Promise<string> {
  const { stdout } = await execa(server, ['--no-defaults', '--version'], { reject: false });
  return stdout ?? '';
}
