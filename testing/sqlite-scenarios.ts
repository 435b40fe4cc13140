import { batchOf } from '../generators/batch.js';
import type { Scenario } from '../scenario/format.js';
import { LONG_SUITES } from '../suites/registry.js';

/** Generated scenarios of all suites, each with a mapping of its own that SQLite can hold. */
export function sqliteScenarios(seed: number, count: number): Scenario[] {
  const recipes = LONG_SUITES.map((suite) => ({
    ...suite,
    traits: { ...suite.traits, 'sequence-key': 0, 'deferred-unique': 0 },
  }));
  return Array.from({ length: count }, (_, batch) => batchOf(recipes, seed, batch)(0));
}
