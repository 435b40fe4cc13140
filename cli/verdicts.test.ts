import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readResults } from '../reports/results/read.js';
import { example, flushcheck, ROOT, scratch } from '../testing/cli.js';

const file = (name) => join(ROOT, 'testing', 'scenarios', `${name}.json`);

async function replayed(orm, files, ...flags) {
  const out = scratch();
  const { stdout } = await flushcheck(['replay', ...files, '--orm', orm, '--out', out, ...flags]);
  return { stdout, ...readResults(join(out, 'results.json')).targets[0] };
}

it.each([
  ['mikro-orm', 'wrong-delete-stopped-by-key', 'violation'],
  ['mikro-orm', 'deleted-row-returns', 'conforms'],
  ['typeorm', 'link-inserted-twice', 'violation'],
  ['sqlalchemy', 'required-cycle-no-change', 'conforms'],
])('on %s, %s: %s', async (orm, name, verdict) => {
  expect((await replayed(orm, [file(name)])).replays).toMatchObject([{ verdict }]);
});

it('expects a refusal of a crash where no order of writes exists, and says what Hibernate documents', async () => {
  const { findings, stdout } = await replayed(
    'hibernate',
    ['unreachable-expectation', 'documented-order'].map(file),
  );
  expect(findings).toMatchObject([
    { verdict: 'violation', symptom: 'crash', expected: null },
    { verdict: 'limitation', documented: { url: expect.stringContaining('#flushing-order') } },
  ]);
  expect(stdout).toContain('The manual documents this limit');
});

it('offers no bug report for a documented limitation', async () => {
  const out = join(scratch(), 'bug');
  await flushcheck(['repro', file('documented-order'), '--orm', 'sqlalchemy', '--out', out, '--no-confirm']);
  expect(['README.md', 'ISSUE.md'].map((name) => existsSync(join(out, name)))).toEqual([true, false]);
});

it('says that a finding is disputed', async () => {
  const { findings, stdout } = await replayed('typeorm', [example('move-child')]);
  expect(findings).toMatchObject([{ losesData: true, disputed: { basis: 'docs' } }]);
  expect(stdout).toContain('Disputed');
});
