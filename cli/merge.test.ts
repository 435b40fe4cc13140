import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { TargetResult } from '../reports/results/format.js';
import { flushcheck, scratch } from '../testing/cli.js';
import { resultsOf, target } from '../testing/results.js';

it('prints failures and errors, but no failure that a retry made good, and exits with 0', async () => {
  const folder = scratch();
  const shard = (file: string, index: number, changes: Partial<TargetResult>): string => {
    const targets = [target('able@1', 'sqlite', { shards: [index], ...changes })];
    writeFileSync(
      join(folder, file),
      JSON.stringify(resultsOf(targets, { shards: { count: 2, present: [index] } })),
    );
    return file;
  };
  const files = [
    shard('1.json', 1, { cases: 20, failure: 'no server', errors: [{ message: 'timeout', cases: 3 }] }),
    shard('2.json', 2, { failure: 'no JDK' }),
  ];
  const warnings = async (...more: string[]): Promise<string[]> => {
    const { exitCode, stderr } = await flushcheck(['merge', ...files, ...more, '--out', 'merged'], folder);
    expect(exitCode).toBe(0);
    return stderr.split('\n').map((line) => line.replace('warning: able on sqlite: ', ''));
  };
  const [givenUp, errors] = ['was given up in 1.json: no server', 'error in 3 cases: timeout'];
  expect(await warnings()).toEqual([givenUp, 'could not run in 2.json: no JDK', errors, 'missing shard 2/2']);
  expect(await warnings(shard('retry.json', 2, { cases: 20 }))).toEqual([givenUp, errors]);
});
