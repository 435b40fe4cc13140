/** Numbers the cases of a seed, so that case i is the same on any number of jobs. */

import { predict } from '../oracle/predict.js';
import type { Profile } from '../oracle/profile/profile.js';
import type { Scenario } from '../scenario/format.js';
import { choicesAt, draw } from './choices.js';
import { randomMapping } from './mapping/mapping.js';
import type { Recipe } from './recipe.js';
import { randomScenario } from './scenario.js';
import { swarmArbitrary } from './swarm.js';

/** A new mapping costs as much as about ten cases, so this many cases share one. */
export const BATCH_SIZE = 20;

/** Gives the cases of one batch. It goes on past the batch's size. */
export type CaseMaker = (offset: number) => Scenario;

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
): CaseMaker {
  const recipe = recipes[batch % recipes.length];
  if (!recipe) throw new Error('a run needs at least one suite');
  const { name = '' } = recipe;
  const turn = Math.floor(batch / recipes.length);
  const swarmAt = draw(swarmArbitrary(recipe), seed, name, 'swarm');
  const mapping = randomMapping(choicesAt(seed, name, turn, 'mapping'), swarmAt(turn, 0));
  return (offset) => {
    const swarm = swarmAt(turn, turn * BATCH_SIZE + offset);
    const first = randomScenario(choicesAt(seed, name, turn, offset), mapping, swarm);
    const stands = !profile || offset % 2 === 0 || isDecided(first, profile);
    return stands ? first : randomScenario(choicesAt(seed, name, turn, offset, 'again'), mapping, swarm);
  };
}
