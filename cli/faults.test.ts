/** Whole runs of the command line, on a real ORM and on servers that these tests start. */
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { readResults } from '../reports/results/read.js';
import { MAIN, scratch } from '../testing/cli.js';
import { missingServer, queryOnce, ROWS, SCHEMA, start } from '../testing/databases.js';
import { skipFor } from '../testing/requires.js';
import { processes, sabotage } from '../testing/sabotage.js';

const PASSWORD = 'hunter2 "p@ss/é';
const SOON = { timeout: 200_000, interval: 200 };
const DATABASES = 'SELECT datname FROM pg_database ORDER BY 1';

/** Starts a run in a process group of its own, as a shell does. */
function launch(plan, flags) {
  const folder = scratch();
  const temporary = join(folder, 'tmp');
  mkdirSync(temporary);
  for (const path of [folder, temporary]) chmodSync(path, 0o755);
  const saboteur = sabotage(folder, plan);
  const out = join(folder, 'out');
  const args = [
    MAIN,
    ...'run --orm typeorm --suite bulk --seed 1 --jobs 1'.split(' '),
    '--out',
    out,
    ...flags,
  ];
  const env = { ...saboteur.env, TMPDIR: temporary };
  const run = execa(process.execPath, args, { cwd: folder, env, detached: true, reject: false, all: true });
  onTestFinished(() => void run.kill('SIGKILL'));
  const isItsOwn = ({ pid, args }) =>
    args.includes(temporary) ||
    saboteur.struck().some((worker) => pid === worker || args.endsWith(`guard ${worker}`));
  return {
    run,
    out,
    struck: () => vi.waitFor(() => expect(saboteur.struck()).not.toEqual([]), SOON),
    leftovers: async () => [...readdirSync(temporary), ...(await processes()).filter(isItsOwn)],
  };
}

/** A PostgreSQL server with somebody else's tables, and the URL of an ordinary user. */
async function ownServer(context) {
  const missing = await missingServer('postgres');
  if (missing) skipFor(context, missing);
  const server = await start('postgres');
  onTestFinished(server.stop);
  const bystander = await server.createStore();
  await bystander.define(SCHEMA);
  await bystander.fill(ROWS);
  const admin = bystander.connection;
  await queryOnce(admin, `CREATE ROLE maker LOGIN CREATEDB PASSWORD '${PASSWORD}'`);
  const [{ file }] = await queryOnce(
    admin,
    "SELECT current_setting('data_directory') || '/postmaster.pid' AS file",
  );
  const url = `postgres://maker:${encodeURIComponent(PASSWORD)}@127.0.0.1:${admin.port}/${admin.database}`;
  return { admin, bystander, url, pid: Number.parseInt(readFileSync(file, 'utf8'), 10) };
}

function textIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  return files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'utf8')).join('\n');
}

it('goes on after a worker is killed, and exits with 3', async () => {
  const { run, out } = launch({ fault: 'kill', from: 2, until: 2 }, ['--cases', '6']);
  expect((await run).exitCode).toBe(3);
  const [{ cases, errors, failure }] = readResults(out).targets;
  expect([cases, failure]).toEqual([6, undefined]);
  expect(errors).toEqual([{ message: 'The worker was ended by SIGKILL', cases: 1 }]);
});

it.for([
  ['mid-run', 'none', 2, '100000'],
  // The only case fails at its first save, so every later save belongs to its shrinking.
  ['mid-shrink', 'overflow', 3, '1'],
])('has errors and no finding when the server dies %s', async ([, fault, at, cases], context) => {
  const { url, pid } = await ownServer(context);
  const { run, out } = launch({ fault, server: { at, pid, signal: 'SIGQUIT' } }, [
    '--db',
    url,
    '--cases',
    cases,
  ]);
  const { exitCode, all } = await run;
  const [{ verdicts, findings, failure }] = readResults(out).targets;
  expect({ exitCode, findings }).toEqual({ exitCode: 3, findings: [] });
  expect(verdicts).toMatchObject({ violation: 0, limitation: 0 });
  expect(verdicts.error).toBeGreaterThan(0);
  expect(failure).toContain('could not be reached any more');
  expect(all).not.toContain('hunter2');
});

describe('a run whose worker is stuck', () => {
  const stuck = { fault: 'hang', from: 8 };

  it.for([
    ['SIGINT', 'process', 'sqlite', 130],
    ['SIGINT', 'group', 'postgres', 130],
    ['SIGTERM', 'process', 'sqlite', 143],
  ])(
    'saves partial results on %s to its %s, and leaves nothing of %s',
    async ([signal, to, db, code], context) => {
      const missing = await missingServer(db);
      if (missing) skipFor(context, missing);
      const { run, out, struck, leftovers } = launch(stuck, ['--db', db, '--time', '1h']);
      await struck();
      expect(await leftovers()).not.toEqual([]);
      process.kill(to === 'group' ? -run.pid : run.pid, signal);
      expect((await run).exitCode).toBe(code);
      expect(await leftovers()).toEqual([]);
      const { partial, targets } = readResults(out);
      expect([partial, targets[0].errors, targets[0].failure]).toEqual([true, [], undefined]);
      expect(targets[0].cases).toBeGreaterThan(0);
    },
  );

  it('takes the worker and the folder with it even on SIGKILL', async () => {
    const { run, struck, leftovers } = launch({ fault: 'hang' }, []);
    await struck();
    run.kill('SIGKILL');
    await vi.waitFor(async () => expect(await leftovers()).toEqual([]), { ...SOON, timeout: 30_000 });
  });
});

it('shares a server with a second run, leaves it as it was, and shows its password nowhere', async (context) => {
  const { admin, bystander, url } = await ownServer(context);
  const before = await queryOnce(admin, DATABASES);
  const config = join(scratch(), 'config.json');
  writeFileSync(config, JSON.stringify({ databases: [url] }));
  const stuck = launch({ fault: 'hang' }, ['--config', config]);
  const leaky = launch({ fault: 'leak' }, ['--db', url, '--cases', '1']);
  await Promise.all([stuck.struck(), leaky.struck()]);
  const showing = (await processes()).filter(
    ({ args }) => args.includes(url) || /hunter2(%20| ")/.test(args),
  );
  expect(showing.filter(({ pid }) => pid !== leaky.run.pid)).toEqual([]);

  expect((await leaky.run).exitCode).toBe(0);
  expect(await queryOnce(admin, DATABASES)).toHaveLength(before.length + 1);
  stuck.run.kill('SIGHUP');
  expect((await stuck.run).exitCode).toBe(129);
  expect(await queryOnce(admin, DATABASES)).toEqual(before);
  expect(await bystander.read()).toEqual({ rows: ROWS, writes: [] });

  const [{ failure, sql }] = readResults(leaky.out).targets[0].findings;
  expect(failure.message).toContain('no luck with ***');
  expect(sql).toContain('INSERT /* *** */');
  for (const { run, out } of [stuck, leaky]) expect((await run).all + textIn(out)).not.toContain('hunter2');
});
