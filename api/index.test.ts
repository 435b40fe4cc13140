import { describe, expect, test } from 'vitest';
import { example, scratch } from '../testing/cli.js';
import { keeper, loser, moveScenario, resultsOf } from '../testing/results.js';
import { bisect, diff, InputError, merge, replay, report, repro, run } from './index.js';
import { describeSuites } from './vitest.js';

/** What plain JavaScript can pass. */
function untyped(value: unknown): never {
  return value as never;
}

const FILE = example('move-child');
const RESULTS = resultsOf([keeper('typeorm@1.0.0', 'sqlite')]);
const STRAY = { ...moveScenario(), steps: [{ op: 'persist', object: 'nobody' }] };

const BAD_CALLS: [message: string, call: () => unknown][] = [
  ['options.orm: unknown key "orm". Did you mean "orms"?', () => run(untyped({ orm: 'typeorm' }))],
  ['options: expected object', () => run(untyped(null))],
  ['options.orms: expected array', () => run(untyped({ orms: 'typeorm' }))],
  ['orms: unknown ORM "typorm". Did you mean "typeorm"?', () => run({ orms: ['typorm'] })],
  ['suites: unknown suite "cascades". Did you mean "cascade"?', () => run({ suites: ['cascades'] })],
  ['options.time: Give a time with its unit', () => run({ time: '10' })],
  ['time cannot be used with cases', () => run({ cases: 1, time: '1s' })],
  ['shard needs seed', () => run({ shard: { index: 1, count: 2 } })],
  ['options.shard: the index runs from 1 to the count', () => run({ shard: { index: 3, count: 2 } })],
  ['To create it, add updateBaseline', () => run({ baseline: `${scratch()}/none.yaml` })],
  ['options.signal: expected an AbortSignal', () => run(untyped({ signal: new AbortController() }))],
  ['options.onProgress: expected a function', () => run(untyped({ onProgress: true }))],
  ['scenarios: expected a list of one or more', () => replay(untyped(FILE))],
  ['scenarios[1].steps[0].object: ', () => replay([FILE, untyped(STRAY)])],
  ['options.cases: unknown key "cases"', () => replay([FILE], untyped({ cases: 3 }))],
  ['options.orm: this is missing', () => repro(FILE, untyped({}))],
  ['Did you mean "database"?', () => repro(FILE, untyped({ orm: 'typeorm', databases: ['postgres'] }))],
  ['database: unknown database "sqlit"', () => repro(FILE, { orm: 'typeorm', database: 'sqlit' })],
  ['options.to: this is missing', () => bisect(FILE, untyped({ orm: 'typeorm', from: '1.0.0' }))],
  ['not from 1.1.0 to 1.0.0', () => bisect(FILE, { orm: 'typeorm', from: '1.1.0', to: '1.0.0' })],
  ['results: expected a list of one or more', () => merge([])],
  ['results[0] has 7, and results[1] has 8', () => merge([RESULTS, { ...RESULTS, seed: 8 }])],
  ['results[0]: expected results, not a path', () => merge(untyped(['results.json']))],
  ['after.targets: this is missing', () => diff(RESULTS, untyped({ ...RESULTS, targets: undefined }))],
  ['results: expected a list', () => report(untyped(RESULTS), scratch())],
  ['folder: expected string', () => report([RESULTS], untyped(undefined))],
  ['Did you mean "suites"?', () => describeSuites(untyped({ suite: ['keys'] }))],
  ['orms: unknown ORM "hibernat"', () => describeSuites({ orms: ['hibernat'] })],
];

describe('bad input', () => {
  test.each(BAD_CALLS)('is an InputError: %s', async (message, call) => {
    const outcome = (async () => call())();
    await expect(outcome).rejects.toThrow(InputError);
    await expect(outcome).rejects.toThrow(message);
  });

  test('is not quoted where it may hold a password', async () => {
    const error = await run({ databases: ['postgres://me:hunter2@127.0.0.1:port'] }).catch(String);
    expect(error).toContain('databases: malformed database URL');
    expect(error).not.toContain('hunter2');
  });
});

test('good results pass the checks unchanged', () => {
  const worse = resultsOf([loser('typeorm@1.1.0', 'sqlite')]);
  expect(merge([RESULTS])).toEqual(RESULTS);
  expect(diff(RESULTS, worse).targets[0]?.new).toEqual(['orphan-removal/moved/row-lost']);
});
