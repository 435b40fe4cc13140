import type { z } from 'zod';
import type { Document } from './document.js';
import { parseBounded } from './parse-bounded.js';
import { shapeProblems } from './shape-problems.js';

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
