/** The six verdicts, and the data that explains a finding. */
import { z } from 'zod';
import { rowSchema, rowsSchema } from '../scenario/storage/rows.js';
import { FAILURE_KINDS } from './observation.js';
import { sourceSchema } from './profile/profile.js';

export const VERDICTS = [
  'conforms',
  'violation',
  'limitation',
  'unspecified',
  'unsupported',
  'error',
] as const;
export type Verdict = (typeof VERDICTS)[number];

const write = z.object({
  op: z.enum(['insert', 'update', 'delete']),
  table: z.string(),
  row: z.string(),
  /** The columns that an insert or update writes. */
  values: rowSchema,
  /** Set on a write that leaves a column null only to make way for another write. */
  detour: z.literal(true).optional(),
});

const reason = z.object({
  rule: z.string(),
  situation: z.string(),
  step: z.int().nullable(),
  text: z.string(),
});

/** What one property, one query or one version had to be, where the tables do not show the fault. */
const seen = z.object({
  entity: z.string(),
  /** Empty for a query, whose `property` is its entity. */
  object: z.string(),
  property: z.string(),
  expected: z.array(z.string()),
  actual: z.array(z.string()),
  ordered: z.boolean().optional(),
  /** The member that is a second object for its row. */
  twin: z.string().optional(),
});

export const citationSchema = z.union([z.object({ basis: z.literal('invariant') }), sourceSchema]);

export const explanationSchema = z.object({
  verdict: z.enum(['violation', 'limitation']),
  rule: z.string(),
  situation: z.string(),
  symptom: z.string(),
  /** Everything that the model saw in this flush, `situation` included. */
  situations: z.array(z.string()),
  statement: z.string(),
  source: citationSchema,
  /** The step at which it showed, counted from 0. */
  step: z.int(),
  reasons: z.array(reason),
  /** Null where the flush had to fail. */
  expected: rowsSchema.nullable(),
  actual: rowsSchema,
  seen: seen.optional(),
  failure: z.object({ kind: z.enum(FAILURE_KINDS), message: z.string() }).optional(),
  /** For a limitation: row writes that reach the expected rows. */
  order: z.array(write).optional(),
  sql: z.array(z.string()),
});

export type Write = z.infer<typeof write>;
export type Explanation = z.infer<typeof explanationSchema>;

export type Judgement =
  | { verdict: 'conforms' }
  | Explanation
  | {
      verdict: 'unspecified';
      question: string;
      text: string;
      answer: string;
      losesData: boolean;
      /** What else, when changed, gave another outcome. */
      dependsOn?: 'load-order' | 'loaded-relations';
      message?: string;
    }
  | { verdict: 'unsupported'; reason: string }
  | { verdict: 'error'; message: string };

export function isFinding(judgement: Judgement): judgement is Explanation {
  return judgement.verdict === 'violation' || judgement.verdict === 'limitation';
}

/** Whether a commit succeeded, and left out something that the objects or the tables held. */
export function losesData(judgement: Judgement): boolean {
  if (!isFinding(judgement)) return judgement.verdict === 'unspecified' && judgement.losesData;
  // The program did ask for that row to go, although a rule brings it back.
  if (judgement.rule === 'removed-target' && judgement.situations.includes('revived')) return false;
  return !judgement.failure && /-(lost|missing)$/.test(judgement.symptom) && !judgement.seen;
}
