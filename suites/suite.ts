import { weightsFor } from '../features/registry.js';
import type { BasicTrait, SuiteName } from '../features/traits.js';
import type { Recipe } from '../generators/recipe.js';
import type { RuleId } from '../oracle/rules.js';
import { plain } from './plain.js';

export interface Suite extends Recipe {
  name: SuiteName;
  description: string;
  /** The rules that its weights aim at. Every case is judged by all rules. */
  rules: RuleId[];
}

type Weights = { traits?: Partial<Record<BasicTrait, number>>; commands?: Partial<Recipe['commands']> };

/** A suite states the basic weights in which it differs from `plain`. Each feature states its own. */
export function suite({ traits, commands, ...about }: Omit<Suite, keyof Weights> & Weights): Suite {
  return {
    ...about,
    traits: { ...plain.traits, ...weightsFor(about.name), ...traits },
    commands: { ...plain.commands, ...commands },
  };
}
