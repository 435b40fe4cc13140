/** What a run with a baseline leaves open, and the gate therefore cannot vouch for. */

import type { Results, TargetResult } from '../results/format.js';
import { wasJudged } from './lapses.js';

export interface Unchecked {
  target: TargetResult;
  reason: string;
}

/** An entry that still fails is among the findings, and any other has lapsed. */
function hasJudged({ cases, verdicts, findings, lapsed = [] }: TargetResult): boolean {
  return cases > verdicts.unsupported + verdicts.error || findings.length > 0 || lapsed.some(wasJudged);
}

/** Of its cases, and of the baseline's entries. */
export function errorsOf({ verdicts, lapsed = [] }: TargetResult): number {
  return verdicts.error + lapsed.filter(({ verdict }) => verdict === 'error').length;
}

export function judgedNothing({ targets }: Pick<Results, 'targets'>): boolean {
  return !targets.some(hasJudged);
}

function reasonOf(target: TargetResult, partial: boolean): string | undefined {
  const { failure, unsupported } = target;
  if (failure !== undefined) return failure.split('\n')[0] ?? '';
  // The results do not say which targets had finished.
  if (partial) return 'the run was interrupted';
  const errors = errorsOf(target);
  if (errors > 0) return `${errors} of its cases and entries ended in an error`;
  if (hasJudged(target)) return undefined;
  return `no case was judged${unsupported[0] ? `: ${unsupported[0].reason}` : ''}`;
}

export function uncheckedOf({ targets, partial }: Pick<Results, 'targets' | 'partial'>): Unchecked[] {
  return targets.flatMap((target) => {
    const reason = reasonOf(target, partial);
    return reason === undefined ? [] : [{ target, reason }];
  });
}
