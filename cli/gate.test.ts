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

function configured(config: object) {
  const folder = scratch();
  writeFileSync(join(folder, 'known.yaml'), 'format: 1\nfindings: []\n');
  writeFileSync(
    join(folder, 'gate.json'),
    JSON.stringify({ seed: 1, jobs: 1, databases: ['sqlite'], baseline: 'known.yaml', ...config }),
  );
  return (...flags: string[]) => flushcheck(['run', '--config', 'gate.json', ...flags], folder);
}

it('exits with 3 where nothing was judged', async () => {
  const { exitCode, stdout } = await configured({ orms: ['eclipselink'] })();
  expect(exitCode).toBe(3);
  expect(stdout).toMatch(
    /Baseline: not checked\.\n {2}not checked {2}eclipselink on sqlite.*: no case was judged/,
  );
});

it("leaves out a config's since for another ORM, and refuses such a flag", async () => {
  const gate = configured({
    orms: ['typeorm', 'eclipselink'],
    since: ['typeorm@1.1.1', 'eclipselink@4.0.0'],
  });
  expect((await gate('--orm', 'eclipselink')).stdout).toContain('Baseline: not checked');
  const { exitCode, stderr } = await gate('--orm', 'eclipselink', '--since', 'typeorm@1.1.1');
  expect([exitCode, stderr]).toEqual([
    2,
    'error: --since: typeorm@1.1.1 is no release of an ORM in this run',
  ]);
});

it('stops before the search if the earlier release cannot be installed', async () => {
  const { exitCode, stdout, stderr } = await configured({ orms: ['typeorm'] })(
    '--since',
    `typeorm@${scratch()}`,
  );
  expect([exitCode, stdout]).toEqual([3, '']);
  expect(stderr).toMatch(/error: the earlier release typeorm@\S+ cannot run/);
});

it("lets --suite replace a config's exhaustive, and announces the cases of an exhaustive run", async () => {
  const gate = configured({ orms: ['eclipselink'], exhaustive: 1 });
  expect(JSON.parse((await gate('--suite', 'cascade', '--json')).stdout).suites).toEqual(['cascade']);
  const { stdout, stderr } = await gate('--json');
  expect(stderr).toContain(`Exhaustive: ${JSON.parse(stdout).targets[0].cases} cases for each target`);
  expect((await gate('--suite', 'cascade', '--exhaustive', '1')).exitCode).toBe(2);
});
