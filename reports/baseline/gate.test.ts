import { describe, expect, it } from 'vitest';
import { keeper, lostCup, resultsOf, target } from '../../testing/results.js';
import { breachesOf, gateText } from './gate.js';
import { judgedNothing } from './unchecked.js';
import { updated } from './update.js';

const known = lostCup({ baseline: 'known', cases: 0 });
const lapsed = (verdict: string) => [{ id: known.id, verdict, detail: '' }];
const release = (version: number, changes: object) => target(`typeorm@${version}`, 'sqlite', changes);

it.each([
  ['still fails', { lapsed: [], findings: [known] }, 0],
  ['has its id in another scenario', { lapsed: lapsed('conforms'), findings: [known] }, 0],
  ['ends in an error', { lapsed: lapsed('error') }, 0],
  ['cannot start', { failure: 'no such release' }, 0],
  ['leaves it unspecified', { lapsed: lapsed('unspecified') }, 1],
])('an entry is fixed only if the update removes it: another release %s', (_, other, count) => {
  const { text } = updated(undefined, resultsOf([release(1, { findings: [known] })]), 'b.yaml');
  const results = resultsOf([release(1, other), release(2, { lapsed: lapsed('conforms') })]);
  expect(breachesOf(results)).toHaveLength(count);
  expect(updated(text, results, 'b.yaml').removed).toHaveLength(count);
});

describe('the all-clear', () => {
  const good = keeper('mikro-orm@7', 'sqlite');

  it('is given where cases or entries were judged', () => {
    const results = resultsOf([good, release(1, { lapsed: [], findings: [known] })]);
    expect(gateText(results)).toBe('Baseline: no new finding, and no entry conforms.');
  });

  it.each([
    [{ failure: 'no such release' }, 'no such release'],
    [{ lapsed: lapsed('error') }, '1 of its cases and entries ended in an error'],
    [{ lapsed: lapsed('unsupported') }, 'no case was judged'],
  ])('is withheld from a target with %j', (changes, reason) => {
    const results = resultsOf([good, release(1, changes)]);
    expect(gateText(results).split('\n')).toEqual([
      'Baseline: not checked on 1 of 2 targets. It holds on the rest.',
      `  not checked  typeorm 1 on sqlite 1.0: ${reason}`,
    ]);
    expect([judgedNothing(results), judgedNothing({ targets: [release(1, changes)] })]).toEqual([
      false,
      true,
    ]);
  });

  it.each([[[good]], [[]]])('is withheld from an interrupted run (%#)', (targets) => {
    expect(gateText(resultsOf(targets, { partial: true }))).toMatch(
      /^Baseline: not checked, since the run was/,
    );
  });
});
