/** The switches of one small case, which is about a kind of step and perhaps a load state. */

import type { Choices } from '../../features/choices.js';
import { STYLE_TRAITS } from '../../features/traits.js';
import type { Mapping } from '../../scenario/format.js';
import { COMMANDS, type Command, NEEDS, type Recipe, type Swarm, TRAITS, type Trait } from '../recipe.js';
import { FACTORS, isOfMapping, levelsOfMapping, withNeeds } from './levels.js';

/** The chance, in percent, of a feature that a case is not about. An option of its focus is likelier. */
const CHANCES = { option: 45, stranger: 22 };

const EVERYDAY = COMMANDS.filter((command) => !(command in NEEDS));

/** For a feature with no command of its own, such as an edge value. */
const WRITERS: Command[] = ['edit', 'edit', 'create'];

const NO_TRAITS = Object.fromEntries(TRAITS.map((trait) => [trait, false])) as Swarm['traits'];

export function traitsWith(names: Iterable<string>): Swarm['traits'] {
  const traits = { ...NO_TRAITS };
  for (const name of names) if (name in traits) traits[name as Trait] = true;
  return traits;
}

function isLoadState(level: string): boolean {
  return FACTORS.get(level) === 'load';
}

function commandFor(traits: string[]): Command | undefined {
  return traits.flatMap((trait) => COMMANDS.filter((command) => NEEDS[command]?.includes(trait as Trait)))[0];
}

/** A mapping, as the cases on it need to know it. */
export interface Ground {
  recipe: Recipe;
  mapping: Mapping;
  mapped: string[];
  /** What a case can be about: a feature of steps, or one that has a command. */
  focuses: Trait[];
  loadStates: string[];
}

export function groundOf(recipe: Recipe, mapping: Mapping, offered: ReadonlyMap<string, string>): Ground {
  const mapped = levelsOfMapping(mapping);
  const focuses = TRAITS.filter(
    (trait) =>
      offered.has(trait) &&
      !isLoadState(trait) &&
      (!isOfMapping(trait) || commandFor([trait])) &&
      withNeeds(trait).every((needed) => !isOfMapping(needed) || mapped.includes(needed)),
  );
  const loadStates = [...offered.keys()].filter(
    (level) => isLoadState(level) && withNeeds(level).some((name) => name in NO_TRAITS),
  );
  return { recipe, mapping, mapped, focuses, loadStates };
}

/** With no focus, the case is about an everyday command. */
export function smallSwarm(
  { recipe, mapped, focuses }: Ground,
  choices: Choices,
  focus?: Trait,
  loadState?: string,
): Swarm {
  const offered = (level?: string): string[] =>
    level ? withNeeds(level).filter((trait) => recipe.traits[trait as Trait] > 0) : [];
  const [wanted, loading] = [offered(focus), offered(loadState)];
  const lead = focus
    ? (commandFor(choices.shuffled(wanted).sort((a, b) => +isOfMapping(a) - +isOfMapping(b))) ??
      choices.pick(WRITERS))
    : choices.weighted(EVERYDAY.map((command) => [command, recipe.commands[command]]));
  const leads = [lead, commandFor(loading)].flatMap((command) => command ?? []);
  // A command chooses among its traits, so the focus must have no rival.
  const rivals = leads.flatMap((command) => NEEDS[command] ?? []);
  const isOption = (trait: Trait): boolean => withNeeds(trait).some((needed) => wanted.includes(needed));
  const traits = traitsWith([
    ...mapped,
    ...wanted,
    ...loading,
    ...focuses.filter(
      (trait) => !rivals.includes(trait) && choices.chance(CHANCES[isOption(trait) ? 'option' : 'stranger']),
    ),
    ...STYLE_TRAITS.filter((trait) => choices.chance(recipe.traits[trait])),
  ]);
  const commands = { ...recipe.commands };
  for (const command of COMMANDS) if (NEEDS[command]?.every((trait) => !traits[trait])) commands[command] = 0;
  return { traits, commands, isSmall: true, leads };
}
