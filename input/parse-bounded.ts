/** Checks data against a schema in bounded memory. zod keeps every issue, and a large file can have millions. */
import { z } from 'zod';
import type { Path } from './problem.js';

type Schema = z.core.$ZodType;
type Part = [key: string | number, schema: Schema, value: unknown];

/** Data of up to this many values is checked at once, so that its author hears of all its faults. */
const SMALL = 2_000;

export type Parsed<T> = { success: true; data: T } | { success: false; error: z.ZodError };

/** Like `safeParse`, but of large data it reports only the first faulty part. */
export function parseBounded<S extends z.ZodType>(schema: S, data: unknown): Parsed<z.infer<S>> {
  const issues = isSmall(data) ? undefined : firstIssues(schema, data, []);
  return issues ? { success: false, error: new z.ZodError(issues) } : schema.safeParse(data);
}

function isSmall(data: unknown): boolean {
  const values = [data];
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue;
    const children = Array.isArray(value) ? value : Object.values(value);
    if (values.length + children.length > SMALL) return false;
    values.push(...children);
  }
  return true;
}

function firstIssues(schema: Schema, data: unknown, path: Path): z.core.$ZodIssue[] | undefined {
  for (const [key, inner, value] of partsOf(schema, data)) {
    const at = [...path, key];
    // With all of its parts valid, the container itself can have only a few issues, so it is safe to check whole.
    const issues =
      (isSmall(value) ? undefined : firstIssues(inner, value, at)) ??
      z.safeParse(inner, value).error?.issues.map((issue) => ({ ...issue, path: [...at, ...issue.path] }));
    if (issues) return issues;
  }
  return undefined;
}

function* partsOf(outer: Schema, data: unknown): Generator<Part> {
  const schema = narrowed(outer, data);
  if (Array.isArray(data)) {
    if (schema instanceof z.ZodArray)
      for (const [index, item] of data.entries()) yield [index, schema.element, item];
    return;
  }
  for (const key of Object.keys(data as object)) {
    const value: unknown = Reflect.get(data as object, key);
    if (schema instanceof z.ZodObject && Object.hasOwn(schema.shape, key))
      yield [key, schema.shape[key], value];
    if (schema instanceof z.ZodRecord) {
      if (schema.keyType instanceof z.ZodString) yield [key, schema.keyType, key];
      yield [key, schema.valueType, value];
    }
  }
}

/** The schema that decides about this list or object, without its wrappers and alternatives. */
export function narrowed(schema: Schema | undefined, data: unknown): Schema | undefined {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable)
    return narrowed(schema.unwrap(), data);
  if (schema instanceof z.ZodDiscriminatedUnion) {
    const tag = schema.def.discriminator;
    const value: unknown = Reflect.get(Object(data), tag);
    return schema.options.find(
      (option) => option instanceof z.ZodObject && option.shape[tag].safeParse(value).success,
    );
  }
  if (schema instanceof z.ZodUnion) {
    const fitting = schema.options.filter(
      (option) => option instanceof (Array.isArray(data) ? z.ZodArray : z.ZodObject),
    );
    return fitting.length === 1 ? fitting[0] : undefined;
  }
  return schema;
}
