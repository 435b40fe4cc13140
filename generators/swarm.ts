import fc from 'fast-check';
import { COMMANDS, MAPPING_TRAITS, NEEDS, type Recipe, type Swarm, TRAITS } from './recipe.js';

const COMMAND_CHANCE = 65;

function isSquareFree(number: number): boolean {
  for (let factor = 2; factor * factor <= number; factor++)
    if (number % (factor * factor) === 0) return false;
  return true;
}

/**
 * One irrational stride for each switch. Stepping round a circle by it visits every arc as often as its length
 * says, with less luck than independent draws have, so even a short run has its share of the rare traits.
 * Strides near a simple fraction would take long to cover the circle.
 */
const STRIDES = Array.from({ length: 1000 }, (_, index) => index + 2)
  .filter(isSquareFree)
  .map((number) => Math.sqrt(number) % 1)
  .filter((stride) => [1, 2, 3, 4, 5].every((turns) => Math.abs(((stride * turns + 0.5) % 1) - 0.5) > 0.06));

/** Gives the traits and commands of a recipe's nth batch and nth case. Each batch draws it from the same seed. */
export function swarmArbitrary(recipe: Recipe): fc.Arbitrary<(batch: number, ordinal: number) => Swarm> {
  const count = TRAITS.length + COMMANDS.length;
  return fc.array(fc.nat(9999), { minLength: count, maxLength: count }).map((starts) => (batch, ordinal) => {
    const turnOf = (index: number): number => (index < MAPPING_TRAITS.length ? batch : ordinal);
    const rolls = starts.map(
      (start, index) => ((start / 10_000 + turnOf(index) * (STRIDES[index] ?? 0)) % 1) * 100,
    );
    const isOn = (index: number, percent: number): boolean => (rolls[index] ?? 0) < percent;
    const traits = Object.fromEntries(
      TRAITS.map((trait, index) => [trait, isOn(index, recipe.traits[trait])]),
    );
    const possible = COMMANDS.filter(
      (command) => recipe.commands[command] > 0 && (NEEDS[command]?.some((trait) => traits[trait]) ?? true),
    );
    // A command that needs a trait has been drawn with that trait already.
    const kept = possible.filter(
      (command) => command in NEEDS || isOn(TRAITS.length + COMMANDS.indexOf(command), COMMAND_CHANCE),
    );
    const commands = { ...recipe.commands };
    for (const command of COMMANDS)
      if (!(kept.length >= 3 ? kept : possible).includes(command)) commands[command] = 0;
    return { traits: traits as Swarm['traits'], commands };
  });
}
