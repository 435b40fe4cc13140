/** Sorts a difference between two releases by their verdicts, names it, and says when two are the same change. */

import type { Scenario } from '../../scenario/format.js';
import { standingCircumstances } from '../sameness/circumstances.js';
import { explains, findingId, repeats } from '../sameness/signature.js';
import { type Explanation, isFinding, type Judgement, losesData } from '../verdict.js';
import type { Divergence } from './divergence.js';

/** From the gravest. */
export const CHANGE_KINDS = ['regression', 'change', 'fix'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** A scenario on which two sides differ, with the verdict on each. */
export interface Contrast {
  scenario: Scenario;
  divergence: Divergence;
  old: Judgement;
  new: Judgement;
}

/** Lost data weighs most, whether or not a rule forbids the loss. */
function gravity(judgement: Judgement): number {
  const finding = isFinding(judgement) ? { limitation: 1, violation: 2 }[judgement.verdict] : 0;
  return finding + (losesData(judgement) ? 3 : 0);
}

export function kindOf(contrast: Pick<Contrast, 'old' | 'new'>): ChangeKind {
  const [was, is] = [gravity(contrast.old), gravity(contrast.new)];
  // A finding where there was none fails the gate, even if it takes the place of a loss that no rule forbids.
  if (is > was || (isFinding(contrast.new) && !isFinding(contrast.old))) return 'regression';
  return is < was ? 'fix' : 'change';
}

/** The finding that a regression brings, or that a fix takes away. */
export function faultOf(contrast: Contrast): Explanation | undefined {
  const kind = kindOf(contrast);
  const worse = kind === 'fix' ? contrast.old : contrast.new;
  return kind !== 'change' && isFinding(worse) ? worse : undefined;
}

/** The open question that it lies in, the rule that both sides break, or `permitted`. */
function topicOf({ old, new: now }: Contrast): string {
  const open = [now, old].find((judgement) => judgement.verdict === 'unspecified');
  return open?.question ?? [now, old].find(isFinding)?.rule ?? 'permitted';
}

/** Both sides fail, in different ways, and neither is worse. */
export function swapsFailure(contrast: Contrast): boolean {
  const { endings } = contrast.divergence;
  return kindOf(contrast) === 'change' && !!endings && !endings.includes('success');
}

/**
 * A regression has the id of its finding. One reordering of statements mends many situations, and lets others reach
 * their next obstacle. So fixes are told apart only by what has stopped happening, and swapped failures by their kinds.
 */
export function changeId(contrast: Contrast): string {
  const fault = faultOf(contrast);
  if (fault && kindOf(contrast) === 'regression') return findingId(fault);
  if (fault) return `fixed/${fault.verdict === 'limitation' ? 'clean-failure' : fault.rule}/${fault.symptom}`;
  if (swapsFailure(contrast)) return `still-fails/any/${contrast.divergence.way}`;
  const [circumstance = 'plain'] = standingCircumstances(contrast.scenario);
  return `${topicOf(contrast)}/${circumstance}/${contrast.divergence.way}`;
}

/** Whether a smaller scenario differs in the same way. Leaving an open question behind may bring a verdict. */
export function differsAlike(original: Contrast, smaller: Contrast): boolean {
  if (original.divergence.way !== smaller.divergence.way) return false;
  if (kindOf(original) === 'change') return true;
  const [fault, other] = [faultOf(original), faultOf(smaller)];
  return kindOf(original) === kindOf(smaller) && (!fault || (!!other && repeats(fault, other)));
}

/** Whether an unshrunk difference is put down to a change that is known already. */
export function accountsFor(known: Contrast, found: Contrast): boolean {
  if (kindOf(known) !== kindOf(found) || known.divergence.way !== found.divergence.way) return false;
  if (swapsFailure(known)) return true;
  const [fault, other] = [faultOf(known), faultOf(found)];
  if (fault && other)
    return kindOf(known) === 'fix' ? changeId(known) === changeId(found) : explains(fault, other);
  const circumstances = standingCircumstances(found.scenario);
  const isCovered = standingCircumstances(known.scenario).every((name) => circumstances.includes(name));
  return !fault && !other && topicOf(known) === topicOf(found) && isCovered;
}
