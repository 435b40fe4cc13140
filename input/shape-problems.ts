/** Turns a schema's complaints into problems that name the nearest valid word. */
import { z } from 'zod';
import { unknownName } from './input-error.js';
import { narrowed } from './parse-bounded.js';
import type { Path, Problem } from './problem.js';

/** Each costs a search for the nearest valid key. */
const MAX_UNKNOWN_KEYS = 100;

export function shapeProblems(schema: z.ZodType, data: unknown, error: z.ZodError): Problem[] {
  return error.issues.flatMap((issue): Problem[] => {
    const path = issue.path.filter((part) => typeof part !== 'symbol');
    const value = valueAt(data, path);
    if (issue.code === 'unrecognized_keys') {
      const valid = keysAt(schema, data, path);
      return issue.keys
        .slice(0, MAX_UNKNOWN_KEYS)
        .map((key) => ({ path: [...path, key], message: unknownName('key', key, valid) }));
    }
    if (value === undefined && path.length > 0) return [{ path, message: 'this is missing' }];
    return [{ path, message: describe(issue, value, String(path.findLast((p) => typeof p === 'string'))) }];
  });
}

function describe(issue: z.core.$ZodIssue, value: unknown, key: string): string {
  const unquoted = typeof value === 'number' || typeof value === 'boolean';
  switch (issue.code) {
    case 'invalid_value':
      return unknownName(key, wordFor(value), issue.values.map(String));
    case 'invalid_key':
      return issue.issues[0]?.message ?? issue.message;
    case 'invalid_union':
      if ('options' in issue && Array.isArray(issue.options)) {
        return unknownName(key, wordFor(value), issue.options.map(String));
      }
      if (isJson(value)) return quoteJson(value);
      return unquoted ? quoteIt(value) : 'expected text, null, a name or a list of names';
    case 'invalid_type':
      if (key === 'value' && issue.expected === 'string' && isJson(value)) return quoteJson(value);
      return unquoted && issue.expected === 'string' ? quoteIt(value) : plain(issue.message);
    default:
      return plain(issue.message);
  }
}

/** `String` throws on an object with a key named `toString`. */
function wordFor(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? '[...]' : '{...}';
}

function quoteIt(value: unknown): string {
  return `expected text, but this is a ${typeof value}. Put it in quotes`;
}

/** A list of texts is more likely one of names. */
function isJson(value: unknown): boolean {
  if (Array.isArray(value)) return value.some((member) => typeof member !== 'string');
  return typeof value === 'object' && value !== null;
}

function quoteJson(value: unknown): string {
  const [kind, example] = Array.isArray(value) ? ['a list', '[1,2]'] : ['an object', '{"size":1}'];
  return `expected text, but this is ${kind}. Write JSON in quotes: '${example}' in YAML, ${JSON.stringify(example)} in a JSON file`;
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

function keysAt(outer: z.core.$ZodType | undefined, data: unknown, path: Path): string[] {
  const schema = narrowed(outer, data);
  const [head, ...rest] = path;
  if (head === undefined) return schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
  const inner = valueAt(data, [head]);
  if (schema instanceof z.ZodObject) return keysAt(schema.shape[head], inner, rest);
  if (schema instanceof z.ZodArray) return keysAt(schema.element, inner, rest);
  if (schema instanceof z.ZodRecord) return keysAt(schema.valueType, inner, rest);
  return [];
}
