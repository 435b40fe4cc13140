/** When two failures are the same. Shrinking, triage, baselines and `compare` all ask here. */
import { TELLING_FEATURES } from '../../features/registry.js';
import { isBreakdown } from '../observation.js';
import { QUESTIONS } from '../questions.js';
import type { Explanation } from '../verdict.js';
import { CIRCUMSTANCES } from './account.js';
import { ORDER_NEEDS } from './situations.js';

const TELLING = new Set<string>(TELLING_FEATURES);
const UNUSUAL: string[] = [...CIRCUMSTANCES, 'non-member-dropped'];

/** All of a failure that identifies it. The words are open, since a stored result may come from a later release. */
export type Signature = Pick<
  Explanation,
  'verdict' | 'rule' | 'situation' | 'situations' | 'symptom' | 'documented'
>;

/** Readable, and the same whichever seed found it. */
export function findingId({ rule, situation, symptom }: Signature): string {
  return `${rule}/${situation}/${symptom}`;
}

/** For a failure that is not shrunk yet. Most of its circumstances are accidents, so its first reason counts. */
export function groupKey({ rule, reasons, symptom }: Explanation): string {
  return `${rule} ${reasons[0]?.situation} ${symptom}`;
}

/**
 * Whether the model knows which rule was broken. For a clean failure, an untouched row, a drop of a non-member, an unmapped key
 * or an earlier rollback it can only name the likeliest cause, which shrinking may remove.
 */
export function isRuleCertain({ verdict, rule, situations }: Signature): boolean {
  return (
    verdict === 'violation' &&
    !situations.includes('non-member-dropped') &&
    !['untouched-rows', 'both-sides', 'rollback', 'unmapped-key'].includes(rule)
  );
}

function resembles(unshrunk: Signature, shrunk: Signature): boolean {
  return shrunk.symptom === unshrunk.symptom && (shrunk.rule === unshrunk.rule || !isRuleCertain(unshrunk));
}

/** A limit that the manual describes must not shrink into a neighbour that it does not, and become a bug report. */
export function staysDocumented(original: Signature, smaller: Signature): boolean {
  return !original.documented || !!smaller.documented || smaller.verdict === 'violation';
}

/** Whether a smaller scenario still shows the original failure. */
export function repeats(original: Signature, smaller: Signature): boolean {
  // A failure that is still there when order no longer matters was never a limitation.
  return (
    resembles(original, smaller) &&
    staysDocumented(original, smaller) &&
    (smaller.verdict === original.verdict || smaller.rule === 'no-false-failure')
  );
}

/**
 * Whether a known finding accounts for a new failure. A finding's situation and features are what shrinking could not
 * remove, so a failure that lacks one has another cause. If one that has it has another cause too, that cause will also show in
 * a case without the situation, unless it needs the same one.
 */
export function explains(known: Signature, failure: Signature): boolean {
  const needed = known.situations.filter((name) => TELLING.has(name));
  return (
    resembles(failure, known) &&
    [known.situation, ...needed].every((name) => failure.situations.includes(name))
  );
}

/**
 * Whether a scenario with fewer parts may fail for the original's cause, although its symptom is another. It must not
 * bring in anything unusual, since that could set off a second fault.
 */
export function mayShareCause(original: Signature, smaller: Signature): boolean {
  if ([original, smaller].some(({ symptom }) => isBreakdown(symptom)) && original.symptom !== smaller.symptom)
    return false;
  if (smaller.verdict === 'limitation' && original.verdict !== 'limitation') return false;
  const isUnusual = (name: string): boolean =>
    name in QUESTIONS ||
    UNUSUAL.includes(name) ||
    (smaller.verdict === 'limitation' && ORDER_NEEDS.includes(name));
  return smaller.situations.every((name) => !isUnusual(name) || original.situations.includes(name));
}
