import { expect, it } from 'vitest';
import { losesData } from './verdict.js';

const lost = { verdict: 'violation', rule: 'orphan-removal', symptom: 'row-lost', situations: ['moved'] };

it.each([
  [{}, true],
  [{ symptom: 'row-kept' }, false],
  [{ failure: { kind: 'crash' } }, false],
  [{ rule: 'removed-target', situations: ['open-flush', 'revived'] }, false],
])('a lost row with %j counts as lost data: %s', (changes, expected) => {
  expect(losesData({ ...lost, ...changes })).toBe(expected);
});
