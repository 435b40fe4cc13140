import { chmodSync, linkSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { batchOf } from '../../generators/batch.js';
import { InputError } from '../../input/input-error.js';
import { LONG_SUITES } from '../../suites/registry.js';
import { MAIN, scratch } from '../../testing/cli.js';
import { keeper, loser, resultsOf } from '../../testing/results.js';
import { updateBaseline } from '../baseline/update.js';
import { scenarioJson, writeResults } from './write.js';

const results = resultsOf([keeper('able@1', 'sqlite')]);

describe('a write', () => {
  it.each([
    ['results.json', (folder) => writeResults(results, folder)],
    [
      'baseline.yaml',
      (folder) => updateBaseline(join(folder, 'baseline.yaml'), resultsOf([loser('baker@2', 'sqlite')])),
    ],
  ])('replaces %s as a whole, and keeps its permissions', (name, write) => {
    const folder = scratch();
    const [file, reader, old] = [join(folder, name), join(folder, 'reader'), 'format: 1\nfindings: []\n'];
    writeFileSync(file, old);
    chmodSync(file, 0o640);
    // A second link sees what a reader that has the file open would see.
    linkSync(file, reader);
    write(folder);
    expect(readFileSync(reader, 'utf8')).toBe(old);
    expect(readFileSync(file, 'utf8')).not.toBe(old);
    expect([
      statSync(file).mode & 0o777,
      readdirSync(folder)
        .filter((entry) => entry !== 'results.timings.json')
        .sort(),
    ]).toEqual([0o640, [name, 'reader'].sort()]);
  });

  it('leaves no draft when it cannot take the place', () => {
    const folder = scratch();
    mkdirSync(join(folder, 'results.json'));
    expect(() => writeResults(results, folder)).toThrow(InputError);
    expect(readdirSync(folder)).toEqual(['results.json']);
  });

  it('leaves the old file and no draft when it fails half way', async () => {
    const folder = scratch();
    const old = JSON.stringify(results);
    writeFileSync(join(folder, 'results.json'), old);
    const limited = [
      '-c',
      'ulimit -f 1; exec "$@"',
      'sh',
      process.execPath,
      MAIN,
      'merge',
      '.',
      '--out',
      '.',
    ];
    const { exitCode, stderr } = await execa('/bin/sh', limited, { cwd: folder, reject: false });
    expect([exitCode, stderr]).toEqual([2, 'error: cannot write results.json: EFBIG: file too large']);
    expect([readdirSync(folder), readFileSync(join(folder, 'results.json'), 'utf8')]).toEqual([
      ['results.json'],
      old,
    ]);
  });
});

it('writes the whole of a scenario, for the cases of every suite', () => {
  const scenarios = LONG_SUITES.map((_, batch) => batchOf(LONG_SUITES, 1, batch)(0));
  expect(scenarios.some(({ mapping }) => mapping.settings)).toBe(true);
  expect(scenarios.map((scenario) => JSON.parse(scenarioJson(scenario)))).toEqual(scenarios);
});
