import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { scratch } from '../../testing/cli.js';
import { skipFor } from '../../testing/requires.js';
import { zipOf } from './zip.js';

it('writes an archive that Python unpacks', async (context) => {
  const folder = scratch();
  const files = new Map([
    ['p/long.txt', 'é'.repeat(70_000)],
    ['p/src/empty', ''],
    ['p/src/last.js', 'last\n'],
  ]);
  writeFileSync(join(folder, 'p.zip'), zipOf(files));
  const unpacked = await execa('python3', ['-m', 'zipfile', '-e', 'p.zip', '.'], {
    cwd: folder,
    reject: false,
  });
  if (unpacked.code === 'ENOENT') skipFor(context, 'python3');
  expect(unpacked.stderr).toBe('');
  for (const [path, text] of files) expect(readFileSync(join(folder, path), 'utf8')).toBe(text);
});
