/** When a smaller scenario counts as showing the same finding. */
import type { Scenario } from '../../scenario/format.js';
import { predict } from '../predict.js';
import type { Profile } from '../profile/profile.js';
import type { Explanation } from '../verdict.js';

/**
 * The rule must stay the same where the model knows which one was broken. For a clean failure or an untouched
 * row it can only name the likeliest cause, which may turn out to be a bystander. So may an earlier rollback.
 */
export function keepsRule({ verdict, rule }: Explanation): boolean {
  return verdict === 'violation' && !['untouched-rows', 'both-sides', 'rollback'].includes(rule);
}

export function repeats(original: Explanation, other: Explanation): boolean {
  const sameRule = other.rule === original.rule || !keepsRule(original);
  return other.verdict === original.verdict && other.symptom === original.symptom && sameRule;
}

/** False when the model alone shows that a candidate is not worth playing. */
export function mayRepeat(original: Explanation, candidate: Scenario, profile: Profile): boolean {
  const prediction = predict(candidate, profile);
  if (!prediction.supported) return false;
  const blamesFact =
    keepsRule(original) &&
    !!original.expected &&
    original.reasons[0]?.step !== null &&
    !['load', 'in-memory', 'identity', 'auto-flush'].includes(original.rule) &&
    !original.failure;
  if (original.verdict === 'violation' && !blamesFact) return true;
  return prediction.checkpoints.some(
    ({ kind, permitted, facts }) =>
      kind === 'flush' &&
      permitted.some((outcome) => outcome.kind === 'commits') &&
      (!blamesFact || facts.some(({ rule }) => rule === original.rule)),
  );
}
