import { appendFile, cp, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { skipFor } from '../../../testing/requires.js';
import { TargetError } from '../../target-error.js';
import { startWorker } from '../../worker/process.js';
import type { Release } from '../release.js';
import { Environments } from './environment.js';
import { install, releaseForTest, VERSION } from './install.js';
import { findPython } from './python.js';
import { specifiersOf } from './versions.js';

let folder: string;
beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), 'flushcheck-sqlalchemy-'));
});
afterEach(async () => {
  vi.unstubAllEnvs();
  await rm(folder, { recursive: true, force: true });
});

const installed = (release: Release) => install({ release, dialect: 'sqlite', notify() {} });
const published = (wanted: string): Release => ({ kind: 'published', wanted });

async function loadedVersion(release: Release): Promise<string> {
  const worker = await startWorker(await installed(release), { dialect: 'sqlite', file: join(folder, 'db') });
  await worker.stop();
  return worker.orm.version;
}

async function expectRefusal(release: Release, advice: string): Promise<void> {
  const attempt = installed(release);
  await expect(attempt).rejects.toBeInstanceOf(TargetError);
  await expect(attempt).rejects.toThrow(advice);
}

async function useFakePython(script: string): Promise<void> {
  await writeFile(join(folder, 'python'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  vi.stubEnv('FLUSHCHECK_PYTHON', join(folder, 'python'));
}

test.for<[string, string[]]>([
  ['latest', ['']],
  ['>=2.0, <2.1', ['>=2.0,<2.1']],
  ['~=2.0.30', ['~=2.0.30']],
  ['^2.0', ['>=2.0.0,<3.0.0']],
  ['2.0', ['>=2.0.0,<2.1.0']],
  ['2.0.44 || ~2.1.3', ['==2.0.44', '>=2.1.3,<2.2.0']],
])('the range %s', ([wanted, specifiers]) => {
  expect(specifiersOf(wanted)).toEqual(specifiers);
});

test('says what to do about a Python that is missing, old or without venv', async () => {
  vi.stubEnv('FLUSHCHECK_CACHE', folder);
  vi.stubEnv('FLUSHCHECK_PYTHON', join(folder, 'absent'));
  await expectRefusal(published(VERSION), 'does not run. Install one');
  await useFakePython('echo 3.9.2; echo "$0"');
  await expectRefusal(published(VERSION), 'is 3.9.2. Install one');
  await useFakePython('[ "$2" = -c ] || exit 1; echo 3.12.0; echo "$0"');
  await expectRefusal(published(VERSION), 'python3-venv');
});

describe('with Python', () => {
  beforeEach(async (context) => {
    await findPython().catch((error: Error) => skipFor(context, error.message));
  });

  test.for<[Release, string]>([
    [published('1.4.54'), 'SQLAlchemy 2.0 and later, not 1.4.54'],
    [published('2.0.999'), 'has no release 2.0.999'],
    [published('next; ls'), 'names no release'],
    [{ kind: 'build', path: import.meta.dirname }, 'is no build of SQLAlchemy'],
  ])('refuses %j', ([release, advice]) => expectRefusal(release, advice));

  test('installs the newest release in a range', async () => {
    expect(await loadedVersion(published('2.0.43 - 2.0.44'))).toBe('2.0.44');
  });

  test("a bare name takes the active environment's version, or else the pinned one", async () => {
    vi.stubEnv('VIRTUAL_ENV', folder);
    expect(await loadedVersion({ kind: 'default' })).toBe(VERSION);
    await mkdir(join(folder, 'lib/python3.12/site-packages/SQLAlchemy-2.0.44.dist-info'), {
      recursive: true,
    });
    expect(await loadedVersion({ kind: 'default' })).toBe('2.0.44');
  });

  async function copyPackage(to: string): Promise<void> {
    const { program } = await installed(published(VERSION));
    const locate = 'import sqlalchemy; print(sqlalchemy.__path__[0])';
    await cp((await execa(program, ['-I', '-c', locate])).stdout, to, {
      recursive: true,
      preserveTimestamps: true,
    });
  }

  async function expectEditToShow(release: Release, source: string): Promise<void> {
    expect(await loadedVersion(release)).toBe(VERSION);
    await appendFile(join(source, '__init__.py'), '\n__version__ = "2.9.0"\nprint("debugging")\n');
    expect(await loadedVersion(release)).toBe('2.9.0');
    expect(releaseForTest(release, '2.9.0')).toEqual(release);
  }

  test('runs a checkout as it is now, even one that prints', async () => {
    const source = join(folder, 'lib', 'sqlalchemy');
    await copyPackage(source);
    await expectEditToShow({ kind: 'build', path: folder }, source);
  });

  test.for([
    ['an editable install', true, 'checkout/lib/sqlalchemy'],
    ['an install from a path', false, 'lib/python3.12/site-packages/sqlalchemy'],
  ] as const)('a bare name runs %s as it is now', async ([, editable, source]) => {
    vi.stubEnv('VIRTUAL_ENV', folder);
    await copyPackage(join(folder, source));
    const info = join(folder, `lib/python3.12/site-packages/sqlalchemy-${VERSION}.dist-info`);
    await mkdir(info, { recursive: true });
    const origin = { url: pathToFileURL(join(folder, 'checkout')), dir_info: { editable } };
    await writeFile(join(info, 'direct_url.json'), JSON.stringify(origin));
    await expectEditToShow({ kind: 'default' }, join(folder, source));
  });

  test('takes an older wheel over a release that would have to be built', async () => {
    const python = await findPython();
    const info = join(folder, 'native-1.dist-info');
    await mkdir(info);
    await writeFile(join(info, 'METADATA'), 'Metadata-Version: 2.1\nName: native\nVersion: 1\n');
    await writeFile(join(info, 'WHEEL'), 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n');
    await writeFile(join(info, 'RECORD'), '');
    await execa(python.program, ['-m', 'zipfile', '-c', 'native-1-py3-none-any.whl', info], { cwd: folder });
    await writeFile(join(folder, 'native-2.tar.gz'), 'cannot be built');
    vi.stubEnv('PIP_NO_INDEX', '1');
    vi.stubEnv('PIP_FIND_LINKS', folder);
    const program = await new Environments(python, () => {}).with('build-native', ['native'], folder);
    const version = 'import importlib.metadata as m; print(m.version("native"))';
    expect((await execa(program, ['-I', '-c', version])).stdout).toBe('1');
  });
});
