/** Cached releases of each ecosystem, while its real client cannot reach the registry. */
import { afterEach, expect, test, vi } from 'vitest';
import { deadRegistry } from '../../testing/dead-registry.js';
import { skipFor } from '../../testing/requires.js';
import { hibernate } from '../orms/jpa/orm.js';
import { missingTools } from '../orms/jpa/testing/missing-tools.js';
import type { Orm } from '../orms/orm.js';
import * as sqlalchemy from '../orms/sqlalchemy/install.js';
import { findPython } from '../orms/sqlalchemy/python.js';
import { typeorm } from '../orms/typeorm/orm.js';
import { Unreachable } from './offline.js';

afterEach(() => void vi.unstubAllEnvs());

async function install(orm: Pick<Orm, 'install'>, wanted: string) {
  const notices: string[] = [];
  const notify = (message: string): void => void notices.push(message);
  const { print: _, ...command } = await orm.install({
    release: { kind: 'published', wanted },
    dialect: 'sqlite',
    notify,
  });
  return { command, notices };
}

async function goOffline(): Promise<void> {
  for (const [name, value] of Object.entries(await deadRegistry())) vi.stubEnv(name, value);
}

/** The ranges have never been looked up, so only the cache's own entries can answer. */
async function expectRangeToStart(orm: Pick<Orm, 'install'>, version: string, absent: string): Promise<void> {
  const { command } = await install(orm, version);
  await goOffline();
  expect(await install(orm, version)).toEqual({ command, notices: [] });
  const notices = [expect.stringMatching(`out of reach.* is the cached ${version}`)];
  expect(await install(orm, `<=${version}`)).toEqual({ command, notices });
  await expect(install(orm, absent)).rejects.toBeInstanceOf(Unreachable);
}

test('npm: a version and a range', () => expectRangeToStart(typeorm, '1.1.1', '^99'));

test('npm: a tag means what it meant last', async () => {
  const { command } = await install(typeorm, 'latest');
  await goOffline();
  expect(await install(typeorm, 'latest')).toEqual({
    command,
    notices: [expect.stringContaining('out of reach')],
  });
});

test('Maven: a version and a range', async (context) => {
  const missing = await missingTools();
  if (missing) skipFor(context, missing);
  await expectRangeToStart(hibernate, hibernate.version.replace('.Final', ''), '^99');
});

test('pip: a version and a range', async (context) => {
  await findPython().catch((error: Error) => skipFor(context, error.message));
  await expectRangeToStart(sqlalchemy, sqlalchemy.VERSION, '>=99');
});
