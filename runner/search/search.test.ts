import { describe, expect, it, onTestFinished } from 'vitest';
import { WorkerTimeout } from '../../adapters/worker/worker.js';
import { BATCH_SIZE, batchOf } from '../../generators/batch.js';
import { situationsOf } from '../../generators/situations.js';
import { profileFor } from '../../oracle/profile/profile.js';
import { binds, RULES } from '../../oracle/rules.js';
import { findingId } from '../../oracle/sameness/signature.js';
import { isFinding } from '../../oracle/verdict.js';
import { SUITES } from '../../suites/registry.js';
import { FAULTS } from '../../testing/memory-orm/faults.js';
import { FOCUS } from '../../testing/memory-orm/focus.js';
import { memoryTarget } from '../../testing/memory-orm/target.js';
import { examine } from '../play/examine.js';
import { Pool } from '../targets/pool.js';
import { SMOKE } from '../targets/smoke.js';
import { search } from './search.js';
import { Tally } from './tally.js';

async function open(target, jobs = 1) {
  const pool = await Pool.open(target, jobs);
  onTestFinished(() => pool.close());
  return pool;
}

async function searchOn(target, cases, jobs = 1) {
  const { signal } = new AbortController();
  const options = {
    recipes: SUITES,
    seed: 1,
    cases,
    deadline: Infinity,
    folder: 'found',
    signal,
    onProgress() {},
  };
  const tally = new Tally();
  const rest = await search(await open(target, jobs), tally, options);
  return { ...tally.summary(), ...rest };
}

/** A target whose workers answer `play` with this function. */
function misbehaving(play) {
  const target = memoryTarget();
  const startWorker = async (connection) => {
    const worker = await target.startWorker(connection);
    return {
      orm: worker.orm,
      settings: {},
      map: (layout) => worker.map(layout),
      stop: () => worker.stop(),
      play: (...args) => play(() => worker.play(...args), args[0]),
    };
  };
  return { ...target, startWorker };
}

describe('the oracle against the in-memory ORM', () => {
  it('finds nothing in the correct one, and reaches every rule and situation', async () => {
    const { verdicts, findings, errors, reached } = await searchOn(memoryTarget(), 5000);
    const profile = profileFor(memoryTarget().profile, '1.0.0');
    expect(Object.keys(RULES).filter((rule) => binds(rule, profile) && !reached.rules[rule])).toEqual([]);
    expect(situationsOf(profile).filter((situation) => !reached.situations[situation])).toEqual([]);
    expect({ findings, errors }).toEqual({ findings: [], errors: [] });
    expect(verdicts.conforms).toBeGreaterThan(3500);
  });

  // The suites for the later features come first, since most of the faults that are hard to reach are theirs.
  const suites = SUITES.toReversed();
  const generated = new Map();
  const caseAt = (focus, index) => {
    const cases = generated.get(focus) ?? [];
    generated.set(focus, cases);
    while (cases.length <= index) {
      const make = batchOf(focus ? [focus] : suites, 1, cases.length / BATCH_SIZE);
      cases.push(...Array.from({ length: BATCH_SIZE }, (_, offset) => make(offset)));
    }
    return cases[index];
  };

  async function firstCase(fault, lane, shows) {
    for (let index = 0; index < 2000; index++) {
      const scenario = caseAt(FOCUS[fault], index);
      if (shows((await examine(lane, scenario)).judgement)) return scenario;
    }
    throw new Error('no generated case shows the fault');
  }

  const LOAD_ORDER = 'outcome-depends-on-load-order';

  it.each(Object.keys(FAULTS).filter((fault) => fault !== LOAD_ORDER))('catches %s', async (fault) => {
    const [faulty] = (await open(memoryTarget(fault))).lanes;
    const [correct] = (await open(memoryTarget())).lanes;
    expect(isFinding(await correct.check(await firstCase(fault, faulty, isFinding)))).toBe(false);
  });

  it('records a dependence on load order that the specification permits, and accuses any other', async () => {
    const target = memoryTarget(LOAD_ORDER);
    const { orphanOrder: _, ...semantics } = target.profile.semantics;
    const [other] = (await open({ ...target, profile: { ...target.profile, semantics } })).lanes;
    const scenario = await firstCase(
      LOAD_ORDER,
      other,
      ({ rule, situation }) => rule === 'load-independence' && situation === 'relinked-orphan',
    );
    const [lane] = (await open(target)).lanes;
    const [correct] = (await open(memoryTarget())).lanes;
    expect((await examine(lane, scenario)).judgement).toMatchObject({
      verdict: 'unspecified',
      dependsOn: 'load-order',
    });
    expect((await examine(correct, scenario)).judgement).not.toHaveProperty('dependsOn');
  });
});

