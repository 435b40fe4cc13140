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
  failure: z
    .object({ kind: z.enum(FAILURE_KINDS), message: z.string(), stack: z.array(z.string()).optional() })
    .optional(),
  /** For a limitation: row writes that reach the expected rows. */
  order: z.array(write).optional(),
  /** Set where a clean refusal would have conformed as well. */
  mayRefuse: z.literal(true).optional(),
  /** For a limitation: where the ORM's own manual describes it. */
  documented: sourceSchema.optional(),
  /** A page of the manual that can be read to permit this. */
  disputed: sourceSchema.optional(),
  /** Whether a commit left out something that the program held. Older results lack it. */
  losesData: z.boolean().optional(),
  sql: z.array(z.string()),
});

export type Write = z.infer<typeof write>;
export type Explanation = z.infer<typeof explanationSchema>;

export type Judgement =
  | { verdict: 'conforms'; losesData?: true }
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

/** oracle/judge/loss.ts decides it. For a finding of older results, only the symptom can tell. */
export function losesData(judgement: Judgement): boolean {
  if ('losesData' in judgement) return !!judgement.losesData;
  if (!isFinding(judgement) || judgement.failure || judgement.situations.includes('revived')) return false;
  return /-(lost|not-inserted|not-stored)$/.test(judgement.symptom);
}
