import { describe, expect, it, onTestFinished } from 'vitest';
import { WorkerTimeout } from '../../adapters/worker/worker.js';
import { batchOf } from '../../generators/batch.js';
import { situationsOf } from '../../generators/situations.js';
import { binds, RULES } from '../../oracle/rules.js';
import { findingId } from '../../oracle/sameness/signature.js';
import { isFinding } from '../../oracle/verdict.js';
import { LONG_SUITES } from '../../suites/registry.js';
import { FAULTS, NEEDED_SETTINGS } from '../../testing/memory-orm/faults.js';
import { recipeFor } from '../../testing/memory-orm/focus.js';
import { memoryTarget } from '../../testing/memory-orm/target.js';
import { examine } from '../play/examine.js';
import { Pool } from '../targets/pool.js';
import { SMOKE } from '../targets/smoke.js';
import { minimise } from '../triage/minimise.js';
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
    recipes: LONG_SUITES,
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
  // A new mapping costs this ORM next to nothing, so the first cases of many batches reach more than whole batches do.
  const CASES_A_BATCH = 5;
  const MOST_CASES = 1500;
  const generated = new Map();

  function caseAt(recipe, index) {
    const cases = generated.get(recipe) ?? [];
    generated.set(recipe, cases);
    while (cases.length <= index) {
      const make = batchOf([recipe], 1, cases.length / CASES_A_BATCH);
      cases.push(...Array.from({ length: CASES_A_BATCH }, (_, offset) => make(offset)));
    }
    return cases[index];
  }

  /** The suite that is about this rule or has this trait most often. Any suite may reach another situation. */
  function suitesFor(name) {
    const [likeliest] = LONG_SUITES.toSorted((one, other) => other.traits[name] - one.traits[name]);
    const about =
      name in likeliest.traits ? [likeliest] : LONG_SUITES.filter(({ rules }) => rules.includes(name));
    return about.length > 0 ? about : LONG_SUITES;
  }

  it('finds nothing in the correct one, and reaches every rule and situation', async () => {
    const [lane] = (await open(memoryTarget())).lanes;
    const rules = new Set(Object.keys(RULES).filter((rule) => binds(rule, lane.profile)));
    const situations = new Set(situationsOf(lane.profile));
    const tally = new Tally();
    for (let index = 0; index < MOST_CASES; index++) {
      // After 25 cases of each suite, only those go on that have something left to reach.
      for (const suite of index < 25 ? LONG_SUITES : new Set([...rules, ...situations].flatMap(suitesFor))) {
        const trial = await examine(lane, caseAt(suite, index));
        expect(isFinding(trial.judgement), `case ${index} of ${suite.name}`).toBe(false);
        tally.add(trial);
        for (const rule of trial.rules) rules.delete(rule);
        for (const situation of trial.situations) situations.delete(situation);
      }
    }
    const { cases, verdicts, errors } = tally.summary();
    expect({ unreached: [...rules, ...situations], errors }).toEqual({ unreached: [], errors: [] });
    expect(verdicts.conforms).toBeGreaterThan(0.7 * cases);
  });

  async function firstCase(fault, lane, shows) {
    for (let index = 0; index < MOST_CASES; index++) {
      const scenario = caseAt(recipeFor(fault), index);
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

  it.each(Object.entries(NEEDED_SETTINGS))(
    'shrinks %s to the setting %s, and names it so',
    async (fault, setting) => {
      const [lane] = (await open(memoryTarget(fault))).lanes;
      // A unique value that passes between rows names its finding, whatever the circumstances.
      const found = await firstCase(
        fault,
        lane,
        (one) => isFinding(one) && one.symptom !== 'unique-violation',
      );
      const settings = [...new Set([...found.mapping.settings, 'dynamic-update', 'property-access'])];
      const scenario = { ...found, mapping: { ...found.mapping, settings } };
      const failed = { scenario, explanation: await lane.check(scenario) };
      const shrunk = await minimise(lane, failed, new AbortController().signal);
      expect(shrunk.scenario.mapping.settings).toEqual([setting]);
      expect(findingId(shrunk.explanation)).toContain(`/${setting}/`);
    },
  );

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
    const alone = await searchOn(memoryTarget('deletes-last'), 210, 1);
    expect(alone.cases).toBe(210);
    expect(alone.findings.length).toBeGreaterThan(0);
    expect(await searchOn(memoryTarget('deletes-last'), 210, 3)).toEqual(alone);
  });

  it('puts every failed case down to a small finding that repeats', async () => {
    const { findings, verdicts } = await searchOn(memoryTarget('collection-orphan-kept'), 200);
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
