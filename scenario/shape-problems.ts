/** Turns a schema's complaints into problems that name the nearest valid word. */
import { z } from 'zod';
import { unknownName } from './input-error.js';
import type { Path, Problem } from './problem.js';

export function shapeProblems(schema: z.ZodType, data: unknown, error: z.ZodError): Problem[] {
  return error.issues.flatMap((issue): Problem[] => {
    const path = issue.path.filter((part) => typeof part !== 'symbol');
    const value = valueAt(data, path);
    if (issue.code === 'unrecognized_keys') {
      const valid = keysAt(schema, data, path);
      return issue.keys.map((key) => ({ path: [...path, key], message: unknownName('key', key, valid) }));
    }
    if (value === undefined && path.length > 0) return [{ path, message: 'this is missing' }];
    return [{ path, message: describe(issue, value, String(path.findLast((p) => typeof p === 'string'))) }];
  });
}

function describe(issue: z.core.$ZodIssue, value: unknown, key: string): string {
  const unquoted = typeof value === 'number' || typeof value === 'boolean';
  switch (issue.code) {
    case 'invalid_value':
      return unknownName(key, String(value), issue.values.map(String));
    case 'invalid_key':
      return issue.issues[0]?.message ?? issue.message;
    case 'invalid_union':
      if ('options' in issue && Array.isArray(issue.options)) {
        return unknownName(key, String(value), issue.options.map(String));
      }
      return unquoted ? quoteIt(value) : 'expected text, null, a name or a list of names';
    case 'invalid_type':
      return unquoted && issue.expected === 'string' ? quoteIt(value) : plain(issue.message);
    default:
      return plain(issue.message);
  }
}

function quoteIt(value: unknown): string {
  return `expected text, but this is a ${typeof value}. Put it in quotes`;
}

function plain(message: string): string {
  return message.replace(/^Invalid input: /, '').replace('expected record', 'expected object');
}

function valueAt(data: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (value, part) => (typeof value === 'object' && value !== null ? Reflect.get(value, part) : undefined),
    data,
  );
}

function keysAt(schema: z.core.$ZodType | undefined, data: unknown, path: Path): string[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable)
    return keysAt(schema.unwrap(), data, path);
  if (schema instanceof z.ZodDiscriminatedUnion) {
    const tag = schema.def.discriminator;
    const chosen = schema.options.find(
      (option) => option instanceof z.ZodObject && option.shape[tag].safeParse(valueAt(data, [tag])).success,
    );
    return keysAt(chosen, data, path);
  }
  const [head, ...rest] = path;
  if (head === undefined) return schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
  const inner = valueAt(data, [head]);
  if (schema instanceof z.ZodObject) return keysAt(schema.shape[head], inner, rest);
  if (schema instanceof z.ZodArray) return keysAt(schema.element, inner, rest);
  if (schema instanceof z.ZodRecord) return keysAt(schema.valueType, inner, rest);
  return [];
}
