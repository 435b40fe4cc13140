/** Which suite each batch of a run comes from. */
import type { Profile } from '../oracle/profile/profile.js';
import { batchOf, type CaseMaker } from './batch.js';
import { choicesAt } from './choices.js';
import { Cover, OPENING } from './cover/cover.js';
import { neighboursOf } from './neighbours/neighbours.js';
import { type Recipe, within } from './recipe.js';

/** After the opening, one batch in this many has long cases. */
const ROUND = 4;

export interface Drawing {
  seed: number;
  profile: Profile;
  /** Under a time budget, which promises no repeatable cases. */
  learns?: boolean;
  /** Whether long cases on which the rules are silent are as welcome as others. */
  keepsOpenCases?: boolean;
}

/** Ask for batches in ascending order. */
export type Batches = (batch: number) => CaseMaker;

function smallBatches(recipe: Recipe, { seed, profile, learns }: Drawing): Batches {
  const centre = recipe.around;
  if (centre?.steps.length) {
    return (turn) =>
      neighboursOf(
        { centre, recipe, profile, keepsMapping: turn % ROUND === 0 },
        choicesAt(seed, 'around', turn),
      );
  }
  const cover = new Cover({ recipe, seed, profile, learns });
  return (turn) => cover.batch(turn);
}

/** Small cases come first. A suite's cases do not depend on which others there are. */
export function batchesOf(suites: readonly Recipe[], drawing: Drawing): Batches {
  const { seed, profile, keepsOpenCases } = drawing;
  const recipes = suites.map((recipe) => within(recipe, profile));
  const covering = recipes.find(({ covers }) => covers);
  const others = recipes.filter(({ covers }) => !covers);
  const long: Batches = (turn) => batchOf(others, seed, turn, keepsOpenCases ? undefined : profile);
  if (!covering) return long;
  const small = smallBatches(covering, drawing);
  return (batch) => {
    const since = others.length > 0 ? Math.max(0, batch - OPENING + ROUND) : 0;
    const longs = Math.floor(since / ROUND);
    return longs > 0 && since % ROUND === 0 ? long(longs - 1) : small(batch - longs);
  };
}
