/** Small cases on mappings of one or two relations, each chosen for the combinations that it adds. */
import type { Choices } from '../../features/choices.js';
import { predict } from '../../oracle/predict.js';
import type { Profile } from '../../oracle/profile/profile.js';
import { FORMAT, type Mapping, type Scenario } from '../../scenario/format.js';
import { problemsOf } from '../../scenario/validation/scenario.js';
import { BATCH_SIZE, type CaseMaker } from '../batch.js';
import { choicesAt } from '../choices.js';
import { randomMapping } from '../mapping/mapping.js';
import { MAPPING_TRAITS, type Recipe, type Trait } from '../recipe.js';
import { randomScenario } from '../scenario.js';
import { situationsOf } from '../situations.js';
import { Combinations } from './combinations.js';
import { type Ground, groundOf, smallSwarm, traitsWith } from './focus.js';
import { FACTORS, factorsFor, isOfMapping, levelsOfMapping, marksOf, withNeeds } from './levels.js';

/** The batches that every shard must draw to know what is covered. Later ones only consult that. */
export const OPENING = 32;

/** The share of all traits that a mapping gets, in turn. A dense one covers most, and a sparse one hides least. */
const DENSITIES = (process.env.DENS ?? '50,50,50,20').split(',').map(Number);
const MAPPING_DRAWS = 2;
const CASE_DRAWS = 4;
/** A small mapping has few entities to give keys to. */
const KEY_KINDS = 2;

export interface CoverOptions {
  recipe: Recipe;
  seed: number;
  profile: Profile;
  /** Lets each batch depend on all that this object has drawn, so that cases no longer follow from their numbers. */
  learns?: boolean;
}

export class Cover {
  private readonly seen: Combinations;
  private readonly offered: Map<string, string>;
  private next = 0;
  private open: CaseMaker | undefined;

  constructor(private readonly options: CoverOptions) {
    this.offered = factorsFor(options.profile);
    const factors = new Map(this.offered);
    // Situations are no levels, but a case that brings a new one is the better choice.
    for (const name of situationsOf(options.profile)) if (!factors.has(name)) factors.set(name, 'situation');
    this.seen = new Combinations(factors);
  }

  /** Ask for batches in ascending order. Their cases are drawn as they are needed. */
  batch(turn: number): CaseMaker {
    if (this.options.learns) return this.draw(turn, true);
    for (; this.next <= Math.min(turn, OPENING); this.next++) {
      this.open?.(BATCH_SIZE - 1);
      this.open = this.next < OPENING ? this.draw(this.next, true) : undefined;
    }
    return this.open ?? this.draw(turn, false);
  }

  private draw(turn: number, isRemembered: boolean): CaseMaker {
    const { recipe, seed } = this.options;
    const choices = choicesAt(seed, recipe.name ?? '', turn);
    const ground = groundOf(recipe, recipe.around?.mapping ?? this.mapping(choices, turn), this.offered);
    const wants = new Map(ground.focuses.map((trait) => [trait, this.seen.gainBeside(trait, ground.mapped)]));
    const cases: Scenario[] = [];
    return (offset) => {
      while (cases.length <= offset) {
        const focus = (cases.length % 5) % 2 === 0 ? neediest(choices, wants) : undefined;
        if (focus) wants.delete(focus);
        const beside = focus ? [focus] : ground.mapped;
        const states = new Map(
          ground.loadStates.map((level) => [level, this.seen.gainBeside(level, beside)]),
        );
        const isDue = [...states.values()].some(Boolean)
          ? choices.chance(focus ? 80 : 40)
          : choices.chance(25);
        const scenario = this.scenario(choices, ground, focus, isDue ? neediest(choices, states) : undefined);
        if (isRemembered) this.seen.add(marksOf(scenario, this.options.profile));
        cases.push(scenario);
      }
      return cases[offset] as Scenario;
    };
  }

  private mapping(choices: Choices, turn: number): Mapping {
    const { profile } = this.options;

    const planned = [...this.offered.keys()].filter(isOfMapping);
    const ofCases = [...this.offered.keys()].filter((level) => !isOfMapping(level));
    // A mapping meets only some kinds of steps.
    const withSteps = new Map(
      planned.map((trait) => [trait, this.seen.gainBeside(trait, ofCases) / Number(process.env.AL ?? 30)]),
    );
    const chosen = new Set<string>();
    const fits = (trait: string): boolean =>
      !chosen.has(trait) &&
      [...chosen].filter((other) => FACTORS.get(other) === FACTORS.get(trait)).length < KEY_KINDS;
    while (100 * chosen.size < planned.length * (DENSITIES[turn % DENSITIES.length] ?? 0)) {
      const gains = planned
        .filter(fits)
        .map((trait): [string, number] => [
          trait,
          this.seen.gainBeside(trait, chosen) + (withSteps.get(trait) ?? 0) * (chosen.size + 1),
        ]);
      for (const needed of withNeeds(neediest(choices, new Map(gains)) ?? '')) chosen.add(needed);
    }
    const cascades = choices.some(
      MAPPING_TRAITS.filter((trait) => this.offered.has(trait) && !isOfMapping(trait)),
      50,
    );
    const swarm = { traits: traitsWith([...chosen, ...cascades]), isSmall: true };
    const accepts = (mapping: Mapping): boolean =>
      predict({ format: FORMAT, mapping, steps: [] }, profile).supported;
    let best: { mapping: Mapping; gain: number } | undefined;
    for (let draws = 0; !best || draws < (best.gain < 0 ? 10 : 1) * MAPPING_DRAWS; draws++) {
      const mapping = randomMapping(choices, swarm, accepts);
      const gain = accepts(mapping) ? this.seen.gain(levelsOfMapping(mapping)) : -1;
      if (!best || gain > best.gain) best = { mapping, gain };
    }
    return best.mapping;
  }

  /** The first that has its focus and brings something new, or else the best of a few. */
  private scenario(choices: Choices, ground: Ground, focus?: Trait, loadState?: string): Scenario {
    const { mapping } = ground;
    let best: Scenario = { format: FORMAT, mapping, steps: [{ op: 'flush' }] };
    for (let draws = 0, most = -1; draws < CASE_DRAWS && most < 3; draws++) {
      const swarm = smallSwarm(ground, choices, focus, loadState);
      // No other suite brings long cases to a user's mapping.
      const scenario = randomScenario(choices, mapping, {
        ...swarm,
        isSmall: !ground.recipe.around || choices.chance(70),
      });
      // The commands know their way round generated mappings, and may slip on a user's.
      if (ground.recipe.around && problemsOf(scenario).length > 0) continue;
      const marks = marksOf(scenario, this.options.profile);
      const merits = [
        marks.size > 0 && scenario.steps.length > 1,
        !focus || isOfMapping(focus) || marks.has(focus),
        draws > 0 || this.seen.gain(marks) > 0,
      ].filter(Boolean).length;
      if (merits > most) [best, most] = [scenario, merits];
    }
    return best;
  }
}

/** Not always the very best, since some combinations cannot occur and would be asked for again and again. */
function neediest<Level>(choices: Choices, gains: Map<Level, number>): Level | undefined {
  const most = Math.max(1, ...gains.values());
  return choices.weighted(
    [...gains].map(([trait, gain]) => [
      trait,
      1 + Math.round(1000 * (gain / most) ** Number(process.env.POW ?? 6)),
    ]),
  );
}
