import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readAccepted, updateAccepted } from '../../reports/compare/accepted.js';
import { troubleIn, unacceptedOf } from '../../reports/compare/gate.js';
import { gapsIn, mergeComparisons } from '../../reports/compare/merge.js';
import { suiteNamed } from '../../suites/registry.js';
import { scratch } from '../../testing/cli.js';
import { memoryComparison } from '../../testing/memory-orm/comparison.js';
import { memoryTarget } from '../../testing/memory-orm/target.js';
import { SMOKE } from '../targets/smoke.js';

const ORPHANS = { suites: [suiteNamed('orphan-removal')], budget: { cases: 120 } };
const FAULT = 'collection-orphan-kept';
const only = ({ comparisons: [comparison] }) => comparison;
const idsOf = (document) => only(document).changes.map(({ kind, id }) => `${kind} ${id}`);
const withSteps = (steps) => ({
  suites: [],
  files: [{ file: 'a.json', scenario: { ...SMOKE[0].scenario, steps } }],
});

/** Both sides are the correct ORM, and the newer one's replies pass through `change`. */
function tampered(change, options) {
  const prepare = async ({ label }) => {
    const target = memoryTarget();
    if (label === 'memory@correct') return target;
    const startWorker = async (connection) => {
      const worker = await target.startWorker(connection);
      return {
        orm: worker.orm,
        settings: {},
        map: (layout) => worker.map(layout),
        stop: () => worker.stop(),
        play: (steps, first) => change(steps, (other = steps) => worker.play(other, first)),
      };
    };
    return { ...target, startWorker };
  };
  return memoryComparison(undefined, FAULT, { prepare, ...options });
}

const regressed = await memoryComparison(undefined, FAULT, ORPHANS);

describe('a comparison', () => {
  it('finds nothing where both sides have the same fault', async () => {
    const { changes, outcomes } = only(await memoryComparison(FAULT, FAULT, { budget: { cases: 260 } }));
    expect(changes).toEqual([]);
    expect(outcomes).toMatchObject({ different: 0, unstable: 0, error: 0 });
    expect(outcomes.same).toBeGreaterThan(240);
  });

  it('shows a new fault once, shrunk, as a regression', () => {
    const { changes, outcomes } = only(regressed);
    const change = changes.find(({ id }) => id === 'orphan-removal/orphaned/row-kept');
    expect(changes[0].kind).toBe('regression');
    expect(change).toMatchObject({
      kind: 'regression',
      title: 'A row is no longer deleted (orphaned)',
      old: { verdict: 'conforms' },
      new: { verdict: 'violation' },
    });
    expect(change.scenario.steps.length).toBeLessThanOrEqual(4);
    expect(change.cases).toBeGreaterThan(5);
    expect(changes.reduce((sum, { cases }) => sum + cases, 0)).toBe(outcomes.different);
    expect(unacceptedOf(regressed)).toContain(change);
  });

  it('shows the same fault as a fix when the sides are swapped', async () => {
    const document = await memoryComparison(FAULT, undefined, ORPHANS);
    expect(idsOf(document)).toContain('fix fixed/orphan-removal/row-kept');
    expect(unacceptedOf(document).filter(({ id }) => id.startsWith('fixed'))).toEqual([]);
  });

  it('gives the same on any number of jobs', async () => {
    expect(await memoryComparison(undefined, FAULT, { ...ORPHANS, jobs: 3 })).toEqual(regressed);
  });

  it('merges its shards, and names those that are missing or repeated', async () => {
    const parts = [];
    for (const index of [1, 2])
      parts.push({
        file: `${index}.json`,
        results: await memoryComparison(undefined, FAULT, { ...ORPHANS, shard: { index, count: 2 } }),
      });
    const merged = mergeComparisons(parts);
    const { cases, outcomes, writes } = only(regressed);
    expect(only(merged)).toMatchObject({ cases, outcomes, writes });
    expect(idsOf(merged)).toContain('regression orphan-removal/orphaned/row-kept');
    expect([gapsIn(merged), gapsIn(mergeComparisons([parts[0]]))]).toEqual([[], ['missing shard 2 of 2']]);
    expect(() => mergeComparisons([parts[0], parts[0]])).toThrow(/shard 1\/2 of .* is repeated/);
  });
});

