/** Where a search gets its cases. */
import { BATCH_SIZE } from '../../generators/batch.js';
import { choicesAt } from '../../generators/choices.js';
import { OPENING } from '../../generators/cover/cover.js';
import type { Enumeration } from '../../generators/enumerate.js';
import { neighboursOf } from '../../generators/neighbours/neighbours.js';
import { type Recipe, within } from '../../generators/recipe.js';
import { batchesOf } from '../../generators/schedule.js';
import type { Profile } from '../../oracle/profile/profile.js';
import type { Scenario } from '../../scenario/format.js';
import type { Trial } from '../targets/lane.js';
import type { Failed } from '../triage/minimise.js';
import { Corpus } from './corpus.js';
import { batchAt, type Shard, WHOLE } from './shard.js';
import { Steering } from './steering.js';

export interface SourceOptions {
  recipes: readonly Recipe[];
  /** Played in place of generated cases. */
  enumeration?: Enumeration;
  seed: number;
  shard?: Shard;
}

export interface Source {
  /** Gives the cases of the shard's nth batch. It may end the batch early. */
  batch(turn: number): (offset: number) => Scenario | undefined;
  /** Hears of each case that was played. */
  observe?(scenario: Scenario, trial: Trial): void;
  /** Hears of each failure that was shrunk. */
  learn?(failed: Failed): void;
}

/** Its cases follow from their numbers. */
export function fixedSource(
  { recipes, enumeration, seed, shard = WHOLE }: SourceOptions,
  profile: Profile,
): Source {
  const batchOf = batchesOf(recipes, { seed, profile });
  return {
    batch(turn) {
      const batch = batchAt(shard, turn);
      return enumeration ? (offset) => enumeration.caseAt(batch * BATCH_SIZE + offset) : batchOf(batch);
    },
  };
}

/** After the opening, one batch in this many varies a case of the corpus. */
const ROUND = 6;

/** Its cases depend on what the earlier ones have found. */
export function learningSource({ recipes, seed, shard = WHOLE }: SourceOptions, profile: Profile): Source {
  const batchOf = batchesOf(recipes, { seed, profile, learns: true });
  const choices = choicesAt(seed, 'learning', shard.index);
  const [steering, corpus] = [new Steering(profile, choices), new Corpus()];
  // Variations bring in any feature, which a user who named a suite or a mapping has not asked for.
  const open = recipes.find(({ covers, around }) => covers && !around);
  const recipe = open && within(open, profile);
  let drawn = 0;
  return {
    batch(turn) {
      const centre = recipe && turn >= OPENING && turn % ROUND === 1 && corpus.take();
      return steering.sifted(
        centre
          ? neighboursOf({ centre, recipe, profile, keepsMapping: choices.chance(50) }, choices)
          : batchOf(batchAt(shard, drawn++)),
      );
    },
    observe(scenario, trial) {
      steering.observe(scenario, trial.judgement);
      corpus.observe(trial);
    },
    learn: (failed) => steering.learn(failed),
  };
}
