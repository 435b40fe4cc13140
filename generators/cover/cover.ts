/** Batches of small cases, each chosen for the combinations that it adds. */
import type { Choices } from '../../features/choices.js';
import type { Profile } from '../../oracle/profile/profile.js';
import { FORMAT, type Mapping, type Scenario } from '../../scenario/format.js';
import { problemsOf } from '../../scenario/validation/scenario.js';
import { BATCH_SIZE, type CaseMaker } from '../batch.js';
import { choicesAt } from '../choices.js';
import type { Recipe, Trait } from '../recipe.js';
import { randomScenario } from '../scenario.js';
import { situationsOf } from '../situations.js';
import { Combinations } from './combinations.js';
import { type Ground, groundOf, smallSwarm } from './focus.js';
import { factorsFor, isOfMapping, marksOf } from './levels.js';
import { levelsFor, mappingWith } from './mappings.js';
import { neediest } from './neediest.js';

/** So many batches cover most pairs. Each depends on those before it, which a shard must therefore draw too. */
export const OPENING = 32;

/** In percent of all features, in turn. A dense mapping covers most, and in a sparse one a defect hides fewest others. */
const DENSITIES = { opening: [48, 10, 48, 48], later: [35, 8, 20] };

const CASE_DRAWS = 4;

export interface CoverOptions {
  recipe: Recipe;
  seed: number;
  profile: Profile;
  /** Lets every batch depend on all that this object has drawn, so that cases no longer follow from their numbers. */
  learns?: boolean;
}

export class Cover {
  private readonly offered: Map<string, string>;
  private readonly seen: Combinations;
  /** Stays empty, so the batches that consult it are drawn evenly and alone. */
  private readonly blank: Combinations;
  private next = 0;
  private latest: CaseMaker | undefined;

  constructor(private readonly options: CoverOptions) {
    this.offered = factorsFor(options.profile);
    const factors = new Map(this.offered);
    // Situations are no levels, but a case that brings a new one is the better choice.
    for (const name of situationsOf(options.profile)) if (!factors.has(name)) factors.set(name, 'situation');
    this.seen = new Combinations(factors);
    this.blank = new Combinations(this.offered);
  }

  /** Ask for batches in ascending order. Their cases are drawn as they are needed. */
  batch(turn: number): CaseMaker {
    if (this.options.learns) return this.draw(turn, this.seen);
    if (turn >= OPENING) return this.draw(turn, this.blank);
    do {
      this.latest?.(BATCH_SIZE - 1);
      this.latest = this.draw(this.next++, this.seen);
    } while (this.next <= turn);
    return this.latest;
  }

  private draw(turn: number, seen: Combinations): CaseMaker {
    const { recipe, seed, profile } = this.options;
    const choices = choicesAt(seed, recipe.name ?? '', turn);
    const densities = DENSITIES[turn < OPENING ? 'opening' : 'later'];
    const density = densities[turn % densities.length] ?? 0;
    const mapping = recipe.around?.mapping ?? this.mapping(choices, seen, density, turn);
    const ground = groundOf(recipe, mapping, this.offered);
    const wanted = new Map(ground.focuses.map((trait) => [trait, seen.gainBeside(trait, ground.mapped)]));
    const cases: Scenario[] = [];
    return (offset) => {
      while (cases.length <= offset) {
        // A plain mapping is the place for the everyday commands.
        const focus = choices.chance(20 + density)
          ? neediest(choices, wanted.keys(), (trait) => wanted.get(trait) ?? 0)
          : undefined;
        if (focus) wanted.delete(focus);
        const gainOf = (state: string): number => seen.gainBeside(state, focus ? [focus] : ground.mapped);
        const isDue = choices.chance(focus && seen === this.seen && ground.loadStates.some(gainOf) ? 80 : 35);
        const loadState = isDue ? neediest(choices, ground.loadStates, gainOf) : undefined;
        const scenario = this.scenario(choices, ground, focus, loadState);
        if (seen === this.seen) seen.add(marksOf(scenario, profile));
        cases.push(scenario);
      }
      return cases[offset] as Scenario;
    };
  }

  private mapping(choices: Choices, seen: Combinations, density: number, turn: number): Mapping {
    const wish = { profile: this.options.profile, levels: [...this.offered.keys()], seen, density };
    const levels = levelsFor(wish, choices);
    const mapping = mappingWith(levels, wish, choices);
    // What is still missing by now can hardly occur, and is asked for only once more.
    if (turn >= OPENING && seen === this.seen) seen.add(levels);
    return mapping;
  }

  /** The first that the rules decide and that has its focus, or else the best of a few. */
  private scenario(choices: Choices, ground: Ground, focus?: Trait, loadState?: string): Scenario {
    const { mapping, recipe } = ground;
    let best: Scenario = { format: FORMAT, mapping, steps: [{ op: 'flush' }] };
    for (let draws = 0, most = -1; draws < CASE_DRAWS && most < 2; draws++) {
      // No other suite brings long cases to a user's mapping.
      const isSmall = !recipe.around || choices.chance(70);
      const scenario = randomScenario(choices, mapping, {
        ...smallSwarm(ground, choices, focus, loadState),
        isSmall,
      });
      // The commands know their way round generated mappings, and may slip on a user's.
      if (recipe.around && problemsOf(scenario).length > 0) continue;
      const marks = marksOf(scenario, this.options.profile);

      const merit = Number(marks.size > 0) + Number(!focus || isOfMapping(focus) || marks.has(focus));
      if (merit > most) [best, most] = [scenario, merit];
    }
    return best;
  }
}
