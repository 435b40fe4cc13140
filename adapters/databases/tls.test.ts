/** TLS on real servers. FLUSHCHECK_TEST_TLS=all tries every case with every client, which takes minutes. */
import { chmodSync, copyFileSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { type Certificate, issue, makeAuthority } from '../../testing/certificates.js';
import { scratch } from '../../testing/cli.js';
import { type Connect, exportedTestOf, harness, workerOf } from '../../testing/connecting.js';
import { missingServer, queryOnce, start } from '../../testing/databases.js';
import { skipFor } from '../../testing/requires.js';
import { startTlsServer, TLS_LOGIN, type TlsServer } from '../../testing/tls-servers.js';
import { missingTools } from '../orms/jpa/testing/missing-tools.js';
import type { NetworkConnection } from './clients/client.js';
import { databaseSource } from './registry.js';

interface Case {
  /** `address` has a certificate for 127.0.0.1. `name` has one for localhost and 127.0.0.2. */
  server: 'address' | 'name';
  host: string;
  mode: 'require' | 'verify-ca' | 'verify-full';
  authority?: 'right' | 'wrong';
  refusal?: RegExp;
}

const UNTRUSTED = /unable to verify|self.signed cert|certificate verify failed|PKIX|certification path/i;
const MISNAMED = /does(n't| not) match|mismatch|could not be verified|hostname verification|not correspond/i;

const full = { mode: 'verify-full', authority: 'right' } as const;
const CASES = {
  'accepts the right address': { ...full, server: 'address', host: '127.0.0.1' },
  'refuses a wrong address': { ...full, server: 'name', host: '127.0.0.1', refusal: MISNAMED },
  'refuses a wrong authority': {
    ...full,
    server: 'name',
    host: 'localhost',
    authority: 'wrong',
    refusal: UNTRUSTED,
  },
  'refuses a wrong name': { ...full, server: 'address', host: 'localhost', refusal: MISNAMED },
  'accepts the right name': { ...full, server: 'name', host: 'localhost' },
  'accepts any host with verify-ca': { ...full, mode: 'verify-ca', server: 'address', host: 'localhost' },
  'refuses a wrong authority with verify-ca': {
    mode: 'verify-ca',
    server: 'address',
    host: '127.0.0.1',
    authority: 'wrong',
    refusal: UNTRUSTED,
  },
  'refuses a private authority that it was not given': {
    mode: 'verify-full',
    server: 'name',
    host: 'localhost',
    refusal: UNTRUSTED,
  },
  'accepts any certificate with require': { mode: 'require', server: 'address', host: 'localhost' },
} satisfies Record<string, Case>;

const ALL = Object.keys(CASES).length;

/** Each with the number of cases that it gets by default. */
const CLIENTS: [string, Connect, number][] = [
  ['the harness', harness, ALL],
  ['the typeorm worker', workerOf('typeorm'), 2],
  ['the mikro-orm worker', workerOf('mikro-orm'), 4],
  ['the mikro-orm 6 worker', workerOf('mikro-orm@6.4.16'), 2],
  ['the Java worker', workerOf('eclipselink'), 4],
  ['the Python worker', workerOf('sqlalchemy'), 4],
  ['a typeorm test', exportedTestOf('typeorm'), 2],
  ['a mikro-orm test', exportedTestOf('mikro-orm'), 1],
  ['a mikro-orm 6 test', exportedTestOf('mikro-orm@6.4.16'), 0],
  ['a Java test', exportedTestOf('eclipselink'), 2],
  ['a Python test', exportedTestOf('sqlalchemy'), 2],
];

let folder: string;
let authorities: Record<'right' | 'wrong', Certificate>;
let certificates: Record<Case['server'], Certificate>;
let missingJava: string | undefined;

beforeAll(async () => {
  // Root's TMPDIR may be closed to the servers' users.
  folder = mkdtempSync('/tmp/flushcheck-tls-');
  chmodSync(folder, 0o755);
  // Its path needs escaping in a URL.
  const right = await makeAuthority(folder, 'our & ca@home');
  authorities = { right, wrong: await makeAuthority(folder, 'stranger') };
  certificates = {
    address: await issue(right, folder, 'address', 'IP:127.0.0.1'),
    name: await issue(right, folder, 'name', 'DNS:localhost,IP:127.0.0.2'),
  };
  missingJava = await missingTools();
});
afterEach(() => vi.unstubAllEnvs());
afterAll(() => rmSync(folder, { recursive: true, force: true }));

describe.each(['postgres', 'mariadb'] as const)('on %s', (dialect) => {
  const servers: Partial<Record<Case['server'], TlsServer>> = {};
  beforeEach(async (context) => {
    const missing = servers.name ? undefined : await missingServer(dialect);
    if (missing) skipFor(context, missing);
    servers.address ??= await startTlsServer(dialect, certificates.address);
    servers.name ??= await startTlsServer(dialect, certificates.name);
  });
  afterAll(() => Promise.all(Object.values(servers).map((server) => server.stop())));

  const url = (): string =>
    `${dialect}://${TLS_LOGIN.user}:${TLS_LOGIN.password}@127.0.0.1:${servers.address?.port}`;

  let databases = 0;
  async function connectionFor({ server, host, mode, authority }: Case): Promise<NetworkConnection> {
    const login = { dialect, ...TLS_LOGIN, host, port: servers[server]?.port ?? 0, tls: 'require' } as const;
    const database = `empty_${databases++}`;
    await queryOnce(
      { ...login, database: dialect === 'postgres' ? 'postgres' : '' },
      `CREATE DATABASE ${database}`,
    );
    return {
      ...login,
      database,
      ...(mode !== 'require' && { tls: 'verify' }),
      ...(mode === 'verify-ca' && { skipHostCheck: true }),
      ...(authority && { caFile: authorities[authority].cert }),
    };
  }

  for (const [client, connect, count] of CLIENTS) {
    const cases = Object.entries<Case>(CASES).slice(
      0,
      process.env.FLUSHCHECK_TEST_TLS === 'all' ? ALL : count,
    );
    test.for(cases)(`${client} %s`, async ([, tried], context) => {
      if (missingJava && client.includes('Java')) skipFor(context, missingJava);
      const connection = await connectionFor(tried);
      // Only the connection counts, whatever else the user's shell holds.
      vi.stubEnv('PGSSLMODE', 'disable');
      vi.stubEnv('PGSSLROOTCERT', authorities.right.cert);
      vi.stubEnv('PGSSLNEGOTIATION', 'direct');
      if (tried.refusal) await expect(connect(connection)).rejects.toThrow(tried.refusal);
      else await expect(connect(connection)).resolves.toBeUndefined();
    });
  }

  /** The cipher of a session like a worker's, as the server tells it. */
  async function cipherOf(argument: string): Promise<unknown> {
    const server = await start(argument);
    const sql =
      dialect === 'postgres'
        ? 'SELECT cipher AS "Value" FROM pg_stat_ssl WHERE pid = pg_backend_pid()'
        : "SHOW SESSION STATUS LIKE 'Ssl_cipher'";
    try {
      return (await queryOnce((await server.createStore()).connection, sql))[0]?.Value;
    } finally {
      await server.stop();
    }
  }
  const CIPHER = /AES|CHACHA/;

  test('the account cannot log in without TLS', async () => {
    await expect(start(url())).rejects.toThrow(/no encryption|Access denied/);
  });

  test("a URL's options encrypt the session", async () => {
    const options =
      dialect === 'postgres' ? 'sslmode=verify-full&sslrootcert' : 'ssl-mode=VERIFY_IDENTITY&ssl-ca';
    const trusting = ({ cert }: Certificate): string => `${url()}?${options}=${encodeURIComponent(cert)}`;
    expect(await cipherOf(trusting(authorities.right))).toMatch(CIPHER);
    await expect(start(trusting(authorities.wrong))).rejects.toThrow(UNTRUSTED);
  });

  test("sslrootcert=system trusts the system's authorities", async () => {
    vi.stubEnv('SSL_CERT_FILE', authorities.right.cert);
    expect(await cipherOf(`${url()}?sslrootcert=system`)).toMatch(CIPHER);
    vi.stubEnv('SSL_CERT_FILE', authorities.wrong.cert);
    await expect(start(`${url()}?sslrootcert=system`)).rejects.toThrow(UNTRUSTED);
  });

  if (dialect !== 'postgres') return;

  test("libpq's variables fill a silent URL, and its label connects without them", async () => {
    const variables = {
      PGHOST: '127.0.0.1',
      PGPORT: String(servers.address?.port),
      PGUSER: TLS_LOGIN.user,
      PGDATABASE: 'template1',
      PGSSLMODE: 'verify-full',
      PGSSLROOTCERT: authorities.right.cert,
    };
    for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
    vi.stubEnv('PGPASSWORD', TLS_LOGIN.password);
    expect(await cipherOf('postgres://')).toMatch(CIPHER);
    await expect(start('postgres://localhost')).rejects.toThrow(MISNAMED);
    const { label } = databaseSource('postgres://');
    for (const name of Object.keys(variables)) vi.stubEnv(name, undefined);
    expect(await cipherOf(label)).toMatch(CIPHER);
  });

  test('~/.postgresql/root.crt is the default authority, even for require', async () => {
    const home = scratch();
    const root = join(home, '.postgresql', 'root.crt');
    mkdirSync(join(home, '.postgresql'));
    vi.stubEnv('HOME', home);
    copyFileSync(authorities.right.cert, root);
    expect(await cipherOf(`${url()}?sslmode=verify-full`)).toMatch(CIPHER);
    copyFileSync(authorities.wrong.cert, root);
    await expect(start(`${url()}?sslmode=require`)).rejects.toThrow(UNTRUSTED);
  });
});
