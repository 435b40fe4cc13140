import { describe, expect, test } from 'vitest';
import type { TestOutcome } from '../../adapters/repro/plan.js';
import type { FailureKind } from '../../oracle/observation.js';
import type { Forecast } from './checks.js';
import { differenceOf } from './reproduce.js';

const passed = { result: 'passed' } as const;
const wrong = (check: string, actual?: (string | null)[][]): Forecast & TestOutcome => ({
  result: 'wrong',
  check,
  actual,
});
const fails = (kind: FailureKind, message = 'Error: no'): Forecast => ({
  result: 'threw',
  failure: { kind, message },
});
const refused = (code: string): TestOutcome => ({
  result: 'threw',
  failure: { origin: 'database', type: 'SqlError', message: 'no', code },
});
const threw = (origin: 'orm' | 'runtime', type: string): TestOutcome => ({
  result: 'threw',
  failure: { origin, type, message: 'no' },
});

describe('differenceOf', () => {
  test.each<[string, Forecast, TestOutcome, Dialect?]>([
    ['a pass', passed, passed],
    ['the same rows in another order', wrong('cup', [['a'], [null]]), wrong('cup', [[null], ['a']])],
    ['a check of which no rows are forecast', wrong('cup'), wrong('cup', [['a']])],
    ['a hang', fails('hang'), { result: 'hung' }],
    ['a violation in other words', fails('unique-violation'), refused('23505'), 'postgres'],
    ["H2's own code for a missing parent", fails('foreign-key-violation'), refused('23506'), 'h2'],
    [
      'an error type with its package',
      fails('rejected', 'Stale: row 7'),
      threw('orm', 'org.orm.Outer$Stale'),
    ],
  ])('confirms %s', (_, forecast, outcome, database = 'sqlite') => {
    expect(differenceOf(forecast, outcome, database)).toBeUndefined();
  });

  test.each<[string, Forecast, TestOutcome, string]>([
    ['a pass', wrong('cup'), passed, 'the test passes'],
    ['a failed check', passed, wrong('cup'), 'at "cup"'],
    ['another check', wrong('cup'), wrong('tray'), 'at "tray"'],
    ['other rows', wrong('cup', [['a']]), wrong('cup', [['b']]), 'with [["b"]]'],
    ['a repeated row', wrong('cup', [['a']]), wrong('cup', [['a'], ['a']]), 'fails otherwise'],
    ['the word null for null', wrong('cup', [[null]]), wrong('cup', [['null']]), 'fails otherwise'],
    ['unknown rows for none', wrong('cup', []), wrong('cup'), 'fails otherwise'],
    ['another violation', fails('unique-violation'), refused('23503'), 'throws SqlError: no'],
    ['another error type', fails('rejected', 'Stale: no'), threw('orm', 'Cycle'), 'throws Cycle'],
    ['a crash for a refusal', fails('rejected', 'Stale: no'), threw('runtime', 'Stale'), 'throws Stale'],
    ['an error for wrong rows', wrong('cup'), threw('orm', 'Stale'), 'throws Stale'],
    ['a hang for a crash', fails('crash'), { result: 'hung' }, 'hangs'],
    [
      'a test that cannot run',
      fails('crash'),
      { result: 'broken', message: 'no pip' },
      'could not run: no pip',
    ],
  ])('does not take %s', (_, forecast, outcome, difference) => {
    expect(differenceOf(forecast, outcome, 'postgres')).toContain(difference);
  });
});
