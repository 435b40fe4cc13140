/** The cases that are one or two changes away from a scenario. */
import type { Choices } from '../../features/choices.js';
import { predict } from '../../oracle/predict.js';
import type { Profile } from '../../oracle/profile/profile.js';
import { FORMAT, type Scenario } from '../../scenario/format.js';
import { problemsOf } from '../../scenario/validation/scenario.js';
import type { CaseMaker } from '../batch.js';
import { groundOf } from '../cover/focus.js';
import { factorsFor, marksOf } from '../cover/levels.js';
import type { Recipe } from '../recipe.js';
import { remapped } from './mappings.js';
import { varied } from './programs.js';

const ATTEMPTS = 8;

export interface Neighbourhood {
  centre: Scenario;
  recipe: Recipe;
  profile: Profile;
  keepsMapping: boolean;
}

/** One batch. Its first case has the centre's own steps. */
export function neighboursOf(
  { centre, recipe, profile, keepsMapping }: Neighbourhood,
  choices: Choices,
): CaseMaker {
  const isPlayable = (scenario: Scenario): boolean =>
    scenario.steps.length > 0 && problemsOf(scenario).length === 0 && predict(scenario, profile).supported;
  const offered = factorsFor(profile);
  const nameless: Scenario = {
    format: FORMAT,
    mapping: centre.mapping,
    given: centre.given,
    steps: centre.steps,
  };
  const base = keepsMapping ? nameless : remapped(nameless, [...offered.keys()], choices, isPlayable);
  const setting = { ground: groundOf(recipe, base.mapping, offered), choices, profile };
  const cases = [base];
  const seen = new Set([JSON.stringify(base.steps)]);
  const another = (): Scenario => {
    let undecided = base;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const next = varied((choices.chance(30) && choices.pick(cases)) || base, setting);
      if (!next || seen.has(JSON.stringify(next.steps)) || !isPlayable(next)) continue;
      seen.add(JSON.stringify(next.steps));
      if (marksOf(next, profile).size > 0) return next;
      undecided = next;
    }
    return undecided;
  };
  return (offset) => {
    while (cases.length <= offset) cases.push(another());
    return cases[offset] as Scenario;
  };
}
