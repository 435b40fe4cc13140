/** A mapping of one or two relations, with the features that have least been seen together. */
import { sum } from '../../base/collections.js';
import type { Choices } from '../../features/choices.js';
import { shapes } from '../../features/shapes.js';
import { predict } from '../../oracle/predict.js';
import type { Profile } from '../../oracle/profile/profile.js';
import { FORMAT, type Mapping } from '../../scenario/format.js';
import { decorate } from '../mapping/decorate.js';
import { randomShape } from '../mapping/mapping.js';
import { MAPPING_TRAITS } from '../recipe.js';
import type { Combinations } from './combinations.js';
import { traitsWith } from './focus.js';
import { isOfMapping, levelsOfMapping, roomOf, withNeeds } from './levels.js';
import { neediest } from './neediest.js';

/** In percent. Real mappings are rich in cascades and constraints, however plain they are otherwise. */
const SHAPE_DENSITY = 42;

const ROOM = { key: 2, relation: 4 };

/** A batch brings its mapping together with only some of the kinds of steps. */
const STEP_DISCOUNT = 30;

const SHAPE_DRAWS = 8;

/** In percent. */
const SINGLE = 30;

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
  const fits = (level: string): boolean => {
    const room = roomOf(level);
    return (
      !chosen.has(level) &&
      (!room || [...chosen].filter((other) => roomOf(other) === room).length < ROOM[room])
    );
  };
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

/** Not every level finds a place. Where two compete for one, the needier keeps it. */
export function mappingWith(chosen: Set<string>, { profile, levels, seen }: Wish, choices: Choices): Mapping {
  // Such a trait gives cascades to the step of its name.
  const cascades = choices.some(
    MAPPING_TRAITS.filter((trait) => levels.includes(trait) && !isOfMapping(trait)),
    50,
  );
  const traits = traitsWith([...chosen, ...cascades]);
  const rivals = [...chosen].filter((level) => roomOf(level) ?? level in shapes.features);
  const needs = new Map(
    rivals.map((level) => [level, 1 + seen.gainBeside(level, levels) ** 2 * choices.between(1, 4)]),
  );
  const worth = (mapping: Mapping): number =>
    sum(levelsOfMapping(mapping, rivals), (level) => needs.get(level) ?? 0);
  const isSupported = (mapping: Mapping): boolean =>
    predict({ format: FORMAT, mapping, steps: [] }, profile).supported;
  const drawn = Array.from({ length: SHAPE_DRAWS }, () => randomShape(choices, traits, true));
  // A second relation nearly always brings more, but a fault of one relation is met sooner without it.
  const single = drawn.filter(({ relations }) => relations?.length === 1);
  const ranked = (single.length > 0 && choices.chance(SINGLE) ? single : drawn)
    .map((mapping) => ({ mapping, worth: worth(mapping) }))
    .sort((a, b) => b.worth - a.worth);
  const shape =
    ranked.find(({ mapping }) => isSupported(mapping))?.mapping ?? randomShape(choices, traitsWith([]), true);
  return decorate(shape, choices, traits, {
    accepts: (changed, earlier) => worth(changed) >= worth(earlier) && isSupported(changed),
    once: (trait) => !!roomOf(trait),
  });
}
