import type { Recipe } from '../generators/recipe.js';
import type { RuleId } from '../oracle/rules.js';

export interface Suite extends Recipe {
  name: string;
  description: string;
  /** The rules that its weights aim at. Every case is judged by all rules. */
  rules: RuleId[];
}
