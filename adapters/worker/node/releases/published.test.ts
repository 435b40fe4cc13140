/** Published releases and their settings, through the command line. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { example, flushcheck, scratch } from '../../../../testing/cli.js';
import { missingServer } from '../../../../testing/databases.js';
import { skipFor } from '../../../../testing/requires.js';

const LINKS = example('edit-owner-with-unloaded-links');

test.for([
  ['edit-owner-with-unloaded-links', 'typeorm', '1.1.0', 'sqlite', 'violation'],
  ['edit-owner-with-unloaded-links', 'typeorm', '1.1.1', 'sqlite', 'conforms'],
  ['null-on-a-reference', 'mikro-orm', '6.1.7', 'postgres', 'violation'],
  ['null-on-a-reference', 'mikro-orm', '6.1.8', 'postgres', 'conforms'],
] as const)('%s on %s@%s and %s: %s', async ([file, name, version, database, verdict], context) => {
  const missing = await missingServer(database);
  if (missing) skipFor(context, missing);
  const target = ['--orm', `${name}@${version}`, '--db', database];
  const { exitCode, stdout } = await flushcheck(['replay', example(file), ...target, '--json']);
  expect(JSON.parse(stdout).targets).toMatchObject([{ orm: { name, version }, verdicts: { [verdict]: 1 } }]);
  expect(exitCode).toBe(verdict === 'conforms' ? 0 : 1);
});

test('a cached release needs no npm, and another says that it does', async () => {
  const replay = (wanted: string, env = {}) =>
    flushcheck(['replay', LINKS, '--orm', `typeorm@${wanted}`], scratch(), env);
  expect((await replay('>1.1.0 <1.1.2')).stderr).toContain('is 1.1.1');
  const noNpm = { PATH: scratch() };
  expect((await replay('1.1.1', noNpm)).exitCode).toBe(0);
  expect((await replay('<1.1.2', noNpm)).stderr).toContain('is the cached 1.1.1');
  expect(await replay('^99', noNpm)).toMatchObject({
    exitCode: 3,
    stderr: expect.stringContaining('already cached'),
  });
});

test("a bare name takes the project's version, and none of its configuration", async () => {
  const project = scratch();
  const core = join(project, 'node_modules', '@mikro-orm', 'core');
  mkdirSync(core, { recursive: true });
  writeFileSync(join(core, 'package.json'), JSON.stringify({ name: '@mikro-orm/core', version: '6.4.15' }));
  writeFileSync(join(project, '.env'), `MIKRO_ORM_DB_NAME=${join(project, 'own.db')}\n`);
  const { stdout, stderr } = await flushcheck(['replay', LINKS, '--orm', 'mikro-orm', '--json'], project);
  expect(stderr).toContain('mikro-orm 6.4.15, which this project has installed');
  expect(JSON.parse(stdout).targets).toMatchObject([
    { orm: { version: '6.4.15' }, verdicts: { conforms: 1 } },
  ]);
});

test.for(['typeorm,synchronize=true', 'mikro-orm,dbName=other.db'])('%s is refused', async (orm) => {
  const outcome = await flushcheck(['replay', LINKS, '--orm', orm]);
  expect(outcome).toMatchObject({ exitCode: 3, stderr: expect.stringContaining('is refused') });
});
