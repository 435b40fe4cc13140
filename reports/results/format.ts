/** The results file. Every report is made from it alone. */
import { z } from 'zod';
import { FAILURE_KINDS } from '../../oracle/observation.js';
import { citationSchema, explanationSchema, VERDICTS } from '../../oracle/verdict.js';
import { scenarioSchema } from '../../scenario/format.js';
import { rowsSchema } from '../../scenario/storage/rows.js';

export const RESULTS_FORMAT = 1;
export const RESULTS_FILE = 'results.json';

export const count = z.int().nonnegative();

/** Whether the exported test failed as the scenario did. */
export const confirmation = z.object({
  status: z.enum(['confirmed', 'unconfirmed']),
  /** The database that the test ran on, which is an embedded one where that shows the fault. */
  database: z.string(),
  /** How an unconfirmed one ended. */
  detail: z.string().optional(),
});

/** A standalone project: its text by path, the path of its test, and the command that runs it. */
export const reproduction = z.object({
  files: z.record(z.string(), z.string()),
  test: z.string(),
  command: z.string(),
});

/** A change to the program or the mapping that was played, and conforms. */
const workaround = z.object({ remedy: z.string(), text: z.string(), scenario: scenarioSchema });

/** The mapping and the steps in the ORM's own language. */
const listing = z.object({ language: z.string(), mapping: z.string(), steps: z.string() });

/** A scenario, how it fails, and what was tried on it. */
const shown = explanationSchema.extend({
  id: z.string(),
  /** Set when the scenario did not fail again on new tables. */
  flaky: z.literal(true).optional(),
  scenario: scenarioSchema,
  /** Empty where no remedy helps. */
  workarounds: z.array(workaround).optional(),
  /** These two are set by `--confirm`. Without it, a known finding is unconfirmed if its entry says so. */
  confirmation: confirmation.optional(),
  reproduction: reproduction.optional(),
  /** Only a finding's simplest form has one. */
  listing: listing.optional(),
});

const finding = shown.extend({
  /** The id of its defect. */
  defect: z.string().optional(),
  /** A still simpler scenario with the same cause, whatever its symptom. Findings are grouped by it. */
  simplest: shown.optional(),
  /** How many cases failed in a way that was put down to this finding. */
  cases: count,
  /** The number of the generated case that the scenario was shrunk from. */
  case: count.optional(),
  /** For a case of the catalogue: the id of its behaviour. The scenario keeps that case's name. */
  behaviour: z.string().optional(),
  /** Where the scenario is stored: relative to the results file, or as `replay` was given it. */
  file: z.string(),
  /** Set by a run with a baseline. */
  baseline: z.enum(['known', 'new']).optional(),
  /** From `--since`: the earlier release that has this new finding too. */
  alsoIn: z.string().optional(),
  /** From `--since`: the earlier release on which this new finding's scenario could not be judged, and why. */
  notCompared: z
    .object({ release: z.string(), verdict: z.enum(['error', 'unsupported']), detail: z.string() })
    .optional(),
});

/** Failures that looked alike, with those that were shrunk. See `findingsOf` in reports/results/samples.ts. */
const group = z.object({
  key: z.string(),
  cases: count,
  samples: z.array(z.object({ rank: count, size: count, finding })),
});

const answer = z.object({
  question: z.string(),
  text: z.string(),
  answer: z.string(),
  losesData: z.boolean(),
  /** Set where the same program with other loads gave another outcome. */
  dependsOn: z.enum(['load-order', 'loaded-relations']).optional(),
  /** Where the ORM failed: the first message of each kind. */
  messages: z.array(z.string()),
  /** The shortest case that gave this answer. */
  scenario: scenarioSchema.optional(),
  cases: count,
});

/** One case of a named behaviour, on one target. */
const cell = z.object({
  id: z.string(),
  case: z.string(),
  verdict: z.enum(VERDICTS),
  /** What the ORM did, in words that are derived from the tables. */
  answer: z.string(),
  /** The same in two or three words. */
  short: z.string().optional(),
  /** The finding's id, the open question, or the reason. */
  detail: z.string(),
  /** The ORM's own message, where it failed. */
  message: z.string().optional(),
  /** Set where the flush succeeded, and something that the objects or the tables held is gone. */
  losesData: z.literal(true).optional(),
  /** The open question, in words. */
  question: z.string().optional(),
  /** The committed rows at the end, and the ORM's log of the whole case. Absent where nothing was played. */
  actual: rowsSchema.optional(),
  /** For a finding: the rows that the rules require of this very case. */
  expected: rowsSchema.optional(),
  sql: z.array(z.string()).optional(),
});

