/** Shrinks a failing scenario as plain data: steps, rows, options, relations and entities. */

import { isDeepStrictEqual } from 'node:util';
import type { Profile } from '../../oracle/profile/profile.js';
import type { Scenario } from '../../scenario/format.js';
import { problemsOf } from '../../scenario/validation/scenario.js';
import { withoutSelfRelation } from './canonical.js';
import { withNaturalNames } from './names.js';
import { withPlainerValues, withPlainerWrites } from './plainer-values.js';
import { sizeOf } from './size.js';
import { withEarlierLoads, withLoadedCollections, withShallowLoads } from './smaller-loads.js';
import {
  withFewerSubtypes,
  withoutFeatures,
  withoutManyFeatures,
  withoutRelations,
  withoutUnused,
  withSimplerOptions,
} from './smaller-mappings.js';
import {
  withFlushesAsGiven,
  withMergedObjects,
  withoutObjects,
  withoutStepPairs,
  withoutSteps,
  withPlainerSteps,
} from './smaller-programs.js';

export type Pass = (scenario: Scenario, profile: Profile) => Iterable<Scenario>;

export const PASSES: Pass[] = [
  withFlushesAsGiven,
  withoutObjects,
  withoutSteps,
  withoutUnused,
  withoutManyFeatures,
  withoutFeatures,
  withFewerSubtypes,
  withoutRelations,
  withShallowLoads,
  withEarlierLoads,
  withLoadedCollections,
  withPlainerSteps,
  withPlainerWrites,
  withPlainerValues,
  withoutStepPairs,
  withMergedObjects,
  withSimplerOptions,
  withoutSelfRelation,
];

export function sameScenario(a: Scenario, b: Scenario): boolean {
  return isDeepStrictEqual([a.mapping, a.given, a.steps], [b.mapping, b.given, b.steps]);
}

/** `stillFails` plays a valid candidate. It may refuse them all once a budget is spent. */
export async function shrink(
  scenario: Scenario,
  profile: Profile,
  stillFails: (candidate: Scenario) => Promise<boolean>,
  passes = PASSES,
  measure = sizeOf,
): Promise<Scenario> {
  let best = scenario;
  const tried = new Set<string>();
  const accepts = async (candidate: Scenario, limit = Number.POSITIVE_INFINITY): Promise<boolean> => {
    const key = JSON.stringify(candidate);
    if (tried.has(key)) return false;
    tried.add(key);
    if (problemsOf(candidate).length > 0 || measure(candidate, profile) >= limit) return false;
    if (!(await stillFails(candidate))) return false;
    best = candidate;
    return true;
  };

  // After a success a pass resumes where it was: the candidates before that point have just been refused.
  const run = async (pass: Pass, from: number): Promise<void> => {
    const size = measure(best, profile);
    let index = 0;
    for (const candidate of pass(best, profile)) {
      if (index >= from && (await accepts(candidate, size))) return run(pass, index);
      index++;
    }
  };

  for (let previous: Scenario | undefined; previous !== best; ) {
    previous = best;
    for (const pass of passes) await run(pass, 0);
  }
  // Names can sway the order of an ORM's writes, so even they are played.
  for (const named of withNaturalNames(best)) if (sameScenario(named, best) || (await accepts(named))) break;
  return best;
}
