/** When a failure is put down to a finding that is known already. */

import type { Explanation } from '../verdict.js';
import { keepsRule } from './repetition.js';

/**
 * A finding's situation is what shrinking could not remove, so a failure that lacks it must have another cause. One
 * that has it may have another cause too, but that cause will also show in a case without the situation, unless it
 * needs the same one.
 */
export function explains(known: Explanation, failure: Explanation): boolean {
  return (
    known.symptom === failure.symptom &&
    (known.rule === failure.rule || !keepsRule(failure)) &&
    failure.situations.includes(known.situation)
  );
}