describe('a search', () => {
  it('gives the same counts and findings on any number of jobs', async () => {
    const alone = await searchOn(memoryTarget('deletes-last'), 610, 1);
    expect(alone.cases).toBe(610);
    expect(alone.findings.length).toBeGreaterThan(0);
    expect(await searchOn(memoryTarget('deletes-last'), 610, 3)).toEqual(alone);
  });

  it('puts every failed case down to a small finding that repeats', async () => {
    const { findings, verdicts } = await searchOn(memoryTarget('collection-orphan-kept'), 400);
    expect(findings.reduce((sum, { cases }) => sum + cases, 0)).toBe(
      verdicts.violation + verdicts.limitation,
    );
    expect(
      findings.find(({ id }) => id === 'orphan-removal/orphaned/row-kept').scenario.steps.length,
    ).toBeLessThanOrEqual(4);
    const [lane] = (await open(memoryTarget('collection-orphan-kept'))).lanes;
    for (const { id, scenario } of findings) expect(findingId(await lane.check(scenario))).toBe(id);
  });

  it('counts a broken worker as an error, replaces it and goes on', async () => {
    let plays = 0;
    const target = misbehaving((play) =>
      ++plays === 10 ? Promise.reject(new Error('broken pipe')) : play(),
    );
    const { cases, errors, findings } = await searchOn(target, 40);
    expect({ cases, errors, findings }).toEqual({
      cases: 40,
      errors: [{ message: 'broken pipe', cases: 1 }],
      findings: [],
    });
  });

  it('gives up a target that only fails', async () => {
    const { cases, failure } = await searchOn(
      misbehaving(() => Promise.reject(new Error('no server'))),
      5000,
    );
    expect(failure).toBe('no server');
    expect(cases).toBeLessThan(200);
  });

  it('leaves a case open where a load, under an open question, lacks an object that a later step names', async () => {
    const target = misbehaving(async (play, steps) => {
      if (steps.some(({ object }) => object === 'cup')) throw new Error('No object is named "cup"');
      const played = await play();
      return { ...played, sightings: played.sightings.map((seen) => ({ ...seen, members: [] })) };
    });
    const [lane] = (await open(target)).lanes;
    const edit = [
      { op: 'load', object: 'tray', with: ['cups'] },
      { op: 'set', object: 'cup', property: 'code', value: 'z' },
      { op: 'flush' },
    ];
    const question = [
      { op: 'load', object: 'spare' },
      { op: 'load', object: 'tag' },
      { op: 'add', object: 'spare', property: 'tags', member: 'tag' },
      { op: 'add', object: 'spare', property: 'tags', member: 'tag', unchecked: true },
    ];
    const check = (steps) => lane.check({ ...SMOKE[0].scenario, steps });
    expect(await check([...question, ...edit])).toMatchObject({
      verdict: 'unspecified',
      question: 'two-copies',
    });
    expect(await check(edit)).toMatchObject({ verdict: 'violation', rule: 'load' });
  });

  it('ends the queued tasks before it closes a pool, and starts no worker for them', async () => {
    const target = memoryTarget();
    let workers = 0;
    const pool = await Pool.open(
      {
        ...target,
        startWorker: (connection) => {
          workers++;
          return target.startWorker(connection);
        },
      },
      1,
    );
    const verdicts = [];
    const task = () => pool.use(async (lane) => verdicts.push((await lane.check(SMOKE[0].scenario)).verdict));
    const tasks = [task(), task(), task()];
    await pool.close();
    expect([verdicts, workers]).toEqual([['conforms', 'error', 'error'], 1]);
    await Promise.all(tasks);
  });

  it('counts a hang only when it repeats', async () => {
    const hang = () => Promise.reject(new WorkerTimeout('no reply'));
    let plays = 0;
    const [late] = (await open(misbehaving((play) => (plays++ === 0 ? hang() : play())))).lanes;
    const [stuck] = (await open(misbehaving(hang))).lanes;
    expect(await late.check(SMOKE[0].scenario)).toEqual({ verdict: 'conforms' });
    expect(await stuck.check(SMOKE[0].scenario)).toMatchObject({ verdict: 'violation', symptom: 'hang' });
  });
});
