/** What happened when a scenario was played. It holds facts only; the checker gives them a verdict. */
import type { Scenario } from '../scenario/format.js';
import { modelOf } from '../scenario/layout-of.js';
import type { Rows } from '../scenario/storage/rows.js';

export const FAILURE_KINDS = [
  'unique-violation',
  'foreign-key-violation',
  'not-null-violation',
  // The database refused a statement for any other reason.
  'invalid-sql',
  // The ORM raised one of its own errors, on purpose.
  'rejected',
  // The language's runtime raised an error inside the ORM: a null dereference, a stack overflow.
  'crash',
  'hang',
] as const;

export type FailureKind = (typeof FAILURE_KINDS)[number];

export interface Failure {
  kind: FailureKind;
  message: string;
  /** The ORM's own frames, innermost first. */
  stack?: string[];
}

/** What one relation property held after a `load`, as labels. */
export interface Observation {
  step: number;
  object: string;
  property: string;
  members: string[];
  /** The members for whose rows the context had already given another object. */
  twins?: string[];
}

/** A moment at which the harness read the tables: after a flush, a failure or the last step. */
export interface Snapshot {
  /** Counted from 0. The flush that the harness adds after the last step has the index `steps.length`. */
  step: number;
  failure?: Failure;
  rows: Rows;
  /** The version of each row that has one, by its label. */
  versions: Record<string, number>;
  /** The row writes that the database saw since the previous snapshot. */
  writes: { op: string; table: string }[];
  observations: Observation[];
  /** The ORM's SQL log since the previous snapshot. */
  sql: string[];
}

/** Whether a kind of failure, or a finding's symptom, is one that no ORM raises on purpose. */
export function isBreakdown(kind: string): boolean {
  return kind === 'crash' || kind === 'hang' || kind === 'invalid-sql';
}

export type FailedSnapshot = Snapshot & { failure: Failure };

/** Writing the rows of a collection again is only a cost, so those do not count. */
export function writesEntity({ mapping }: Scenario, { writes }: Snapshot): boolean {
  const { entities } = modelOf(mapping).layout;
  return writes.some(({ table }) => entities.some((entity) => entity.table === table));
}
