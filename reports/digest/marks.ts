/** What a report calls a cell or a finding. */
import { joined } from '../../base/text.js';
import { losesData, type Verdict } from '../../oracle/verdict.js';
import type { Defect } from '../defects/defects.js';
import type { Cell, Finding } from '../results/format.js';
import { type Standing, standingOf } from '../results/standing.js';

export type Label = Verdict | Standing;

export interface Mark {
  label: Label;
  losesData: boolean;
  /** For a limitation that the ORM's own manual describes. */
  isDocumented?: boolean;
  /** For a violation that the manual can be read to permit. */
  isDisputed?: boolean;
}

/** The gravest first. */
export const LABELS = [
  'violation',
  'limitation',
  'unconfirmed',
  'flaky',
  'unspecified',
  'conforms',
  'unsupported',
  'error',
] as const satisfies Label[];

export const MEANINGS: Record<Label, string> = {
  violation:
    'The outcome breaks a rule that binds this ORM: wrong rows, a needless failure, a crash or a hang.',
  limitation:
    'The flush failed cleanly for the order of its writes alone. Another order reaches its end state.',
  unconfirmed: 'The exported test did not show what the suite saw, so it is not held against the ORM.',
  flaky: 'The scenario did not fail again on new tables, so it is not held against the ORM.',
  unspecified: 'No rule that binds this ORM decides. Its answer is recorded, and is not held against it.',
  conforms: 'The outcome is one that the rules permit. A required error counts.',
  unsupported: 'The ORM or the database cannot express the scenario, so it was not played.',
  error: 'The harness, the adapter or the server failed. It is neither a pass nor the fault of the ORM.',
};

export const LOSS_MEANING =
  'The commit succeeded, and the tables lack a row, a link or a value that the program held.';

export function accuses(label: Label): boolean {
  return label === 'violation' || label === 'limitation';
}

/** An unconfirmed or flaky finding is not shown as lost data either. */
export function findingMark(finding: Finding): Mark {
  const label = standingOf(finding);
  return {
    label,
    losesData: accuses(label) && losesData(finding),
    ...(finding.documented && { isDocumented: true }),
    ...(finding.disputed && { isDisputed: true }),
  };
}

/** A finding is shrunk, and may lose data where its cell does not. Older cells, with no short answer, may lack the mark. */
export function cellMark(cell: Cell, finding: Finding | undefined): Mark {
  if (!finding) return { label: cell.verdict, losesData: !!cell.losesData };
  const mark = findingMark(finding);
  return {
    ...mark,
    losesData: (cell.short ? !!cell.losesData : mark.losesData || !!cell.losesData) && accuses(mark.label),
  };
}

export function markText({ label, losesData, isDocumented, isDisputed }: Mark): string {
  return joined(
    [label, isDocumented && 'documented', isDisputed && 'disputed', losesData && 'loses data'],
    ', ',
  );
}

export function defectMark({ standing, losesData: loses, isDocumented }: Defect): Mark {
  return { label: standing, losesData: loses, isDocumented };
}

/** Whether a standalone test shows the finding too. */
export function proofOf({ flaky, confirmation }: Finding): string {
  if (flaky) return 'did not repeat';
  if (!confirmation) return 'no standalone test was run';
  return confirmation.status === 'confirmed' ? 'confirmed' : 'not shown by its test';
}
