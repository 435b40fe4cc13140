import { expect, it } from 'vitest';
import { lostCup, resultsOf, target } from '../../testing/results.js';
import type { Results, TargetResult } from '../results/format.js';
import { diffResults } from './diff.js';
import { diffMarkdown, diffText } from './text.js';

function run(changes: Partial<TargetResult>, head: Partial<Results> = {}): Results {
  return resultsOf([target('able@1', 'sqlite', { cases: 40, ...changes })], head);
}

function replayed(...files: string[]): Partial<TargetResult> {
  return { replays: files.map((file) => ({ file, verdict: 'conforms', detail: '' })) };
}

const findings = [lostCup()];
const found = run({ findings });
const verdicts = { ...target('able@1', 'sqlite').verdicts, error: 1 };
const lapsed = [{ id: 'a', verdict: 'error' as const, detail: 'timeout' }];

it.for<[string, Results, Results]>([
  ['they played different cases', found, run({}, { seed: 8 })],
  ['they replayed different files', run({ findings, ...replayed('a') }), run(replayed('b'))],
  ['cases ended in an error', found, run({ verdicts })],
  ['cases ended in an error', run({ findings, lapsed: [] }), run({ lapsed })],
  ['a run was interrupted', found, run({}, { partial: true })],
  ['only one had a baseline', found, run({ lapsed: [] })],
  ['only one had a time budget', found, run({}, { budget: { milliseconds: 1000 } })],
])('warns that %s', ([doubt, one, other]) => {
  for (const diff of [diffResults(one, other), diffResults(other, one)]) {
    expect(diff.targets).toMatchObject([{ sameCases: false, doubts: [doubt] }]);
    for (const render of [diffText, diffMarkdown])
      expect(render(diff)).toContain(`not comparable: ${doubt}.`);
  }
});

it.for<[string, Results, Results]>([
  ['the same cases', found, run({})],
  ['two baselines', run({ findings, lapsed: [] }), run({ lapsed: [] })],
  ['the same files in another order', run({ findings, ...replayed('a', 'b') }), run(replayed('b', 'a'))],
])('does not warn of %s', ([, before, after]) => {
  const diff = diffResults(before, after);
  expect(diff.targets).toMatchObject([{ sameCases: true, fixed: ['orphan-removal/moved/row-lost'] }]);
  expect(diffText(diff)).not.toContain('by chance');
});
