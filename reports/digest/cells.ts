/** The cells of the results, in a row for each case and a column for each target. */
import type { Scenario } from '../../scenario/format.js';
import type { Cell, Finding, NamedBehaviour, TargetResult } from '../results/format.js';
import type { Mark } from './marks.js';
import type { DigestTarget } from './targets.js';

/** One case of a named behaviour. */
export interface Row {
  behaviour: NamedBehaviour;
  name: string;
  /** `behaviour/case` */
  id: string;
  slug: string;
  scenario: Scenario;
  entries: Map<Column, CellEntry>;
}

/** A cell in its place. */
export interface CellEntry {
  row: Row;
  column: Column;
  result: TargetResult;
  cell: Cell;
  finding?: Finding;
  mark: Mark;
  /** Set where the previous results say otherwise, or lack the case. */
  was?: CellEntry | 'absent';
}

/** A finding that belongs to no cell. */
export interface Listing {
  column: Column;
  result: TargetResult;
  finding: Finding;
  mark: Mark;
  slug: string;
  /** Set where the previous results have the target, and not the finding. */
  isNew?: boolean;
}

export interface Column extends DigestTarget {
  entries: CellEntry[];
  listings: Listing[];
  /** The column of the previous results that it is compared with. */
  earlier?: Column;
}
