import { describe, expect, it } from 'vitest';
import { scenarioSchema } from '../scenario/format.js';
import { problemsOf } from '../scenario/validation/scenario.js';
import { LONG_SUITES } from '../suites/registry.js';
import { batchOf } from './batch.js';

const cases = Array.from({ length: 300 }, (_, batch) => {
  const caseAt = batchOf(LONG_SUITES, 1, batch);
  return Array.from({ length: 5 }, (_, offset) => caseAt(offset));
}).flat();

const distinct = (of) => [...new Set(cases.flatMap(of))].sort();

describe('generated cases', () => {
  it('depend on the seed and the case number alone', () => {
    expect(batchOf(LONG_SUITES, 1, 7)(3)).toEqual(cases[7 * 5 + 3]);
    expect(batchOf(LONG_SUITES, 2, 7)(3)).not.toEqual(cases[7 * 5 + 3]);
  });

  it('are valid scenarios', () => {
    for (const scenario of cases) expect(problemsOf(scenarioSchema.parse(scenario))).toEqual([]);
  });

  it('use every step that writes, every relation kind and one to five hierarchies', () => {
    const ops = scenarioSchema.shape.steps.element.options
      .map((option) => option.shape.op.value)
      .filter((op) => op !== 'iterate');
    expect(distinct(({ steps }) => steps.map(({ op }) => op))).toEqual(ops.sort());
    expect(
      distinct(({ mapping }) => Object.values(mapping.entities).filter((entity) => !entity.extends).length),
    ).toEqual([1, 2, 3, 4, 5]);
    expect(
      distinct(({ mapping }) =>
        mapping.relations.map(({ kind, inverse }) => `${kind} ${inverse.property ? 2 : 1}`),
      ),
    ).toEqual([
      'many-to-many 1',
      'many-to-many 2',
      'many-to-one 1',
      'many-to-one 2',
      'one-to-many 1',
      'one-to-one 1',
      'one-to-one 2',
    ]);
  });

  it('often have several flushes', () => {
    const several = cases.filter(({ steps }) => steps.filter(({ op }) => op === 'flush').length > 1);
    expect(several.length / cases.length).toBeGreaterThan(0.5);
  });
});
