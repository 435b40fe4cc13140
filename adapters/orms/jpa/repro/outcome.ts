/** Reads the report of src/flushcheck/repro/Launcher.java. */
import { z } from 'zod';
import { MUST_FAIL, type Plan, type TestOutcome } from '../../../repro/plan.js';

const reportSchema = z.discriminatedUnion('result', [
  z.object({ result: z.enum(['passed', 'hung']) }),
  z.object({ result: z.literal('broken'), message: z.string() }),
  z.object({ result: z.literal('wrong'), message: z.string(), actual: z.unknown().optional() }),
  z.object({
    result: z.literal('threw'),
    failure: z.object({
      origin: z.enum(['database', 'orm', 'runtime']),
      type: z.string(),
      message: z.string(),
      code: z.string().optional(),
    }),
  }),
]);

const actualSchema = z.union([z.array(z.string()), z.array(z.array(z.string().nullable()))]);

export function outcomeOf(json: string, { checks }: Plan): TestOutcome {
  const report = reportSchema.parse(JSON.parse(json));
  if (report.result !== 'wrong') return report;
  if (report.message === MUST_FAIL) return { result: 'wrong', check: MUST_FAIL };
  const check = checks.find(({ title }) => report.message.startsWith(`${title} ==> `));
  if (!check) return { result: 'broken', message: report.message };
  const actual = 'expected' in check && actualSchema.safeParse(report.actual).data;
  return { result: 'wrong', check: check.title, ...(actual && { actual }) };
}
