/** What an ORM's reproduction writer is given, and what it gives back. Nothing here depends on a language. */

import type { Layout } from '../../scenario/layout.js';
import type { Release } from '../orms/release.js';
import type { Connection, Dialect, Played, WorkerFailure, WorkerStep } from '../worker/protocol.js';

/** Plain SQL for the plan's database. Each `?` stands for one parameter, and none is inside a literal. */
export interface Statement {
  sql: string;
  parameters: string[];
}

/** A selected value as text. A test turns numbers into text before it compares. */
export type Cell = string | null;

/** One relation that a `load` or `query` followed, with the objects that it held. */
export interface Reach {
  /** Empty for the results of a query, whose `property` is then the entity. */
  object: string;
  property: string;
  members: string[];
}

/**
 * A step as a worker would get it, except that there is no `inspect`, and that a key which the ORM or the database
 * chose is null: the test takes it from the object that has the name.
 */
export type PlanStep = WorkerStep & {
  /** On `load` and `query`: its walk, parents first. It says through which property each name was bound. */
  reached?: Reach[];
  /** What the worker reported that this step inserted and deleted. Nothing is known of a step that was not played. */
  written?: Played['written'];
};

export type PlanStepOf<Op extends PlanStep['op']> = Extract<PlanStep, { op: Op }>;

export type CollectionStep = PlanStepOf<
  'add' | 'drop' | 'clear' | 'replace' | 'assign' | 'share' | 'iterate'
>;

/** An assertion after the last step. Its `title` is its message, by which a failed one is recognised. */
export type Check = { title: string } & (
  | {
      /** The query returns these rows, in any order. It must see committed rows only, and cause no flush. */
      kind: 'rows';
      sql: string;
      expected: Cell[][];
    }
  | {
      /**
       * The property holds this, without being loaded for the purpose: the labels of a relation's members, the
       * values of a collection (`key=value` in a map), or a field's value as a list of one, in its type's text form. Null is the empty list,
       * and so is a relation that is not loaded. A member without its label shows as `?`.
       */
      kind: 'holds';
      object: string;
      property: string;
      expected: string[];
      ordered: boolean;
    }
  | {
      /** The last step is a query, and the distinct labels of its results are these, in any order. */
      kind: 'lists';
      expected: string[];
    }
  | {
      /** The member with this label is the very object that the context gave for that row before the last step. */
      kind: 'same-object';
      object: string;
      property: string;
      member: string;
    }
  | {
      /** The last step is an insert with `returning`. The key that it handed back for this row is the one that the query gives. */
      kind: 'returned-key';
      object: string;
      sql: string;
    }
  | {
      /** The last step sends no insert, update or delete for these tables. */
      kind: 'no-writes';
      tables: string[];
    }
);

export interface TestPlan {
  /** One line of free text, for the test's name. */
  title: string;
  orm: { name: string; version: string };
  /** Only those that the user gave. Keys and values are free text. */
  settings: Record<string, string>;
  database: Dialect;
  layout: Layout;
  /** The entity of every name in the steps. */
  entities: Record<string, string>;
  /** Stores the given rows. Run them in order on one connection, once the ORM has made its schema. */
  given: Statement[];
  steps: PlanStep[];
  /**
   * For each row that a direct write makes and whose key the steps do not give: a query for its key columns. Run it
   * where a later step needs the key, as plain SQL and with no flush.
   */
  keyQueries?: Record<string, string>;
  /**
   * Where set, one of the steps from this index on must fail cleanly. The test then rolls back and goes on to its
   * checks. It rethrows a crash or invalid SQL, and fails with the message `MUST_FAIL` if nothing was thrown.
   */
  failsFrom?: number;
  /** With this, those steps may also succeed. */
  maySucceed?: boolean;
  checks: Check[];
}

export const MUST_FAIL = 'the steps must fail';

/** A standalone project that imports nothing of flushcheck. */
export interface Project {
  /** Text by relative path. */
  files: Record<string, string>;
  /** The path of the file with the test. */
  test: string;
  /** The shell command that installs and runs it. On a server it reads `DATABASE_URL`. */
  command: string;
}

/** The parts of a test that a reader needs, with no imports and no set-up. */
export interface Listing {
  /** As a Markdown fence names it. */
  language: string;
  mapping: string;
  steps: string;
}

export type TestOutcome =
  | { result: 'passed' }
  /** An assertion failed. `actual` is what it saw, for the kinds of check that have an `expected`. */
  | { result: 'wrong'; check: string; actual?: Cell[][] | string[] }
  /** A step threw, classified as a worker would. */
  | { result: 'threw'; failure: Omit<WorkerFailure, 'step'> }
  | { result: 'hung' }
  /** It did not install, compile, start, create its schema or store the given rows. */
  | { result: 'broken'; message: string };

export interface TestOptions {
  plan: TestPlan;
  /** For a build, the test runs on that build in place of the version that the project pins. */
  release: Release;
  /** An empty database, if the plan's is a server. */
  connection?: Connection;
  signal: AbortSignal;
  notify(message: string): void;
}

export interface Reproducer {
  embedded: 'sqlite' | 'h2';
  write(plan: TestPlan): Project;
  list(plan: TestPlan): Listing;
  /** Runs the project's files, unchanged, under their own test runner. Several calls may be under way at once. */
  test(project: Project, options: TestOptions): Promise<TestOutcome>;
}
