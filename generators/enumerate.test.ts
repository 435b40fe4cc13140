import { describe, expect, it } from 'vitest';
import { problemsOf } from '../scenario/validation/scenario.js';
import { memoryRun } from '../testing/memory-orm/session.js';
import { enumerate, oneRelationMappings } from './enumerate.js';

const mappings = oneRelationMappings();

describe('the enumeration', () => {
  it('has each valid mapping of one relation once', () => {
    const count = (kind, twoWay) =>
      mappings.filter(
        ({ relations: [relation] }) => relation.kind === kind && !!relation.inverse.property === twoWay,
      ).length;
    // Five kinds of key column, four sets of cascades on each end, and orphan removal where an end can have it.
    expect([count('many-to-one', true), count('many-to-one', false)]).toEqual([5 * 4 * 8, 5 * 4]);
    expect([count('one-to-one', true), count('one-to-one', false)]).toEqual([5 * 8 * 8, 5 * 8]);
    expect([count('many-to-many', true), count('many-to-many', false)]).toEqual([4 * 4, 4]);
    expect([count('one-to-many', true), count('one-to-many', false)]).toEqual([0, 6 * 8]);
  });

  it('has each sequence up to the bound once, as a valid scenario', () => {
    const some = mappings.filter((_, index) => index % 50 === 0);
    const { count, caseAt } = enumerate(2, some);
    const cases = Array.from({ length: count }, (_, index) => caseAt(index));
    expect(new Set(cases.map((scenario) => JSON.stringify(scenario))).size).toBe(count);
    expect(cases.flatMap(problemsOf)).toEqual([]);
    const letters = some.map((mapping) => enumerate(1, [mapping]).count);
    expect(count).toBe(letters.reduce((sum, size) => sum + size + size * size, 0));
  });

  it('clears the correct in-memory ORM, and catches a faulty one', async () => {
    const enumeration = enumerate(
      1,
      mappings.filter((_, index) => index % 13 === 0),
    );
    const options = { suites: [], enumeration, budget: { cases: enumeration.count } };
    const { suites, targets } = await memoryRun(undefined, options);
    expect([suites, targets[0].cases, targets[0].findings, targets[0].errors]).toEqual([
      ['exhaustive-1'],
      enumeration.count,
      [],
      [],
    ]);
    const [faulty] = (await memoryRun('collection-orphan-kept', options)).targets;
    expect(faulty.findings.map(({ id }) => id)).toContain('orphan-removal/orphaned/row-kept');
  });
});
