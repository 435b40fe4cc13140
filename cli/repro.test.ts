import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { example, flushcheck, scratch } from '../testing/cli.js';

it('writes a project and a report, and replaces an edited file only when told to', async () => {
  const folder = scratch();
  const flags = [example('move-child'), '--orm', 'typeorm', '--out', 'bug', '--no-confirm'];
  const repro = (...more) => flushcheck(['repro', ...flags, ...more], folder);
  const report = join(folder, 'bug', 'ISSUE.md');

  expect((await repro()).stdout).toContain('violation orphan-removal/moved/row-lost');
  expect(readFileSync(report, 'utf8')).toContain('DELETE FROM "cup"');

  writeFileSync(report, 'my own words');
  const refused = await repro();
  expect([refused.exitCode, readFileSync(report, 'utf8')]).toEqual([2, 'my own words']);
  expect(refused.stderr).toContain('--force');
  expect((await repro('--force')).exitCode).toBe(0);
  expect(readFileSync(report, 'utf8')).toContain('DELETE FROM "cup"');
});
