/** Shrinks a failing scenario as plain data: steps, rows, options, relations and entities. */
import type { Profile } from '../../oracle/profile/profile.js';
import type { Scenario } from '../../scenario/format.js';
import { entitiesOfObjects } from '../../scenario/step-names.js';
import { problemsOf } from '../../scenario/validation/scenario.js';
import { objectName, plainText } from '../graph.js';
import { rewrite } from './rewrite.js';
import { sizeOf } from './size.js';
import { withEarlierLoads, withLoadedCollections, withShallowLoads } from './smaller-loads.js';
import {
  withFewerSubtypes,
  withoutFeatures,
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

type Pass = (scenario: Scenario, profile: Profile) => Iterable<Scenario>;

const PASSES: Pass[] = [
  withFlushesAsGiven,
  withoutObjects,
  withoutSteps,
  withoutUnused,
  withoutFeatures,
  withFewerSubtypes,
  withoutRelations,
  withShallowLoads,
  withEarlierLoads,
  withLoadedCollections,
  withPlainerSteps,
  withoutStepPairs,
  withMergedObjects,
  withSimplerOptions,
];

/** Numbers the objects from 1 and uses plain texts. */
function tidied(scenario: Scenario, texts: boolean): Scenario {
  const counts = new Map<string, number>();
  const names = new Map<string, string>();
  for (const [name, entity] of entitiesOfObjects(scenario)) {
    counts.set(entity, (counts.get(entity) ?? 0) + 1);
    names.set(name, objectName(entity, counts.get(entity) ?? 1));
  }
  const seen = new Map<string, string>();
  const text = (value: string): string => {
    if (!seen.has(value)) seen.set(value, plainText(seen.size));
    return seen.get(value) ?? value;
  };
  return rewrite(scenario, { object: (name) => names.get(name), ...(texts && { text }) });
}

/** `stillFails` plays a valid candidate. It may refuse them all once a budget is spent. */
export async function shrink(
  scenario: Scenario,
  profile: Profile,
  stillFails: (candidate: Scenario) => Promise<boolean>,
): Promise<Scenario> {
  let best = scenario;
  const tried = new Set<string>();
  const accepts = async (candidate: Scenario, limit = Number.POSITIVE_INFINITY): Promise<boolean> => {
    const key = JSON.stringify(candidate);
    if (tried.has(key)) return false;
    tried.add(key);
    if (problemsOf(candidate).length > 0 || sizeOf(candidate, profile) >= limit) return false;
    if (!(await stillFails(candidate))) return false;
    best = candidate;
    return true;
  };

  // After a success a pass resumes where it was: the candidates before that point have just been refused.
  const run = async (pass: Pass, from: number): Promise<void> => {
    const size = sizeOf(best, profile);
    for (const [index, candidate] of [...pass(best, profile)].entries()) {
      if (index >= from && (await accepts(candidate, size))) return run(pass, index);
    }
  };

  for (let previous: Scenario | undefined; previous !== best; ) {
    previous = best;
    for (const pass of PASSES) await run(pass, 0);
  }
  if (!(await accepts(tidied(best, true)))) await accepts(tidied(best, false));
  return best;
}
