/** What a flush is expected to write, and why. */

import type { Graph, Link } from '../../scenario/graph.js';
import type { RuleId } from '../rules.js';
import type { Situation } from '../sameness/situations.js';

/** Why something is expected: which step, which rule, and the kind of situation. */
export interface Reason {
  rule: RuleId;
  situation: Situation;
  step: number | null;
  text: string;
  /** Set where the rule's source is silent on this situation, so that only an invariant decides it. */
  invariant?: boolean;
  /** Set where it explains all of a row, whatever was done to that row before. */
  weighty?: true;
  /** Set where only an inverse side gives rise to it. */
  onInverse?: boolean;
}

/** A reason for the state of one row, one of its fields, or one link. */
export type Fact = Reason & ({ row: string; field?: string } | { link: Link });

/** A change of the tables that the ORM is free to order as it likes. */
export interface Phase {
  before: Graph;
  after: Graph;
  /** Rows that the database deletes by a key cascade. The ORM does not write them. */
  vanishing: Set<string>;
}
