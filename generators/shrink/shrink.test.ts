import { expect, it } from 'vitest';
import { ormNamed } from '../../adapters/orms/registry.js';
import { predict } from '../../oracle/predict.js';
import { profileFor } from '../../oracle/profile/profile.js';
import { problemsOf } from '../../scenario/validation/scenario.js';
import { LONG_SUITES } from '../../suites/registry.js';
import { batchOf } from '../batch.js';
import { shrink } from './shrink.js';

const profile = profileFor(ormNamed('mikro-orm').profile, '7.2.5');

function orphansAMember(scenario) {
  const prediction = predict(scenario, profile);
  return (
    prediction.supported &&
    prediction.checkpoints.some(
      ({ facts, permitted }) =>
        permitted[0].kind === 'commits' && facts.some(({ situation }) => situation === 'orphaned'),
    )
  );
}

it('shrinks any case that orphans a member to one relation and three steps, through valid scenarios', async () => {
  const starts = Array.from({ length: 600 }, (_, batch) => batchOf(LONG_SUITES, 3, batch)(0)).filter(
    orphansAMember,
  );
  expect(starts.length).toBeGreaterThan(10);
  const sizes = [];
  for (const start of starts) {
    const shrunk = await shrink(start, profile, async (candidate) => {
      expect(problemsOf(candidate)).toEqual([]);
      return orphansAMember(candidate);
    });
    expect(orphansAMember(shrunk)).toBe(true);
    sizes.push([shrunk.mapping.relations.length, Object.keys(shrunk.given).length <= 2, shrunk.steps.length]);
  }
  expect(sizes).toEqual(starts.map(() => [1, true, 3]));
});
