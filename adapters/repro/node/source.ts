/** Pieces of TypeScript source. Free text enters a test only through `literal`. */
import { indent } from '../../../base/text.js';

/** A list that is longer than this gets a line for each item. */
const WIDTH = 80;

/** An expression among the data that `literal` is given. */
export class Code {
  constructor(readonly text: string) {}
}

/** Properties that are undefined are left out. */
export function literal(value: unknown): string {
  if (value instanceof Code) return value.text;
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return list('[', value.map(literal), ']');
  if (typeof value !== 'object' || value === null) return String(value);
  const properties = Object.entries(value)
    .filter(([, inner]) => inner !== undefined)
    .map(([key, inner]) => `${keyOf(key)}: ${literal(inner)}`);
  return properties.length === 0 ? '{}' : list('{', properties, '}', ' ');
}

export function call(callee: string, ...parts: (string | undefined)[]): string {
  return `${callee}(${parts.filter((part) => part !== undefined).join(', ')})`;
}

/** Options for `call`, or nothing if none of them is set. */
export function optionsIfAny(options: Record<string, unknown>): string | undefined {
  const text = literal(options);
  return text === '{}' ? undefined : text;
}

export function block(head: string, lines: string[], tail = ''): string {
  return lines.length === 0 ? `${head} {}${tail}` : `${head} {\n${indent(lines.join('\n'))}\n}${tail}`;
}

export function importOf(names: Iterable<string>, from: string): string {
  return `import ${list('{', [...names].sort(), '}', ' ')} from ${quote(from)};`;
}

function list(open: string, items: string[], close: string, pad = ''): string {
  const line = items.join(', ');
  if (line.length <= WIDTH && !line.includes('\n')) return `${open}${pad}${line}${pad}${close}`;
  return `${open}\n${indent(`${items.join(',\n')},`)}\n${close}`;
}

function keyOf(key: string): string {
  // Without the brackets it would set the object's prototype.
  if (key === '__proto__') return `[${quote(key)}]`;
  if (/^[A-Za-z_]\w*$/.test(key)) return key;
  const text = quote(key);
  return text.startsWith('`') ? `[${text}]` : text;
}

/** Test runners search a file's text for their pragmas and for a source map, inside strings too. */
const UNSAFE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Surrogate}]|@(?=vitest|jest|module-tag)|(?<=sourceMappingURL)=/gu;

function quote(text: string): string {
  const mark = ["'", '"', '`'].find((other) => !text.includes(other) && !text.includes('${')) ?? "'";
  const escaped = text
    .replaceAll('\\', '\\\\')
    .replaceAll(mark, `\\${mark}`)
    .replaceAll('\n', '\\n')
    .replace(UNSAFE, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  return `${mark}${escaped}${mark}`;
}
