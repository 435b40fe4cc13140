/** The parts for Windows that can run on any system. */
import { existsSync, mkdirSync, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterEach, expect, test, vi } from 'vitest';
import { ROOT, scratch } from '../../../testing/cli.js';
import { findProgram } from './find-program.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test('a program is found by the extensions in PATHEXT', () => {
  const folder = realpathSync(scratch());
  for (const name of ['mvn', 'mvn.cmd', 'initdb.exe', 'initdb.cmd', 'script'])
    writeFileSync(join(folder, name), '', { mode: 0o755 });
  mkdirSync(join(folder, 'folder.exe'));
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  vi.stubEnv('PATHEXT', '.EXE;.CMD');
  const found = ['mvn', 'initdb', 'initdb.cmd', 'script', 'folder'].map((name) =>
    findProgram(name, [folder]),
  );
  const programs = ['mvn.cmd', 'initdb.exe', 'initdb.cmd'].map((name) => join(folder, name));
  expect(found).toEqual([...programs, undefined, undefined]);
});

test.for([
  ['runs the last stop command', '', ['second']],
  ['runs none once the server has ended', '\n', []],
] as const)('the janitor %s, and removes the folder', async ([, ending, expected]) => {
  const [folder, marks] = [scratch(), scratch()];
  const mark = (name: string): string => {
    const args = ['-e', 'fs.writeFileSync(process.argv[1], "")', join(marks, name)];
    return `${JSON.stringify({ file: process.execPath, args })}\n`;
  };
  const janitor = join(ROOT, 'dist', 'adapters', 'databases', 'local', 'windows-janitor.js');
  await execa(process.execPath, [janitor, folder], { input: `${mark('first')}${mark('second')}${ending}` });
  expect(readdirSync(marks)).toEqual(expected);
  expect(existsSync(folder)).toBe(false);
});
