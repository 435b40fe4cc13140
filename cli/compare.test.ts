import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { describe, expect, it } from 'vitest';
import { example, flushcheck, ROOT, scratch } from '../testing/cli.js';

const BUG = example('edit-owner-with-unloaded-links');
const [FAULTY, FIXED] = ['typeorm@1.1.0', 'typeorm@1.1.1'];
const PERMITTED = join(ROOT, 'testing', 'scenarios', 'permitted-change.json');

describe('compare', () => {
  it('fails on a regression, confirms it, and passes once it is accepted', async () => {
    const folder = scratch();
    const compare = (...flags) => flushcheck(['compare', FIXED, FAULTY, '--scenario', BUG, ...flags], folder);
    const { exitCode, stdout } = await compare('--confirm');
    expect(exitCode).toBe(1);
    expect(stdout).toMatch(/^regression A link that stayed is now removed/m);
    expect(stdout).toMatch(/typeorm 1\.1\.1 +typeorm 1\.1\.0\n.*! verdict +conforms +violation, loses data/);
    expect(stdout).toMatch(/^Test +confirmed on sqlite/m);

    const stored = JSON.parse(readFileSync(join(folder, 'flushcheck-out/compare/comparison.json'), 'utf8'));
    const schema = JSON.parse(readFileSync(join(ROOT, 'schemas/comparison.schema.json'), 'utf8'));
    expect(new Ajv2020({ validateFormats: false }).validate(schema, stored)).toBe(true);

    expect((await compare('--accept', 'accepted.yaml', '--update-accept')).exitCode).toBe(0);
    const accepted = await compare('--accept', 'accepted.yaml', '--json');
    expect([accepted.exitCode, JSON.parse(accepted.stdout).comparisons[0].changes[0].accepted]).toEqual([
      0,
      true,
    ]);
  });

  it('passes a fix, and a release against itself in merged shards', async () => {
    const folder = scratch();
    expect((await flushcheck(['compare', FAULTY, FIXED, '--scenario', BUG])).exitCode).toBe(0);
    for (const index of [1, 2]) {
      const flags = ['--seed', '1', '--cases', '24', '--shard', `${index}/2`, '--out', `${index}`];
      expect((await flushcheck(['compare', 'typeorm', 'typeorm', ...flags], folder)).exitCode).toBe(0);
    }
    const { stdout } = await flushcheck(['merge', '1', '2', '--out', 'merged'], folder);
    expect(stdout).toMatch(/no difference\n +24 cases: /);
    expect((await flushcheck(['report', 'merged', '--out', 'site'], folder)).exitCode).toBe(0);
  });

  it('shows a change that no rule decides, which bisect finds and an exported test asserts', async () => {
    const folder = scratch();
    const sides = ['mikro-orm@7.0.6', 'mikro-orm@7.0.10'];
    const { exitCode, stdout } = await flushcheck(
      ['compare', ...sides, '--scenario', PERMITTED, '--confirm', '--json'],
      folder,
    );
    const [change] = JSON.parse(stdout).comparisons[0].changes;
    expect(exitCode).toBe(1);
    expect(change).toMatchObject({ kind: 'change', confirmation: { status: 'confirmed' } });
    const file = join('flushcheck-out', 'compare', change.file);
    const bisected = await flushcheck(
      ['bisect', file, '--orm', 'mikro-orm', '--from', '7.0.6', '--to', '7.0.10'],
      folder,
    );
    expect(bisected.stdout).toContain('The scenario changed its outcome in mikro-orm 7.0.10.');
  });

  it.each([
    [['typeorm', 'mikro-orm'], /must be of one ORM, not typeorm and mikro-orm/],
    [['typeorn', 'typeorm'], /OLD: unknown ORM "typeorn". Did you mean "typeorm"/],
    [['typeorm', 'typeorm', '--scenario', BUG, '--cases', '5'], /--scenario cannot be used with --cases/],
    [['typeorm', 'typeorm', '--shard', '1/2'], /--shard needs --seed/],
    [['typeorm', 'typeorm', '--update-accept'], /--update-accept needs --accept/],
    [
      ['typeorm', 'typeorm', '--accept', 'none.yaml'],
      /none.yaml: there is no such file. To create it, add --update-accept/,
    ],
    [['typeorm', 'typeorm', '--accept', 'bad.yaml'], /bad.yaml:3:\d+: changes\[0\]/],
  ])('refuses %j', async (args, message) => {
    const folder = scratch();
    writeFileSync(join(folder, 'bad.yaml'), 'format: 1\nchanges:\n  - id: a/b/c\n');
    const { exitCode, stderr } = await flushcheck(['compare', ...args], folder);
    expect([exitCode, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  it('exits with 3 where a side cannot run', async () => {
    const { exitCode, stdout } = await flushcheck(
      ['compare', 'typeorm', 'typeorm', '--db', 'sqlite', '--scenario', BUG],
      scratch(),
      { FLUSHCHECK_CACHE: BUG },
    );
    expect([exitCode, stdout]).toEqual([3, expect.stringContaining('It could not run: typeorm: ')]);
  });
});
