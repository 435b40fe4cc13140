/** Maintainers' builds, made of published releases with an edit that shows. */
import {
  appendFileSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratch } from '../../../../testing/cli.js';
import { distribution as mikroOrm } from '../../../orms/mikro-orm/install.js';
import { distribution as typeOrm } from '../../../orms/typeorm/install.js';
import type { Toolchain } from '../../../repro/node/toolchain.js';
import { install as installForTest } from '../../../repro/node/workspace.js';
import type { TestPlan } from '../../../repro/plan.js';
import { TargetError } from '../../../target-error.js';
import { startWorker } from '../../process.js';
import type { Worker } from '../../worker.js';
import { installNodeWorker } from '../install.js';
import type { Distribution } from './distribution.js';
import { installPublished } from './published.js';

const order = { dialect: 'sqlite', notify: (): void => {} } as const;

async function copy(distribution: Distribution, version: string, name: string, to: string): Promise<string> {
  const { folder } = await installPublished(version, { ...order, distribution });
  const filter = (path: string): boolean => !/(\.map|\.d\.ts|[\\/]browser)$/.test(path);
  cpSync(join(folder, 'node_modules', name), to, { recursive: true, filter });
  return to;
}

function writeManifest(folder: string, manifest: object): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
}

function setVersion(folder: string, version: string): void {
  writeManifest(folder, { ...JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')), version });
}

async function start(distribution: Distribution, path: string): Promise<Worker> {
  const command = await installNodeWorker(distribution, { ...order, release: { kind: 'build', path } });
  const worker = await startWorker(command, { dialect: 'sqlite', file: join(scratch(), 'test.db') });
  onTestFinished(() => worker.stop());
  return worker;
}

async function expectEditToShow(distribution: Distribution, path: string, folder: string): Promise<void> {
  appendFileSync(join(folder, 'index.js'), `\nthrow new Error('my edit');`);
  await expect(start(distribution, path)).rejects.toThrow('my edit');
}

function stamps(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return ['.', ...names].map((name) => `${name} ${statSync(join(folder, name)).mtimeMs}`);
}

test("TypeORM's repository runs untouched, and a rebuild takes effect", async () => {
  const repository = scratch();
  writeManifest(repository, { name: 'typeorm', version: '1.2.0-dev.0', main: './index.js' });
  await copy(typeOrm, '1.1.1', 'typeorm', join(repository, 'node_modules', 'typeorm'));
  await expect(start(typeOrm, repository)).rejects.toThrow('but no build');

  const built = await copy(typeOrm, '1.1.1', 'typeorm', join(repository, 'build', 'package'));
  setVersion(built, '1.2.0-dev.0');
  const before = stamps(repository);
  expect((await start(typeOrm, repository)).orm.version).toBe('1.2.0-dev.0');
  expect((await start(typeOrm, built)).orm.version).toBe('1.2.0-dev.0');
  expect(stamps(repository)).toEqual(before);
  await expectEditToShow(typeOrm, repository, built);
});

test("MikroORM's monorepo supplies its driver too", async () => {
  const repository = scratch();
  for (const name of ['core', 'sql']) {
    const source = join(repository, 'packages', name);
    writeManifest(source, { name: `@mikro-orm/${name}`, version: '7.9.0', exports: './src/index.ts' });
    setVersion(await copy(mikroOrm, mikroOrm.pinned, `@mikro-orm/${name}`, join(source, 'dist')), '7.9.0');
  }
  expect((await start(mikroOrm, repository)).orm.version).toBe('7.9.0');
  await expectEditToShow(mikroOrm, join(repository, 'packages/core'), join(repository, 'packages/sql/dist'));
});

test('a project gets the driver that it lacks from the cache', async () => {
  const project = scratch();
  const core = await copy(mikroOrm, '6.4.15', '@mikro-orm/core', join(scratch(), 'store'));
  mkdirSync(join(project, 'node_modules/@mikro-orm'), { recursive: true });
  symlinkSync(core, join(project, 'node_modules/@mikro-orm/core'), 'junction');
  expect((await start(mikroOrm, project)).orm.version).toBe('6.4.15');
  await expectEditToShow(mikroOrm, project, core);
});

test.for([
  ['a link', []],
  ['a copy', ['--install-links', '--no-save']],
] as const)("a bare name runs the project's own build: %s", async ([, flags]) => {
  const project = scratch();
  const built = await copy(typeOrm, '1.1.1', 'typeorm', join(scratch(), 'typeorm'));
  const manifest = readFileSync(join(built, 'package.json'), 'utf8');
  // Without its dependencies, npm has nothing to fetch.
  writeManifest(built, { name: 'typeorm', version: '1.1.1' });
  writeManifest(project, {});
  await execa('npm', ['install', '--offline', '--ignore-scripts', ...flags, built], { cwd: project });
  const installed = join(project, 'node_modules', 'typeorm');
  writeFileSync(join(installed, 'package.json'), manifest);
  appendFileSync(join(installed, 'index.js'), '\n// my edit');
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(project);
  onTestFinished(() => cwd.mockRestore());
  const options = { ...order, release: { kind: 'default' } } as const;
  const { args } = await installNodeWorker(typeOrm, options);
  const plan = { database: 'sqlite', orm: { version: '1.1.1' } } as TestPlan;
  const toolchain = { distribution: typeOrm, tools: {} } as Toolchain;
  const { packages } = await installForTest(toolchain, { ...options, plan, signal: AbortSignal.any([]) });
  for (const loaded of [join(args.at(-1) ?? '', 'node_modules', 'typeorm'), packages.typeorm ?? ''])
    expect(readFileSync(join(loaded, 'index.js'), 'utf8')).toContain('// my edit');
});

test('a tarball that is ahead of the registry takes the drivers just before it', async () => {
  const core = await copy(mikroOrm, '6.4.15', '@mikro-orm/core', join(scratch(), 'package'));
  setVersion(core, '6.4.16-dev.1');
  await execa('tar', ['-czf', 'core.tgz', 'package'], { cwd: dirname(core) });
  expect((await start(mikroOrm, join(dirname(core), 'core.tgz'))).orm.version).toBe('6.4.16-dev.1');
});

test.for([
  ['.', 'holds no build of typeorm'],
  ['absent', 'does not exist'],
  ['notes.txt', 'could not be unpacked'],
] as const)('a path with no build says so: %s', async ([name, message]) => {
  const folder = scratch();
  writeFileSync(join(folder, 'notes.txt'), 'no archive');
  const starting = start(typeOrm, join(folder, name));
  await expect(starting).rejects.toBeInstanceOf(TargetError);
  await expect(starting).rejects.toThrow(message);
});
