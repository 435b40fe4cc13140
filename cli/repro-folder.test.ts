import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { InputError } from '../input/input-error.js';
import { scratch } from '../testing/cli.js';
import { saveProject } from './repro-folder.js';

const PASSING = { 'README.md': 'read me', 'src/test.js': 'passes' };

it('removes the report of an earlier finding, and only when told to', () => {
  const folder = scratch();
  saveProject({ 'ISSUE.md': 'a bug' }, folder);
  expect(() => saveProject(PASSING, folder)).toThrow(/ISSUE.md exists, but .* --force/);
  expect(readdirSync(folder)).toEqual(['ISSUE.md']);
  saveProject(PASSING, folder, true);
  expect(readdirSync(folder).sort()).toEqual(['README.md', 'src']);
});

it.for([
  ['README.md', 'folder'],
  ['ISSUE.md', 'folder'],
  ['src', 'file'],
])('writes nothing where %s is a %s, even by force', ([name, kind]) => {
  const folder = scratch();
  if (kind === 'folder') mkdirSync(join(folder, name));
  else writeFileSync(join(folder, name), 'mine');
  for (const force of [false, true]) {
    expect(() => saveProject(PASSING, folder, force)).toThrow(InputError);
    expect(() => saveProject(PASSING, folder, force)).toThrow(`a ${kind} is in the way`);
  }
  expect(readdirSync(folder)).toEqual([name]);
});
