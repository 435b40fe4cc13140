/** Throw-away servers with an account that can log in over TLS only. A session is thereby proved encrypted. */
import { appendFile, chown, mkdir, readFile, stat, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { expect, vi } from 'vitest';
import type { NetworkConnection } from '../adapters/databases/clients/client.js';
import type { DatabaseServer } from '../adapters/databases/database.js';
import { mysqlBinaries } from '../adapters/databases/local/mysql-binaries.js';
import type { Certificate } from './certificates.js';
import { queryOnce, start } from './databases.js';

export const TLS_LOGIN = { user: 'sealed', password: 'hunter2' };

export interface TlsServer {
  port: number;
  stop(): Promise<void>;
}

export async function startTlsServer(
  dialect: 'postgres' | 'mariadb',
  certificate: Certificate,
): Promise<TlsServer> {
  const server = dialect === 'postgres' ? await start(dialect) : await startMariadb(certificate);
  const admin = (await server.createStore()).connection as NetworkConnection;
  const { user, password } = TLS_LOGIN;
  if (dialect === 'postgres') {
    await queryOnce(admin, `CREATE ROLE ${user} LOGIN CREATEDB PASSWORD '${password}'`);
    await secure(admin, certificate);
  } else {
    await queryOnce(
      admin,
      `CREATE USER ${user} IDENTIFIED BY '${password}' REQUIRE SSL; GRANT ALL ON *.* TO ${user}`,
    );
  }
  return { port: admin.port, stop: () => server.stop() };
}

/** MariaDB takes a certificate only when it starts, so a script on the PATH adds the options. */
async function startMariadb({ cert, key }: Certificate): Promise<DatabaseServer> {
  const { server } = await mysqlBinaries('mariadb', () => {});
  const bin = `${cert}.bin`;
  await mkdir(bin);
  const script = `#!/bin/sh\nexec '${server}' "$@" --ssl-cert='${cert}' --ssl-key='${key}'\n`;
  await writeFile(join(bin, 'mariadbd'), script, { mode: 0o755 });
  vi.stubEnv('PATH', `${bin}${delimiter}${process.env.PATH}`);
  return start('mariadb').finally(() => vi.unstubAllEnvs());
}

async function secure(admin: NetworkConnection, { cert, key }: Certificate): Promise<void> {
  const data = String((await queryOnce(admin, 'SHOW data_directory'))[0]?.data_directory);
  const { uid, gid } = await stat(data);
  for (const [name, file] of Object.entries({ 'server.crt': cert, 'server.key': key })) {
    await writeFile(join(data, name), await readFile(file), { mode: 0o600 });
    await chown(join(data, name), uid, gid);
  }
  const rules = [`host all ${admin.user}`, `hostssl all ${TLS_LOGIN.user}`];
  await writeFile(
    join(data, 'pg_hba.conf'),
    rules.map((rule) => `${rule} 127.0.0.1/32 scram-sha-256\n`).join(''),
  );
  await appendFile(join(data, 'postgresql.conf'), 'ssl = on\n');
  await queryOnce(admin, 'SELECT pg_reload_conf()');
  await expect.poll(() => queryOnce(admin, 'SHOW ssl'), { timeout: 30_000 }).toEqual([{ ssl: 'on' }]);
}
