import { describe, expect, it, onTestFinished } from 'vitest';
import { choicesAt } from '../../generators/choices.js';
import { isFinding } from '../../oracle/verdict.js';
import { mergeResults } from '../../reports/results/merge.js';
import { readScenario } from '../../scenario/read.js';
import { COMBINATIONS, suiteAround } from '../../suites/combinations.js';
import { suiteNamed } from '../../suites/registry.js';
import { memoryRun } from '../../testing/memory-orm/session.js';
import { memoryTarget } from '../../testing/memory-orm/target.js';
import { Pool } from '../targets/pool.js';
import { Corpus, shapeOf } from './corpus.js';
import { search } from './search.js';
import { Steering } from './steering.js';
import { Tally } from './tally.js';

async function open(fault) {
  const pool = await Pool.open(memoryTarget(fault), 1);
  onTestFinished(() => pool.close());
  return pool;
}

const twice = readScenario('examples/save-twice.json');
const moved = readScenario('examples/move-child.json');

describe('a search that learns', () => {
  it('meets a defect that it knows less than half as often', async () => {
    const failures = async (deadline) => {
      const tally = new Tally();
      const { signal } = new AbortController();
      const options = {
        recipes: [suiteNamed('orphan-removal')],
        seed: 1,
        cases: 140,
        deadline,
        folder: '',
        signal,
        known: [],
        onProgress() {},
      };
      const { findings } = await search(await open('collection-orphan-kept'), tally, options);
      expect(findings.map(({ symptom }) => symptom)).toContain('row-kept');
      return tally.verdicts.violation / tally.cases;
    };
    expect(await failures(Number.MAX_SAFE_INTEGER)).toBeLessThan((await failures(Infinity)) / 2);
  });

  it('gives up a guess at a trigger that does not fail', async () => {
    const [{ profile }] = (await open()).lanes;
    const steering = new Steering(profile, choicesAt(1));
    const played = () =>
      Array.from(
        { length: 200 },
        steering.sifted(() => twice),
      ).filter(Boolean).length;
    steering.learn({ scenario: twice, explanation: { situations: ['edited'], symptom: 'edit-lost' } });
    expect(played()).toBeLessThan(100);
    for (let count = 0; count < 100; count++) steering.observe(twice, { verdict: 'conforms' });
    expect(played()).toBe(200);
  });

  it('keeps a case that reached something new, once', async () => {
    const [lane] = (await open()).lanes;

    const corpus = new Corpus();
    for (let count = 0; count < 2; count++) corpus.observe(await lane.trial(twice));
    expect([corpus.take(), corpus.take()]).toEqual([twice, undefined]);
  });

  it('tells writes apart by their shape, and not by their names', () => {
    expect(shapeOf('UPDATE cup SET a = ? WHERE id = 1')).toBe(
      shapeOf('update tray set b = ?, c = ? where id = 2'),
    );
    expect(shapeOf('insert into cup (a) values (?), (?)')).not.toBe(
      shapeOf('insert into cup (a) values (?)'),
    );
    expect(shapeOf('select * from cup')).toBeUndefined();
  });
});

it('merges the coverage of shards into that of the whole run', async () => {
  const run = (shard) => memoryRun(undefined, { suites: [COMBINATIONS], budget: { cases: 40 }, shard });
  const shards = await Promise.all(
    [1, 2].map(async (index) => ({ file: '', results: await run({ index, count: 2 }) })),
  );
  const [whole] = (await run()).targets;
  expect(mergeResults(shards).targets[0].combinations).toEqual(whole.combinations);
  expect(whole.combinations.pairs.covered).toBeGreaterThan(
    shards[0].results.targets[0].combinations.pairs.covered,
  );
});

it('finds a fault beside a scenario that conforms', async () => {
  const [lane] = (await open('collection-orphan-kept')).lanes;
  expect(isFinding(await lane.check(moved))).toBe(false);
  const { targets, suites } = await memoryRun('collection-orphan-kept', {
    suites: [suiteAround(moved)],
    budget: { cases: 40 },
  });
  expect(suites).toEqual([expect.stringMatching(/^around-[0-9a-f]{8}$/)]);
  expect(targets[0].findings.map(({ id }) => id)).toContain('orphan-removal/orphaned/row-kept');
});
