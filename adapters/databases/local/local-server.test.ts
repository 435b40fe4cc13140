import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chmod, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { afterAll, afterEach, beforeAll, describe, expect, type TestContext, test, vi } from 'vitest';
import { missingServer, queryOnce, ROWS, SCHEMA, start } from '../../../testing/databases.js';
import { skipFor } from '../../../testing/requires.js';
import { TargetError } from '../../target-error.js';
import type { NetworkConnection } from '../clients/client.js';
import type { Store } from '../database.js';
import { startLocalServer } from './local-server.js';
import { mysqlBinaries } from './mysql-binaries.js';
import { startPostgres } from './postgres.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const SOON = { timeout: 20_000 };

let folder: string;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'flushcheck-test-'));
  await chmod(folder, 0o755);
});
afterEach(() => vi.unstubAllEnvs());
afterAll(() => rm(folder, { recursive: true, force: true }));

async function need(context: TestContext, name: string): Promise<void> {
  const missing = await missingServer(name);
  if (missing) skipFor(context, missing);
}

/** Points TMPDIR at a new folder, so that whatever names it belongs to this test. */
async function ownTmpdir(mode = 0o755): Promise<string> {
  const own = await mkdtemp(join(folder, 'with space-'));
  await chmod(own, mode);
  vi.stubEnv('TMPDIR', own);
  return own;
}

async function leftovers(own: string): Promise<string[]> {
  const { stdout } = await execa('ps', ['-A', '-ww', '-o', 'args']);
  return [...(await readdir(own)), ...stdout.split('\n').filter((line) => line.includes(own))];
}

async function pidFileOf({ connection }: Store): Promise<string> {
  const [row] = await queryOnce(
    connection,
    connection.dialect === 'postgres'
      ? "SELECT current_setting('data_directory') || '/postmaster.pid' AS file"
      : 'SELECT @@pid_file AS file',
  );
  return String(row?.file);
}

test.for([
  { name: 'sqlite', binaries: '' },
  { name: 'postgres', binaries: 'host' },
  { name: 'postgres', binaries: 'embedded' },
  { name: 'mariadb', binaries: '' },
  { name: 'mysql', binaries: 'embedded' },
])('$name $binaries works, and stop leaves nothing', async ({ name, binaries }, context) => {
  vi.stubEnv(`FLUSHCHECK_${name.toUpperCase()}`, binaries);
  const missing = await missingServer(name);
  // The host's PostgreSQL is optional everywhere, since the embedded one stands in for it.
  if (missing) skipFor(context, missing);
  const own = await ownTmpdir();
  const server = await start(name);
  context.onTestFinished(server.stop);
  const store = await server.createStore();
  await store.define(SCHEMA);
  await store.fill(ROWS);
  expect((await store.read()).rows).toEqual(ROWS);
  if (binaries === 'embedded') expect(server.version).toBe(name === 'postgres' ? '18.7' : '8.0.15');
  const running = (await leftovers(own)).join('\n');
  expect(running).toContain(`flushcheck-${server.dialect}-`);
  if (store.connection.dialect !== 'sqlite') {
    expect(running).toMatch(/(listen_addresses|bind-address)=127\.0\.0\.1 /);
    expect(running).not.toContain(store.connection.password);
  }
  await Promise.all([server.stop(), server.stop()]);
  expect(await leftovers(own)).toEqual([]);
  await expect(server.createStore()).rejects.toThrow('has been stopped');
});

