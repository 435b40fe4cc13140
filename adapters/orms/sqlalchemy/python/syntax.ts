/** Python's literals and brackets. All free text reaches a test through `text`. */
import { indent } from '../../../../base/text.js';

const WIDTH = 100;
const INDENT = 4;
/** Most lines lie one level deep, in a class or a function. */
const ROOM = WIDTH - INDENT;

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

export function text(value: string | null): string {
  if (value === null) return 'None';
  if (!value.includes('"')) return `"${escaped(value)}"`;
  return value.includes("'") ? longText(value) : `'${escaped(value)}'`;
}

/** Between triple quotes, where a quote needs a backslash only before another one or at the end. */
export function longText(value: string): string {
  return `"""${escaped(value).replace(/"(?="|$)/g, '\\"')}"""`;
}

function escaped(value: string): string {
  return value.replace(/[\\\p{C}\p{Zl}\p{Zp}]/gu, (character) => {
    const code = (character.codePointAt(0) ?? 0).toString(16);
    return (
      ESCAPES[character] ?? (code.length > 4 ? `\\U${code.padStart(8, '0')}` : `\\u${code.padStart(4, '0')}`)
    );
  });
}

export function literal(value: string | number): string {
  return typeof value === 'number' ? String(value) : text(value);
}

export function block(header: string, body: string[]): string {
  return `${header}:\n${indent(body.length > 0 ? body.join('\n') : 'pass', INDENT)}`;
}

/** On one line where that fits, and otherwise one item a line. */
export function enclosed(open: string, items: string[], close: string): string {
  const line = `${open}${items.join(', ')}${close}`;
  if (items.length === 0 || (line.length <= ROOM && !line.includes('\n'))) return line;
  return [open, indent(`${items.join(',\n')},`, INDENT), close].join('\n');
}

export function call(callee: string, ...items: string[]): string {
  return enclosed(`${callee}(`, items, ')');
}

export function list(items: string[]): string {
  return `[${items.join(', ')}]`;
}

export function tuple(items: string[]): string {
  return items.length === 1 ? `(${items[0]},)` : `(${items.join(', ')})`;
}

/** One item stands for itself, as in a key of one column. */
export function oneOrTuple(items: string[]): string {
  return items.length === 1 ? `${items[0]}` : tuple(items);
}

export function allOf(conditions: string[]): string {
  return conditions.length === 1 ? `${conditions[0]}` : `and_(${conditions.join(', ')})`;
}

/** The names that code reads or binds, without those of attributes and the words in strings and comments. */
export function namesIn(code: string): Set<string> {
  const tokens = code.match(/"""(?:\\.|[^\\])*?"""|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|#.*|\.?\w+/g) ?? [];
  return new Set(tokens.filter((token) => /^[A-Za-z]/.test(token)));
}