describe('what counts as a difference', () => {
  const edit = (value) => [{ op: 'set', object: 'cup', property: 'code', value }, { op: 'flush' }];
  const load = { op: 'load', object: 'cup', with: ['tags'] };

  it('includes what follows an open question', async () => {
    const add = { op: 'add', object: 'cup', property: 'tags', member: 'tag', unchecked: true };
    const question = [load, { op: 'load', object: 'tag' }, add, add, { op: 'flush' }];
    let hasAsked = false;
    const document = await tampered(
      (steps, play) => {
        if (steps.some(({ op }) => op === 'load')) hasAsked = false;
        const isLate = hasAsked;
        hasAsked ||= steps.filter(({ op }) => op === 'add').length > 1;
        return play(
          isLate ? steps.map((step) => (step.op === 'set' ? { ...step, value: 'other' } : step)) : steps,
        );
      },
      withSteps([...question, ...edit('z')]),
    );
    expect(only(document).changes).toMatchObject([
      { kind: 'change', difference: 'value-wrong', files: ['a.json'], new: { verdict: 'unspecified' } },
    ]);
  });

  it('includes what the objects hold afterwards, and writes that look into the scenario', async () => {
    const document = await tampered(
      async (steps, play) => {
        const played = await play();
        const blank = (seen) =>
          steps[seen.step].op === 'inspect' && seen.property === 'code' ? { ...seen, members: ['?!'] } : seen;
        return { ...played, sightings: played.sightings.map(blank) };
      },
      withSteps([load, ...edit('z')]),
    );
    const [change] = only(document).changes;
    expect(change).toMatchObject({
      kind: 'regression',
      new: { holds: { property: 'code', members: ['?!'] } },
    });
    expect(change.scenario.steps.at(-1).op).toBe('inspect');
  });

  it('excludes the wording of errors and the text of SQL', async () => {
    const document = await tampered(
      async (_, play) => {
        const { failure, ...played } = await play();
        return {
          ...played,
          sql: ['other'],
          ...(failure && { failure: { ...failure, message: `Alas: ${failure.message}` } }),
        };
      },
      withSteps([load, ...edit('b')]),
    );
    expect(only(document).outcomes).toMatchObject({ same: 1, different: 0 });
  });

  it('excludes more row writes, which are a cost', async () => {
    const detour = [
      { op: 'set', object: 'cup', property: 'code', value: 'y' },
      { op: 'flush', commit: false },
    ];
    const document = await tampered(
      (steps, play) => play(steps[0].op === 'set' ? [...detour, ...steps] : steps),
      withSteps([load, ...edit('z')]),
    );
    expect(only(document)).toMatchObject({ changes: [], writes: { old: 1, new: 2 } });
  });

  it('excludes an outcome that a side does not repeat', async () => {
    let plays = 0;
    const document = await tampered(
      (steps, play) =>
        play(steps.map((step) => (step.op === 'set' ? { ...step, value: `v${plays++}` } : step))),
      withSteps([load, ...edit('z')]),
    );
    expect(only(document)).toMatchObject({ changes: [], outcomes: { unstable: 1, different: 0 } });
  });

  it('excludes a broken worker, which is trouble', async () => {
    const document = await tampered(
      () => Promise.reject(new Error('broken pipe')),
      withSteps([load, ...edit('z')]),
    );
    expect([only(document).changes, troubleIn(only(document))]).toEqual([[], 'broken pipe']);
  });
});

describe('accepted changes', () => {
  function acceptAll() {
    const file = join(scratch(), 'accepted.yaml');
    updateAccepted(file, regressed);
    return file;
  }

  it('are known by their scenarios, whatever their ids', async () => {
    const accepted = readAccepted(acceptAll()).map((entry, index) => ({
      ...entry,
      id: `some/other/id${index}`,
    }));
    const document = await memoryComparison(undefined, FAULT, { ...ORPHANS, accepted });
    expect([unacceptedOf(document), only(document).lapsed]).toEqual([[], []]);
    expect(idsOf(document)).toEqual(idsOf(regressed));
  });

  it('let no other change pass', async () => {
    const accepted = readAccepted(acceptAll());
    const document = await memoryComparison(undefined, 'no-persist-cascade-at-flush', {
      ...ORPHANS,
      accepted,
    });
    expect(unacceptedOf(document).map(({ id }) => id)).toContainEqual(
      expect.stringMatching(/^persist-cascade|cascaded-persist/),
    );
  });

  it('keep their notes, and go once they no longer differ', async () => {
    const file = acceptAll();
    const text = readFileSync(file, 'utf8').replace('    orm:', '    reason: meant # really\n    orm:');
    writeFileSync(file, text);
    const options = { suites: [], accepted: readAccepted(file) };
    updateAccepted(file, await memoryComparison(undefined, FAULT, options));
    expect(readFileSync(file, 'utf8')).toBe(text);
    const { removed, entries } = updateAccepted(file, await memoryComparison(FAULT, FAULT, options));
    expect([removed[0].reason, removed[0].comments, entries]).toEqual(['meant', ['really'], 0]);
  });
});
