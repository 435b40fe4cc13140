/** A mapping of one or two relations, with the features that have least been seen together. */
import type { Choices } from '../../features/choices.js';
import { shapes } from '../../features/shapes.js';
import { predict } from '../../oracle/predict.js';
import type { Profile } from '../../oracle/profile/profile.js';
import { FORMAT, type Mapping } from '../../scenario/format.js';
import { randomMapping } from '../mapping/mapping.js';
import { MAPPING_TRAITS } from '../recipe.js';
import type { Combinations } from './combinations.js';
import { traitsWith } from './focus.js';
import { FACTORS, isOfMapping, levelsOfMapping, withNeeds } from './levels.js';
import { neediest } from './neediest.js';

/** In percent. Real mappings are rich in cascades and constraints, however plain they are otherwise. */
const SHAPE_DENSITY = 42;

/** A small mapping has few entities to give keys to. */
const KEY_KINDS = 2;

/** A batch brings its mapping together with only some of the kinds of steps. */
const STEP_DISCOUNT = 30;

const DRAWS = { usual: 2, most: 20 };

export interface Wish {
  profile: Profile;
  /** The levels on offer. */
  levels: string[];
  seen: Combinations;
  /** The share of all features that the mapping is to have, in percent. */
  density: number;
}

/** Greedily, one level after another. */
export function levelsFor({ levels, seen, density }: Wish, choices: Choices): Set<string> {
  const ofCases = levels.filter((level) => !isOfMapping(level));
  const chosen = new Set<string>();
  const fits = (level: string): boolean =>
    !chosen.has(level) &&
    [...chosen].filter((other) => FACTORS.get(other) === FACTORS.get(level)).length < KEY_KINDS;
  for (const isShape of [true, false]) {
    const group = levels.filter((level) => isOfMapping(level) && level in shapes.features === isShape);
    const withSteps = new Map(group.map((level) => [level, seen.gainBeside(level, ofCases) / STEP_DISCOUNT]));
    const size = chosen.size + (group.length * (isShape ? SHAPE_DENSITY : density)) / 100;
    for (let open = group; chosen.size < size && open.length > 0; open = open.filter(fits)) {
      const gainOf = (level: string): number =>
        seen.gainBeside(level, chosen) + (withSteps.get(level) ?? 0) * (chosen.size + 1);
      for (const needed of withNeeds(neediest(choices, open.filter(fits), gainOf) ?? '')) chosen.add(needed);
    }
  }
  return chosen;
}

/** Not every level finds a place, so this is the better of two attempts. */
export function mappingWith(chosen: Set<string>, { profile, levels, seen }: Wish, choices: Choices): Mapping {
  // Such a trait gives cascades to the step of its name.
  const cascades = choices.some(
    MAPPING_TRAITS.filter((trait) => levels.includes(trait) && !isOfMapping(trait)),
    50,
  );
  const swarm = { traits: traitsWith([...chosen, ...cascades]), isSmall: true };
  const accepts = (mapping: Mapping): boolean =>
    predict({ format: FORMAT, mapping, steps: [] }, profile).supported;
  let best: { mapping: Mapping; gain: number } | undefined;
  for (let draws = 0; !best || draws < DRAWS[best.gain < 0 ? 'most' : 'usual']; draws++) {
    const mapping = randomMapping(choices, swarm, accepts);
    const gain = accepts(mapping) ? seen.gain(levelsOfMapping(mapping)) : -1;
    if (!best || gain > best.gain) best = { mapping, gain };
  }
  return best.mapping;
}
