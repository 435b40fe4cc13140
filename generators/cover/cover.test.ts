import { describe, expect, it } from 'vitest';
import { ormNamed } from '../../adapters/orms/registry.js';
import { FEATURES } from '../../features/registry.js';
import { profileFor } from '../../oracle/profile/profile.js';
import { problemsOf } from '../../scenario/validation/scenario.js';
import { COMBINATIONS } from '../../suites/combinations.js';
import { LONG_SUITES, SUITES } from '../../suites/registry.js';
import { BATCH_SIZE } from '../batch.js';
import { batchesOf } from '../schedule.js';
import { Combinations } from './combinations.js';
import { OPENING } from './cover.js';
import { FACTORS, factorsFor, marksOf, withNeeds } from './levels.js';

const orm = ormNamed('typeorm');
const profile = profileFor(orm.profile, orm.version, 'sqlite');
const drawn = (suites = [COMBINATIONS], seed = 1) => batchesOf(suites, { seed, profile });

describe('combinations', () => {
  const factors = new Map(Object.entries({ a: 'a', b: 'b', c: 'c', uuid: 'key', text: 'key' }));
  const shares = (combinations) =>
    Object.values(combinations.summary()).map(({ covered, of }) => [covered, of]);

  it('have at most one level of a factor', () => {
    const combinations = new Combinations(factors);
    combinations.add(['uuid', 'a', 'text', 'b', 'stranger']);
    expect(shares(combinations)).toEqual([
      [5, 9],
      [2, 7],
    ]);
  });

  it('gain as much by one more level as that level has beside the others', () => {
    const combinations = new Combinations(factors);
    combinations.add(['a', 'b']);
    combinations.add(['c', 'uuid']);
    for (const level of factors.keys()) {
      const others = [...factors.keys()].filter((other) => other !== level);
      expect(combinations.gainBeside(level, others)).toBe(
        combinations.gain(factors.keys()) - combinations.gain(others),
      );
    }
  });
});

describe('levels', () => {
  it('need only what is a feature or a trait', () => {
    const needed = [...FACTORS.keys()].flatMap(withNeeds);
    expect(
      needed.filter(
        (name) => !FACTORS.has(name) && !FEATURES.includes(name) && !(name in COMBINATIONS.traits),
      ),
    ).toEqual([]);
  });

  it('count only on the entities that the steps name', () => {
    const scenario = {
      format: 1,
      mapping: { entities: { Cup: { key: 'uuid', fields: { note: {} } }, Tray: { version: true } } },
      given: { a: { entity: 'Cup' }, b: { entity: 'Cup' } },
      steps: [
        ...['a', 'b'].flatMap((object) => [
          { op: 'load', object },
          { op: 'set', object, property: 'note', value: 'x' },
        ]),
        { op: 'flush' },
      ],
    };
    const levels = [...marksOf(scenario, profile)].filter((mark) => FACTORS.has(mark));
    expect(levels.sort()).toEqual(['load-after-edit', 'loaded', 'set', 'two-rows', 'uuid-key']);
  });
});

describe('the opening', () => {
  const batchOf = drawn();
  const batches = Array.from({ length: OPENING }, (_, batch) => {
    const caseAt = batchOf(batch);
    return Array.from({ length: BATCH_SIZE }, (_, offset) => caseAt(offset));
  });

  it('has valid cases of one or two relations', () => {
    expect(batches.flat().flatMap(problemsOf)).toEqual([]);
    expect([...new Set(batches.map(([{ mapping }]) => mapping.relations.length))].sort()).toEqual([1, 2]);
  });

  it('has every level that the ORM has, and most pairs', () => {
    const marks = batches.flat().map((scenario) => marksOf(scenario, profile));
    expect([...factorsFor(profile).keys()].filter((level) => !marks.some((one) => one.has(level)))).toEqual(
      [],
    );
    const combinations = new Combinations(factorsFor(profile));
    for (const one of marks) combinations.add(one);
    const { covered, of } = combinations.summary().pairs;
    expect(covered / of).toBeGreaterThan(0.93);
  });

  it('is the same for a shard that skips batches, and for jobs that overlap', () => {
    const again = drawn(SUITES);
    const first = again(0);
    first(2);
    expect(again(2)(7)).toEqual(batches[2][7]);
    expect(first(15)).toEqual(batches[0][15]);
    expect(drawn(SUITES, 2)(0)(0)).not.toEqual(batches[0][0]);
  });

  it('is followed by long and small cases, which do not depend on each other', () => {
    const all = drawn(SUITES);
    expect(all(OPENING)(3)).toEqual(drawn(LONG_SUITES)(0)(3));
    expect(all(OPENING + 1)(3)).toEqual(batchOf(OPENING)(3));
    expect(all(OPENING + 4)(3)).toEqual(drawn(LONG_SUITES)(1)(3));
    expect(all(OPENING + 5)(3)).toEqual(drawn()(OPENING + 3)(3));
  });
});
