/** The real clients, each on a Node that it supports. */
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { afterEach, expect, test, vi } from 'vitest';
import { scratch } from '../../testing/cli.js';
import { nodeFor } from './node.js';
import { installPackages, listing } from './npm.js';

const quiet = (): void => {};

afterEach(() => void vi.unstubAllEnvs());

test.for(['10.9.11', '11.19.1', '12.2.3'])('npm %s lists and installs', async (version) => {
  const npm = join(
    await installPackages(`npm-${version}`, { dependencies: { npm: version } }, quiet),
    'node_modules',
    'npm',
  );
  const { engines } = JSON.parse(readFileSync(join(npm, 'package.json'), 'utf8'));
  const bin = join(scratch(), 'bin');
  mkdirSync(bin);
  symlinkSync(await nodeFor(engines.node, quiet), join(bin, 'node'));
  symlinkSync(join(npm, 'bin', 'npm-cli.js'), join(bin, 'npm'));
  vi.stubEnv('PATH', `${bin}${delimiter}${process.env.PATH}`);
  vi.stubEnv('FLUSHCHECK_CACHE', scratch());
  expect((await execa('npm', ['--version'])).stdout).toBe(version);

  const { versions, tags } = await listing('reflect-metadata');
  expect(versions).toEqual(expect.arrayContaining(['0.2.2', tags.latest]));
  const folder = await installPackages('small', { dependencies: { 'reflect-metadata': '0.2.2' } }, quiet);
  expect(readFileSync(join(folder, 'node_modules/reflect-metadata/package.json'), 'utf8')).toContain('0.2.2');
});