test.for(['postgres', 'mariadb'])('a store rejects once %s has died', async (name, context) => {
  await need(context, name);
  // Root's server cannot enter this folder, and has to do without it.
  await ownTmpdir(0o700);
  const server = await start(name);
  context.onTestFinished(server.stop);
  const store = await server.createStore();
  await store.define(SCHEMA);
  for (const user of ['root', 'postgres', 'flushcheck']) {
    const stranger = { ...(store.connection as NetworkConnection), user, password: '' };
    await expect(queryOnce(stranger, 'SELECT 1')).rejects.toThrow(/password|denied|locked/);
  }
  const pidFile = await pidFileOf(store);
  process.kill(
    Number.parseInt(await readFile(pidFile, 'utf8'), 10),
    name === 'postgres' ? 'SIGQUIT' : 'SIGKILL',
  );
  await vi.waitFor(() => expect(store.read()).rejects.toThrow(TargetError), SOON);
  await expect(store.fill(ROWS)).rejects.toThrow(TargetError);
  await expect(store.define(SCHEMA)).rejects.toThrow(TargetError);
  await expect(server.createStore()).rejects.toThrow(TargetError);
  await server.stop();
  expect(existsSync(dirname(pidFile))).toBe(false);
});

describe('a harness that ends without calling stop', () => {
  beforeAll(async () => {
    await writeFile(
      join(folder, 'harness.mjs'),
      `import { databaseSource } from '${pathToFileURL(join(ROOT, 'dist', 'adapters', 'databases', 'registry.js'))}';
      const server = await databaseSource(process.argv[2]).start(() => {});
      await server.createStore();
      process.stdin.on('data', () => process.exit());
      console.log('ready');`,
    );
  });

  test.for([
    ['sqlite', 'exit'],
    ['h2', 'SIGKILL'],
    ['postgres', 'SIGINT'],
    ['mariadb', 'SIGKILL'],
    ['postgres', 'SIGINT during the start'],
    ['mariadb', 'SIGINT during the start'],
  ] as const)('leaves nothing of %s after %s', async ([name, ending], context) => {
    await need(context, name);
    const own = await ownTmpdir();
    const harness = execa(process.execPath, [join(folder, 'harness.mjs'), name], {
      detached: true,
      reject: false,
    });
    context.onTestFinished(() => void harness.kill());
    if (ending === 'SIGINT during the start') {
      const initialising = async (): Promise<void> =>
        expect(`${await leftovers(own)}`).toMatch(/initdb|install-db/);
      await vi.waitFor(initialising, SOON);
    } else {
      const ended = harness.then(({ stderr }) => stderr);
      expect(`${await Promise.race([once(harness.stdout, 'data'), ended])}`).toBe('ready\n');
    }
    if (ending === 'exit') harness.stdin.write('\n');
    else process.kill(-Number(harness.pid), ending === 'SIGKILL' ? 'SIGKILL' : 'SIGINT');
    await harness;
    await vi.waitFor(async () => expect(await leftovers(own)).toEqual([]), SOON);
  });
});

test('a server that fails to start is quoted without its password, and removed', async () => {
  const own = await ownTmpdir();
  const shell = (script: string): { file: string; args: string[] } => ({
    file: '/bin/sh',
    args: ['-c', script],
  });
  const starting = startLocalServer({
    login: { dialect: 'postgres', user: 'me', password: 'hunter2', database: 'postgres' },
    systemUser: 'nobody',
    secret: 'hunter2',
    stopWith: 'SIGKILL',
    commands: async () => ({
      initialise: shell('true'),
      serve: () => shell('echo starting; echo "FATAL: cannot use $(cat secret)"; exit 1'),
    }),
  });
  await expect(starting).rejects.toThrow(new TargetError('postgres did not start:\nFATAL: cannot use ***'));
  expect(await leftovers(own)).toEqual([]);
});

test('a server that starts and refuses the login is reported with the cause, and removed', async (context) => {
  await need(context, 'postgres');
  const own = await ownTmpdir();
  // initdb takes the first line for the password.
  const starting = startPostgres('first\nsecond', () => {});
  await expect(starting).rejects.toThrow(/started, but refused the login: password authentication failed/);
  expect(await leftovers(own)).toEqual([]);
});

test('says what to install or to set', async () => {
  await expect(mysqlBinaries('mariadb', () => {}, [])).rejects.toThrow(
    /mariadbd was not found.*apt install mariadb-server/,
  );
  vi.stubEnv('FLUSHCHECK_POSTGRES', 'embeded');
  await expect(start('postgres')).rejects.toThrow('Did you mean "embedded"?');
});