/** A named behaviour, with the scenario of each case. A cell's finding has the same scenario `name`. */
const behaviour = z.object({
  id: z.string(),
  topic: z.string(),
  title: z.string(),
  /** A rule or an open question, and its wording. */
  rule: z.string(),
  statement: z.string(),
  cases: z.array(z.object({ name: z.string(), scenario: scenarioSchema })),
});

export const stepFailure = z.object({ step: count, kind: z.enum(FAILURE_KINDS), message: z.string() });

/** The verdict on one file of `replay`. */
const replay = z.object({
  file: z.string(),
  verdict: z.enum(VERDICTS),
  /** The finding's id, the answer or the reason. */
  detail: z.string(),
  /** The committed rows at the end, the ORM's log of the whole case, and its error. Absent where nothing was played. */
  played: z
    .object({
      scenario: scenarioSchema,
      rows: rowsSchema,
      sql: z.array(z.string()),
      failure: stepFailure.optional(),
    })
    .optional(),
});

/** `bits` has one for each combination. Only a shard has it, for `merge`. */
const share = z.object({ covered: count, of: count, bits: z.base64().optional() });

export const target = z.object({
  orm: z.object({ name: z.string(), version: z.string(), settings: z.record(z.string(), z.string()) }),
  database: z.object({ name: z.string(), version: z.string() }),
  /** The `--orm` and `--db` arguments that name this target. A URL has no password here. */
  arguments: z.object({ orm: z.string(), db: z.string() }),
  /** Set when the target could not start, or had to be given up. */
  failure: z.string().optional(),
  cases: count,
  verdicts: z.record(z.enum(VERDICTS), count),
  findings: z.array(finding),
  /** The findings' ids by cause, the gravest first. Older results lack it. */
  defects: z.array(z.object({ id: z.string(), title: z.string(), findings: z.array(z.string()) })).optional(),
  /** Set where this holds only these of the target's shards. */
  shards: z.array(z.int().positive()).optional(),
  /** Only in a shard: what `merge` needs to choose the findings that a whole run would have. */
  groups: z.array(group).optional(),
  /** From a run with a baseline: its entries whose scenarios no longer give their findings. */
  lapsed: z.array(z.object({ id: z.string(), verdict: z.enum(VERDICTS), detail: z.string() })).optional(),
  answers: z.array(answer),
  unsupported: z.array(z.object({ reason: z.string(), cases: count })),
  errors: z.array(z.object({ message: z.string(), cases: count })),
  /** How many cases put each rule and each situation to the test. */
  reached: z.object({ rules: z.record(z.string(), count), situations: z.record(z.string(), count) }),
  /** The combinations of levels that the decided generated cases had. See docs/search.md. */
  combinations: z.object({ pairs: share, triples: share }).optional(),
  /** In the conforming cases: the row writes that the database saw, and the fewest that were needed. */
  cost: z.object({ writes: count, fewest: count }),
  behaviours: z.array(cell).optional(),
  /** The source of each rule that binds this ORM. */
  sources: z.record(z.string(), citationSchema).optional(),
  replays: z.array(replay).optional(),
});

export const resultsSchema = z
  .object({
    format: z.literal(RESULTS_FORMAT),
    flushcheck: z.string(),
    /** Null for `replay`. */
    seed: z.int().nullable(),
    /** The day on which the run began, in UTC. */
    date: z.iso.date().optional(),
    suites: z.array(z.string()),
    /** Cases for each target, or time for the whole run. */
    budget: z.union([z.object({ cases: count }), z.object({ milliseconds: z.number() })]).optional(),
    /** Set where the file holds only these of a run's shards, which count from 1. */
    shards: z
      .object({ count: z.int().positive().max(1000), present: z.array(z.int().positive()) })
      .optional(),
    /** Set when the run was interrupted. */
    partial: z.boolean(),
    catalogue: z.array(behaviour).optional(),
    targets: z.array(target),
  })
  .meta({ title: 'flushcheck results, format 1' });

export type Results = z.infer<typeof resultsSchema>;
export type TargetResult = z.infer<typeof target>;
export type Finding = z.infer<typeof finding>;
export type Shown = z.infer<typeof shown>;
export type AnswerCount = z.infer<typeof answer>;
export type Cell = z.infer<typeof cell>;
export type Confirmation = z.infer<typeof confirmation>;
export type Workaround = z.infer<typeof workaround>;
export type NamedBehaviour = z.infer<typeof behaviour>;
export type Replay = z.infer<typeof replay>;
export type Group = z.infer<typeof group>;
export type Sample = Group['samples'][number];
