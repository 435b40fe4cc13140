/** Checks the library's arguments. Callers in plain JavaScript have no compiler to catch a misspelt option. */
import { z } from 'zod';
import type { Document } from '../input/document.js';
import { InputError } from '../input/input-error.js';
import { pathText } from '../input/problem.js';
import { shapeProblems } from '../input/shape-problems.js';
import { type Comparisons, comparisonsSchema } from '../reports/compare/format.js';
import { type Results, resultsSchema } from '../reports/results/format.js';
import { timingsOf, withTimings } from '../reports/results/timings.js';
import { compareSettingsSchema } from '../runner/compare/settings.js';
import { MAX_SHARDS } from '../runner/search/shard.js';
import { settingsSchema } from '../runner/settings.js';

const callback = z.custom((value) => typeof value === 'function', 'expected a function').optional();
const hooks = {
  signal: z.custom((value) => value instanceof AbortSignal, 'expected an AbortSignal').optional(),
  notify: callback,
};
const oneTarget = { orm: z.string(), database: z.string().optional(), ...hooks };
const updateBaseline = z.boolean().optional();

export const folderSchema = z.string().min(1);

export const textSchema = z.string();

const shard = z
  .strictObject({ index: z.int().min(1), count: z.int().min(1).max(MAX_SHARDS) })
  .refine(({ index, count }) => index <= count, 'the index runs from 1 to the count')
  .optional();
const forVitest = { out: folderSchema.optional(), timeout: z.number().min(0).optional() };
const forCompare = { scenarios: z.array(z.unknown()).optional(), updateAccept: z.boolean().optional() };

export const compareSchema = compareSettingsSchema.extend({
  ...forCompare,
  shard,
  onProgress: callback,
  onChange: callback,
  ...hooks,
});
export const comparisonTestSchema = compareSettingsSchema.extend({ ...forCompare, ...forVitest });
export const runSchema = settingsSchema.extend({
  shard,
  updateBaseline,
  onProgress: callback,
  onFinding: callback,
  ...hooks,
});
export const replaySchema = settingsSchema.pick({ orms: true, databases: true, confirm: true }).extend(hooks);
export const reproSchema = z.strictObject({
  ...oneTarget,
  confirm: z.boolean().optional(),
  bisect: z.string().optional(),
});
export const triageSchema = z.strictObject(oneTarget);
export const bisectSchema = z.strictObject({ ...oneTarget, from: z.string(), to: z.string() });
export const suitesSchema = settingsSchema.omit({ exhaustive: true, around: true }).extend({
  updateBaseline,
  ...forVitest,
});

export function documentOf(data: unknown, name: string): Document {
  return {
    data,
    refuse: (problems) =>
      new InputError(
        problems.map(({ path, message }) => `${pathText([name, ...path])}: ${message}`).join('\n'),
      ),
  };
}

export function valid<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  name = 'options',
): z.infer<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  throw documentOf(value, name).refuse(shapeProblems(schema, value, parsed.error));
}

/** `check` gets each item with its place, such as `results[1]`. */
export function validList<Item, Checked>(
  list: Item[],
  name: string,
  check: (item: Item, place: string) => Checked,
): Checked[] {
  if (!Array.isArray(list) || list.length === 0)
    throw new InputError(`${name}: expected a list of one or more`);
  return list.map((item, index) => check(item, `${name}[${index}]`));
}

export function validResults(results: Results, name: string): Results {
  if (typeof results === 'string')
    throw new InputError(`${name}: expected results, not a path. Read the file with readResults`);
  return withTimings(valid(resultsSchema, results, name), timingsOf(results));
}

export function validComparisons(document: Comparisons, name: string): Comparisons {
  if (typeof document === 'string')
    throw new InputError(
      `${name}: expected the results of compare, not a path. Read the file with readComparisons`,
    );
  return valid(comparisonsSchema, document, name);
}
