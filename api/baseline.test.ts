import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { example, scratch } from '../testing/cli.js';
import { readScenario, run } from './index.js';

const ID = 'untouched-rows/edited/link-lost';

test('run tells of the entries that an update removes, and ignores the since of another ORM', async () => {
  const baseline = join(scratch(), 'known.json');
  const scenario = readScenario(example('edit-owner-with-unloaded-links'));
  const entry = { id: ID, orm: 'typeorm', database: 'sqlite', reason: 'why', scenario };
  writeFileSync(baseline, JSON.stringify({ format: 1, findings: [entry] }));
  const notify = vi.fn();
  const options = { orms: ['typeorm'], since: ['mikro-orm@7.0.0'], seed: 1, cases: 1, jobs: 1 };
  await run({ ...options, baseline, updateBaseline: true, notify });
  expect(notify).toHaveBeenCalledWith(`Baseline: removed ${ID} of typeorm on sqlite (why)`);
});
