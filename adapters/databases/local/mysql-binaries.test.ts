import { mkdir, mkdtemp, realpath, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { skipFor } from '../../../testing/requires.js';
import { embeddedMysql } from './embedded-mysql.js';
import { type MysqlBinaries, mysqlBinaries } from './mysql-binaries.js';

const BANNERS = {
  mariadb: 'mysqld  Ver 10.11.14-MariaDB-0+deb12u2 for debian-linux-gnu on x86_64 (Debian 12)',
  old: 'mysqld  Ver 5.7.44 for Linux on x86_64 (MySQL Community Server (GPL))',
  oracle: 'mysqld  Ver 8.4.3 for Linux on x86_64 (MySQL Community Server - GPL)',
};

let root: string;
let notices: string[];

beforeEach(async () => {
  root = await realpath(await mkdtemp(join(tmpdir(), 'flushcheck-test-')));
  notices = [];
  vi.stubEnv('FLUSHCHECK_MYSQL', '');
});
afterEach(async () => {
  vi.unstubAllEnvs();
  await rm(root, { recursive: true, force: true });
});

async function writeProgram(file: string, script: string): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  await writeFile(file, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

/** What `--db mysql` takes on a host that has these servers, in the order of its PATH. */
async function choiceAmong(...servers: (keyof typeof BANNERS)[]): Promise<MysqlBinaries> {
  for (const name of servers) await writeProgram(join(root, name, 'mysqld'), `echo '${BANNERS[name]}'`);
  await writeProgram(join(root, 'mariadb', 'mariadb-install-db'), '');
  const folders = servers.map((name) => join(root, name));
  return mysqlBinaries('mysql', (notice) => notices.push(notice), folders);
}

test("takes the host's MySQL 8, also from behind other servers", async () => {
  const server = join(root, 'oracle', 'mysqld');
  expect(await choiceAmong('mariadb', 'old', 'oracle')).toEqual({ product: 'mysql', origin: 'host', server });
});

test('refuses a FLUSHCHECK_MYSQL that it cannot obey', async () => {
  vi.stubEnv('FLUSHCHECK_MYSQL', 'host');
  await expect(choiceAmong('mariadb')).rejects.toThrow(/FLUSHCHECK_MYSQL is "host", but no mysqld/);
  vi.stubEnv('FLUSHCHECK_MYSQL', 'embeded');
  await expect(choiceAmong('oracle')).rejects.toThrow('Did you mean "embedded"?');
});

describe('with the embedded MySQL', () => {
  let server: string;
  beforeEach(async (context) => {
    server = await embeddedMysql(() => {}).catch((error: Error) => skipFor(context, error.message));
  });

  test('prefers it to MariaDB, needs no Maven once it is cached, and takes it when told to', async () => {
    vi.stubEnv('PATH', root);
    expect(await choiceAmong('mariadb')).toEqual({ product: 'mysql', origin: 'embedded', server });
    vi.stubEnv('FLUSHCHECK_MYSQL', 'embedded');
    expect(await choiceAmong('oracle')).toMatchObject({ server });
    expect(notices).toEqual([]);
  });

  test("falls back on the host's mysqld where it cannot be installed, and says why", async () => {
    vi.stubEnv('FLUSHCHECK_CACHE', join(root, 'cache'));
    vi.stubEnv('PATH', root);
    expect(await choiceAmong('mariadb')).toMatchObject({ product: 'mariadb', origin: 'host' });
    expect(notices.at(-1)).toMatch(/^Oracle MySQL could not be installed: Maven was not found/);
    await expect(choiceAmong()).rejects.toThrow(/mysqld was not found.*MySQL 8/);
    vi.stubEnv('FLUSHCHECK_MYSQL', 'embedded');
    await expect(choiceAmong('mariadb')).rejects.toThrow('Maven was not found');
  });

  test('names a shared library that is missing', async () => {
    const complaint =
      'mysqld: error while loading shared libraries: libnuma.so.1: cannot open shared object file';
    const entry = server.split('/').slice(-3);
    await writeProgram(join(root, ...entry), `echo '${complaint}' >&2; exit 127`);
    vi.stubEnv('FLUSHCHECK_CACHE', root);
    await expect(embeddedMysql(() => {})).rejects.toThrow(/needs libnuma\.so\.1\..*apt install/);
  });
});
