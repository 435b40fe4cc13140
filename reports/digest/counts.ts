/** Counts in which an unconfirmed or flaky finding is no violation. */
import { sum } from '../../base/collections.js';
import { VERDICTS, type Verdict } from '../../oracle/verdict.js';
import type { Finding, TargetResult } from '../results/format.js';
import { standingOf } from '../results/standing.js';
import { counted } from '../text/wording.js';
import type { Column } from './cells.js';
import { accuses, LABELS, type Label, type Mark } from './marks.js';

export interface Found {
  finding: Finding;
  mark: Mark;
}

export function caseCounts({ verdicts, findings }: TargetResult): Record<Label, number> {
  const counts = { ...verdicts, unconfirmed: 0, flaky: 0 };
  for (const finding of findings) {
    const moved = Math.min(finding.cases, counts[finding.verdict]);
    counts[finding.verdict] -= moved;
    counts[standingOf(finding)] += moved;
  }
  return counts;
}

/** Those of its cells too. */
export function findingsOf({ entries, listings }: Column): Found[] {
  return [...listings, ...entries.flatMap(({ finding, mark }) => (finding ? [{ finding, mark }] : []))];
}

/** Several cases can show one finding, so this counts ids. */
export function findingCount(column: Column, label: Label): number {
  return distinct(findingsOf(column).filter(({ mark }) => mark.label === label));
}

function distinct(found: ReturnType<typeof findingsOf>): number {
  return new Set(found.map(({ finding }) => finding.id)).size;
}

export function casesOf({ parts }: Column, verdicts: readonly Verdict[] = VERDICTS): number {
  return sum(parts, ({ result }) => sum(verdicts, (verdict) => result.verdicts[verdict]));
}

export function judgedCases(column: Column): number {
  return casesOf(column, ['conforms', 'violation', 'limitation', 'unspecified']);
}

/** A target that was never judged must not read as one without findings. */
export function findingsText(column: Column): string {
  const counts = LABELS.flatMap((label) => {
    const count = findingCount(column, label);
    if (count === 0) return [];
    const documented = distinct(
      findingsOf(column).filter(({ mark }) => mark.label === label && mark.isDocumented),
    );
    return accuses(label)
      ? `${counted(count, label)}${documented > 0 ? ` (${documented} documented)` : ''}`
      : `${count} ${label}`;
  });
  if (counts.length > 0) return counts.join(', ');
  if (judgedCases(column) > 0) return 'no findings';
  if (column.parts.some(({ result }) => result.failure !== undefined)) return 'could not run';
  return casesOf(column) > 0 && casesOf(column, ['error']) === 0 ? 'unsupported' : 'not tested';
}
