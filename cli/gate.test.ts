import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { example, flushcheck, scratch } from '../testing/cli.js';

it('passes on its own baseline, and fails on a new finding and on an entry that conforms', async () => {
  const folder = scratch();
  const config = { orms: ['typeorm'], suites: ['orphan-removal'], seed: 2, cases: 40, jobs: 1 };
  writeFileSync(join(folder, 'gate.json'), JSON.stringify({ ...config, baseline: 'known.json' }));
  const gate = (...flags) => flushcheck(['run', '--config', 'gate.json', ...flags], folder);

  expect((await gate()).exitCode).toBe(2);
  expect((await gate('--update-baseline')).exitCode).toBe(0);
  expect((await gate()).exitCode).toBe(0);

  const scenario = JSON.parse(readFileSync(example('edit-owner-with-unloaded-links'), 'utf8'));
  const fixed = { id: 'untouched-rows/edited/link-lost', orm: 'typeorm', database: 'sqlite', scenario };
  writeFileSync(join(folder, 'known.json'), JSON.stringify({ format: 1, findings: [fixed] }));
  const { exitCode, stdout } = await gate();
  expect(exitCode).toBe(1);
  expect(stdout).toMatch(/now conforms +untouched-rows\/edited\/link-lost/);
  expect(stdout).toMatch(/new finding +\S+\/\S+\/\S+ +typeorm/);
});
