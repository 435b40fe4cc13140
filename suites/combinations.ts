/** The suite of small cases. What it has covered so far stands in for weights, so every feature is merely on offer. */
import { FAMILIES, traitsOf } from '../features/registry.js';
import type { Recipe } from '../generators/recipe.js';
import { plain } from './plain.js';

export const COMBINATIONS = {
  name: 'combinations',
  description:
    'Small cases, chosen to cover the pairs and triples of features, keys, load states, steps and settings',
  traits: {
    ...plain.traits,
    ...Object.fromEntries(traitsOf(FAMILIES).map((trait) => [trait, 100])),
    reference: 30,
    unloaded: 40,
    'unloaded-edit': 20,
    'one-sided': 25,
    assign: 15,
    reckless: 5,
    bulk: 35,
  },
  commands: plain.commands,
} satisfies Recipe & { description: string };
