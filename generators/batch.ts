/** Numbers the cases of a seed, so that case i is the same on any number of jobs. */
import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { predict } from '../oracle/predict.js';
import type { Profile } from '../oracle/profile/profile.js';
import type { Scenario } from '../scenario/format.js';
import { mappingArbitrary } from './mapping/mapping.js';
import type { Recipe } from './recipe.js';
import { scenarioArbitrary } from './scenario.js';
import { swarmArbitrary } from './swarm.js';

/** A new mapping costs as much as about ten cases, so this many cases share one. */
export const BATCH_SIZE = 20;

function draw<T>(arbitrary: fc.Arbitrary<T>, ...place: (string | number)[]): T {
  const seed = createHash('sha256').update(place.join('/')).digest().readInt32BE();
  return fc.sample(arbitrary, { seed, numRuns: 1, unbiased: true })[0] as T;
}

/** Whether the rules decide at least the first commit. */
function isDecided(scenario: Scenario, profile: Profile): boolean {
  const prediction = predict(scenario, profile);
  return prediction.supported && !prediction.checkpoints[0]?.permitted.some(({ kind }) => kind === 'open');
}

/**
 * Returns the maker of the cases of one batch. The recipes take turns from batch to batch, and a recipe's cases do
 * not depend on which others there are. Every second case is drawn once more if `profile` leaves all of it open.
 */
export function batchOf(
  recipes: readonly Recipe[],
  seed: number,
  batch: number,
  profile?: Profile,
): (offset: number) => Scenario {
  const recipe = recipes[batch % recipes.length];
  if (!recipe) throw new Error('a run needs at least one suite');
  const { name = '' } = recipe;
  const turn = Math.floor(batch / recipes.length);
  const swarmAt = draw(swarmArbitrary(recipe), seed, name, 'swarm');
  const mapping = draw(mappingArbitrary(swarmAt(turn, 0)), seed, name, turn, 'mapping');
  return (offset) => {
    const scenarios = scenarioArbitrary(mapping, swarmAt(turn, turn * BATCH_SIZE + offset));
    const first = draw(scenarios, seed, name, turn, offset);
    const stands = !profile || offset % 2 === 0 || isDecided(first, profile);
    return stands ? first : draw(scenarios, seed, name, turn, offset, 'again');
  };
}
