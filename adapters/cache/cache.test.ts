import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { ROOT, scratch } from '../../testing/cli.js';
import { TargetError } from '../target-error.js';
import { cached } from './cache.js';

let root: string;
beforeEach(() => {
  root = scratch();
  vi.stubEnv('FLUSHCHECK_CACHE', root);
  return () => vi.unstubAllEnvs();
});

/** A process that installs a real package, and then waits for its stdin to close before it finishes. */
function installer() {
  const npm = pathToFileURL(join(ROOT, 'dist', 'adapters', 'cache', 'npm.js'));
  const script = `
    import { writeFileSync } from 'node:fs';
    import { text } from 'node:stream/consumers';
    import { installPackages } from '${npm}';
    console.log(await installPackages('small', { dependencies: { 'reflect-metadata': '0.2.2' } }, () => {}, async (draft) => {
      console.error('installed');
      await text(process.stdin);
      writeFileSync(draft + '/finished', '');
    }));`;
  const child = execa(process.execPath, ['--input-type=module', '-e', script], { reject: false });
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, halfway: new Promise((reached) => child.stderr.once('data', reached)) };
}

function expectWhole(folder: string): void {
  expect(existsSync(join(folder, 'finished'))).toBe(true);
  expect(readFileSync(join(folder, 'node_modules/reflect-metadata/package.json'), 'utf8')).toContain('0.2.2');
}

function age(name: string, days: number): void {
  const then = new Date(Date.now() - days * 24 * 60 * 60 * 1000);
  mkdirSync(join(root, name), { recursive: true });
  utimesSync(join(root, name), then, then);
}

test('two installs at once end with one whole entry', async () => {
  const both = [installer(), installer()] as const;
  await Promise.all(both.map(({ halfway }) => halfway));
  for (const { child } of both) child.stdin.end();
  const [first, second] = await Promise.all([both[0].child, both[1].child]);
  expect([first.exitCode, second.exitCode, second.stdout]).toEqual([0, 0, first.stdout]);
  expect(readdirSync(root)).toEqual([basename(first.stdout)]);
  expectWhole(first.stdout);
});

test('a killed install leaves no entry, and the next one succeeds', async () => {
  const killed = installer();
  await killed.halfway;
  killed.child.kill('SIGKILL');
  await killed.child;
  expect(readdirSync(root)).toEqual([expect.stringMatching(/^\.draft-/)]);
  const { child } = installer();
  child.stdin.end();
  expectWhole((await child).stdout);
});

test('a failed install leaves nothing', async () => {
  await expect(cached('x', 1, () => Promise.reject(new Error('no')))).rejects.toThrow('no');
  expect(readdirSync(root)).toEqual([]);
});

test('an install sweeps old drafts and unused builds, and nothing else', async () => {
  const used = basename(await cached('build-used', 1, async () => {}));
  const kept = ['.draft-fresh', 'build-notes', 'typeorm-0123456789', used];
  for (const name of [...kept, '.draft-old', 'build-old-0123456789']) age(name, 30);
  age('.draft-fresh', 0.1);
  await cached('build-used', 1, async () => {});
  const added = basename(await cached('x', 1, async () => {}));
  expect(readdirSync(root).sort()).toEqual([...kept, added].sort());
});

test('a cache that cannot be written says what to set', async () => {
  writeFileSync(join(root, 'file'), '');
  vi.stubEnv('FLUSHCHECK_CACHE', join(root, 'file'));
  const installing = cached('x', 1, async () => {});
  await expect(installing).rejects.toBeInstanceOf(TargetError);
  await expect(installing).rejects.toThrow('FLUSHCHECK_CACHE');
});
