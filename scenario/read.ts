import type { z } from 'zod';
import { type Document, readDocument } from '../input/document.js';
import { FORMAT, type Scenario, scenarioSchema } from './format.js';
import { parseBounded } from '../input/parse-bounded.js';
import { shapeProblems } from '../input/shape-problems.js';
import { problemsOf } from './validation/scenario.js';

/** Throws an `InputError` that gives the line of each problem. */
export function readScenario(file: string): Scenario {
  return scenarioIn(readDocument(file));
}

export function scenarioIn(document: Document): Scenario {
  const scenario = checked(document, scenarioSchema, FORMAT);
  const problems = problemsOf(scenario);
  if (problems.length > 0) throw document.refuse(problems);
  return scenario;
}

/** A file of a later format may have any shape, so its number is looked at first. */
export function checked<Schema extends z.ZodType>(
  { data, refuse }: Document,
  schema: Schema,
  newest: number,
): z.infer<Schema> {
  const format = typeof data === 'object' && data !== null && 'format' in data ? data.format : undefined;
  if (typeof format === 'number' && format > newest) {
    const message = `this is format ${format}, and this flushcheck reads format ${newest}. Upgrade flushcheck`;
    throw refuse([{ path: ['format'], message }]);
  }
  if (format !== undefined && format !== newest) {
    throw refuse([{ path: ['format'], message: `expected the number ${newest}` }]);
  }
  const parsed = parseBounded(schema, data);
  if (!parsed.success) throw refuse(shapeProblems(schema, data, parsed.error));
  return parsed.data;
}
