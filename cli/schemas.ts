/** The published JSON Schemas, by file name. `npm run schemas` writes them into schemas/. */
import { z } from 'zod';
import { replySchema, requestSchema } from '../adapters/worker/protocol.js';
import { baselineSchema } from '../reports/baseline/format.js';
import { acceptedSchema } from '../reports/compare/accepted.js';
import { comparisonsSchema } from '../reports/compare/format.js';
import { resultsSchema } from '../reports/results/format.js';
import { configSchema } from '../runner/config.js';
import { scenarioSchema } from '../scenario/format.js';

export function jsonSchemas(): Record<string, string> {
  const schemas = {
    scenario: scenarioSchema,
    results: resultsSchema,
    baseline: baselineSchema,
    comparison: comparisonsSchema,
    accepted: acceptedSchema,
    config: configSchema,
    'worker-request': requestSchema,
    'worker-reply': replySchema,
  };
  return Object.fromEntries(
    Object.entries(schemas).map(([name, schema]) => [
      `${name}.schema.json`,
      `${JSON.stringify(z.toJSONSchema(schema, { io: 'input' }), null, 2)}\n`,
    ]),
  );
}
