/** Reads what the pytest plugin wrote last. */
import { z } from 'zod';
import { MUST_FAIL, type Plan, type TestOutcome } from '../../../repro/plan.js';

const reportSchema = z.discriminatedUnion('result', [
  z.object({ result: z.enum(['running', 'passed']) }),
  z.object({
    result: z.literal('wrong'),
    message: z.string(),
    actual: z.union([z.array(z.string()), z.array(z.array(z.string().nullable()))]).nullable(),
  }),
  z.object({
    result: z.literal('threw'),
    failure: z.object({
      origin: z.enum(['database', 'orm', 'runtime']),
      type: z.string(),
      message: z.string(),
      code: z.string().optional(),
    }),
  }),
  z.object({ result: z.literal('broken'), message: z.string() }),
]);

interface Ending {
  timedOut: boolean;
  output: string;
}

export function outcomeOf(
  { checks }: Plan,
  written: string | undefined,
  { timedOut, output }: Ending,
  withoutSecrets: (text: string) => string,
): TestOutcome {
  const broken = (message: string): TestOutcome => ({
    result: 'broken',
    message: withoutSecrets(message).trim().slice(-1_000),
  });
  if (!written) return broken(timedOut ? 'it did not start in time' : `pytest ran no test: ${output}`);
  const report = reportSchema.parse(JSON.parse(written));
  switch (report.result) {
    case 'running':
      return timedOut ? { result: 'hung' } : broken(`pytest ended in the middle of the test: ${output}`);
    case 'passed':
      return { result: 'passed' };
    case 'broken':
      return broken(report.message);
    case 'threw':
      return {
        result: 'threw',
        failure: { ...report.failure, message: withoutSecrets(report.failure.message) },
      };
    case 'wrong': {
      const { message, actual } = report;
      if (message === MUST_FAIL) return { result: 'wrong', check: MUST_FAIL };
      // pytest adds its own account of the assertion, on further lines.
      const check = checks.find(({ title }) => message.startsWith(`${title}\n`));
      if (!check) return broken(`an unknown assertion failed: ${message}`);
      return { result: 'wrong', check: check.title, ...('expected' in check && actual && { actual }) };
    }
  }
}
