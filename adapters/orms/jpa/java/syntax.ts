/** Small pieces of Java source. */
import { indent } from '../../../../base/text.js';

const ESCAPES: Record<string, string> = { '"': '\\"', '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const WIDTH = 96;

/** The compiler undoes Unicode escapes before it reads a literal, so quotes and line ends never get one. */
export function literal(text: string | null): string {
  if (text === null) return 'null';
  const escaped = text.replace(
    /["\\]|[^ -~]/g,
    (unit) => ESCAPES[unit] ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `"${escaped}"`;
}

export function block(head: string, lines: string[]): string {
  return `${head} {\n${indent(lines.join('\n'))}\n}`;
}

export function call(name: string, args: string[]): string {
  const line = `${name}(${args.join(', ')})`;
  return line.length <= WIDTH && !line.includes('\n') ? line : `${name}(\n${indent(args.join(',\n'), 4)})`;
}

/** An element that is `false` or undefined is left out. The others are Java expressions. */
export type Elements = Record<string, string | false | undefined>;

export function annotation(type: string, elements: Elements = {}): string {
  const given = Object.entries(elements).filter(([, value]) => value);
  const args = given.map(([name, value]) =>
    name === 'value' && given.length === 1 ? `${value}` : `${name} = ${value}`,
  );
  return args.length === 0 ? `@${type}` : call(`@${type}`, args);
}

export function array(items: string[]): string {
  if (items.length === 1) return items.join();
  const line = `{${items.join(', ')}}`;
  return line.length <= WIDTH - 20 ? line : `{\n${indent(items.join(',\n'))}\n}`;
}

/** The source without its literals and comments, for searches that data must not mislead. */
export function codeOf(source: string): string {
  return source.replace(/"(?:[^"\\]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\//g, '');
}

export function calls(source: string, method: string): boolean {
  return new RegExp(`\\b${method}\\(|::${method}\\b`).test(codeOf(source));
}
