import { describe, expect, it } from 'vitest';
import { ormNamed } from '../../adapters/orms/registry.js';
import { profileFor } from '../../oracle/profile/profile.js';
import { readScenario } from '../../scenario/read.js';
import { problemsOf } from '../../scenario/validation/scenario.js';
import { readCatalogue } from '../../suites/catalogue.js';
import { suiteAround } from '../../suites/combinations.js';
import { batchesOf } from '../schedule.js';

const orm = ormNamed('hibernate');
const profile = profileFor(orm.profile, orm.version, 'postgres');

function around(scenario, batches, size) {
  const batchOf = batchesOf([suiteAround(scenario)], { seed: 1, profile });
  return batches.flatMap((batch) => {
    const caseAt = batchOf(batch);
    return Array.from({ length: size }, (_, offset) => caseAt(offset));
  });
}

const distinct = (cases, part) => new Set(cases.map((one) => JSON.stringify(one[part]))).size;
const centre = readScenario('examples/move-child.json');

describe('the cases around a scenario', () => {
  it('start with the scenario, and vary its steps before its mapping', () => {
    const first = around(centre, [0], 20);
    expect(first[0].steps).toEqual(centre.steps);
    expect([distinct(first, 'mapping'), distinct(first, 'steps')]).toEqual([1, 20]);
    expect(distinct(around(centre, [0, 1, 2, 3], 1), 'mapping')).toBe(4);
  });

  it('keep to the mapping if there are no steps', () => {
    const cases = around({ ...centre, steps: [] }, [0, 1], 20);
    for (const { mapping } of cases) expect(mapping).toEqual(centre.mapping);
    expect(distinct(cases, 'steps')).toBeGreaterThan(30);
  });

  it('are valid for every named behaviour', () => {
    for (const { id, cases } of readCatalogue()) {
      const [{ scenario }] = cases;
      const all = [...around(scenario, [1], 2), ...around({ ...scenario, steps: [] }, [0], 1)];
      expect(all.flatMap(problemsOf), id).toEqual([]);
    }
  });
});
