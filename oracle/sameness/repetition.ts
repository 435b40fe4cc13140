/** Screens the shrinker's candidates before they are played. */

import type { Scenario } from '../../scenario/format.js';
import { predict } from '../predict.js';
import type { Profile } from '../profile/profile.js';
import { ABOUT_OBJECTS } from '../rules.js';
import type { Explanation } from '../verdict.js';
import { isRuleCertain } from './signature.js';

/** False when the model alone shows that a candidate is not worth playing. */
export function mayRepeat(original: Explanation, candidate: Scenario, profile: Profile): boolean {
  const prediction = predict(candidate, profile);
  if (!prediction.supported) return false;
  const blamesFact =
    isRuleCertain(original) &&
    !!original.expected &&
    original.reasons[0]?.step !== null &&
    !ABOUT_OBJECTS.includes(original.rule) &&
    !original.failure;
  if (original.verdict === 'violation' && !blamesFact) return true;
  return prediction.checkpoints.some(
    ({ kind, permitted, facts }) =>
      kind === 'flush' &&
      permitted.some((outcome) => outcome.kind === 'commits') &&
      (!blamesFact || facts.some(({ rule }) => rule === original.rule)),
  );
}
