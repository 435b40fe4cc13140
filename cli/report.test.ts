import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { flushcheck, scratch } from '../testing/cli.js';
import { keeper, loser, resultsOf } from '../testing/results.js';

function folderWithResults() {
  const folder = scratch();
  writeFileSync(join(folder, 'results.json'), JSON.stringify(resultsOf([loser('baker@2', 'sqlite')])));
  writeFileSync(join(folder, 'old.json'), JSON.stringify(resultsOf([keeper('baker@1', 'sqlite')])));
  writeFileSync(join(folder, 'cut.json'), '{"format": 1, "targets": [');
  return folder;
}

describe('report', () => {
  it('says where the site is, and marks changes', async () => {
    const folder = folderWithResults();
    const outcome = await flushcheck(['report', '.', '--previous', 'old.json', '--out', 'public'], folder);
    expect(outcome).toMatchObject({ exitCode: 0, stdout: `Report: ${join('public', 'index.html')}` });
    expect(readFileSync(join(folder, 'public', 'table.md'), 'utf8')).toContain(
      '| Does a child survive a move? | **deletes c (violation, loses data)** · was: links c to b (conforms) |',
    );
  });

  it('names a file that it cannot read, and writes nothing', async () => {
    const folder = folderWithResults();
    const { exitCode, stderr } = await flushcheck(
      ['report', '.', '--previous', 'cut.json', '--out', 'public'],
      folder,
    );
    expect(exitCode).toBe(2);
    expect(stderr).toMatch(/^error: --previous: cut\.json: .*cut short/);
    expect(readdirSync(folder)).not.toContain('public');
  });
});
