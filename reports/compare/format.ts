/** The results of `compare`. Every report of them is made from this file alone. */
import { z } from 'zod';
import { CHANGE_KINDS } from '../../oracle/compare/change.js';
import { VERDICTS } from '../../oracle/verdict.js';
import { scenarioSchema } from '../../scenario/format.js';
import { rowsSchema } from '../../scenario/storage/rows.js';
import { confirmation, count, reproduction, resultsSchema, stepFailure, target } from '../results/format.js';

export const COMPARISON_FORMAT = 1;
export const COMPARISON_FILE = 'comparison.json';

/** How each case ended. An `unstable` one differed, but a side did not repeat its own outcome. */
export const OUTCOMES = ['same', 'different', 'unstable', 'unsupported', 'error'] as const;

const names = z.array(z.string());

/** What one side did, up to the step at which the two differ. */
const outcome = z.object({
  verdict: z.enum(VERDICTS),
  /** The finding's id, or the answer to the open question. */
  detail: z.string(),
  /** The rule that was broken, or the open question, in words. */
  basis: z.string().optional(),
  losesData: z.literal(true).optional(),
  failure: stepFailure.optional(),
  /** Set where the objects differ. `object` is empty for a query, whose `property` is its entity. */
  holds: z
    .object({ object: z.string(), property: z.string(), members: names, twins: names.optional() })
    .optional(),
  rows: rowsSchema,
  versions: z.record(z.string(), z.number()),
  /** The row writes of the last transaction. */
  writes: count,
  sql: names,
});

const change = z.object({
  id: z.string(),
  kind: z.enum(CHANGE_KINDS),
  title: z.string(),
  /** How NEW departs from OLD, such as `row-lost` or `success-to-crash`. */
  difference: z.string(),
  /** The step at which it shows, counted from 0. The harness's own steps follow the scenario's. */
  step: count,
  /** How many cases were put down to it, and which of the given files. */
  cases: count,
  files: names.optional(),
  accepted: z.literal(true).optional(),
  /** Where the scenario is stored, relative to this file. */
  file: z.string(),
  scenario: scenarioSchema,
  old: outcome,
  new: outcome,
  /** These two are set by `--confirm`. The project is that of OLD for a fix, and otherwise that of NEW. */
  confirmation: confirmation.optional(),
  reproduction: reproduction.optional(),
});

const comparison = target
  .pick({ database: true, failure: true, cases: true, shards: true, unsupported: true, errors: true })
  .extend({
    old: target.shape.orm,
    new: target.shape.orm,
    /** The arguments that name both sides and the database. A URL has no password here. */
    arguments: z.object({ old: z.string(), new: z.string(), db: z.string() }),
    outcomes: z.record(z.enum(OUTCOMES), count),
    /** The row writes of the cases that ended the same. */
    writes: z.object({ old: count, new: count }),
    changes: z.array(change),
    /** With `--accept`: the entries whose scenarios no longer differ as they did. */
    lapsed: names.optional(),
  });

export const comparisonsSchema = resultsSchema
  .pick({ flushcheck: true, seed: true, date: true, suites: true, budget: true, shards: true, partial: true })
  .extend({ format: z.literal(COMPARISON_FORMAT), comparisons: z.array(comparison) })
  .meta({ title: 'flushcheck comparison, format 1' });

export type Comparisons = z.infer<typeof comparisonsSchema>;
export type Comparison = z.infer<typeof comparison>;
export type Change = z.infer<typeof change>;
export type SideResult = z.infer<typeof outcome>;

/** Regressions first, and among them those that lose data, and then violations. */
export function byGravity(a: Change, b: Change): number {
  const rank = ({ kind, new: now }: Change): number =>
    4 * CHANGE_KINDS.indexOf(kind) + 2 * Number(!now.losesData) + Number(now.verdict !== 'violation');
  return rank(a) - rank(b) || (a.id < b.id ? -1 : 1);
}
