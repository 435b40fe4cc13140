/** Reads a JSON or YAML file that a person wrote, and points at the line of whatever is wrong in it. */
import { readFileSync, statSync } from 'node:fs';
import { isMap, isNode, isScalar, LineCounter, parseDocument } from 'yaml';
import { InputError } from './input-error.js';
import { type Path, type Problem, pathText } from './problem.js';

export interface Document {
  data: unknown;
  /** An error that lists the problems, each with its place in the file. */
  refuse(problems: Problem[]): InputError;
}

const MAX_SHOWN = 5;

export function readDocument(file: string): Document {
  return parseText(readText(file, 1), file);
}

export function readText(file: string, mebibytes: number): string {
  return decode(readBytes(file, mebibytes), file);
}

function readBytes(file: string, mebibytes: number): Buffer {
  try {
    if (statSync(file).size <= mebibytes * 1024 * 1024) return readFileSync(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const causes: Record<string, string> = {
      ENOENT: 'there is no such file',
      EISDIR: 'this is a folder, not a file',
      EACCES: 'permission denied',
    };
    throw new InputError(`${file}: ${causes[code ?? ''] ?? message}`);
  }
  throw new InputError(`${file}: the file is larger than the limit of ${mebibytes} MiB`);
}

/** UTF-16 shows itself by its byte-order mark, or by the zero byte of a first character that is ASCII. */
function encodingOf(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

function decode(bytes: Buffer, file: string): string {
  const encoding = encodingOf(bytes);
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    if (!text.includes('\0')) return text.replace(/\r\n?/g, '\n');
  } catch {
    // Reported below, with the line.
  }
  const lines = new TextDecoder(encoding).decode(bytes).split('\n');
  const line = lines.findIndex((text) => text.includes('\uFFFD') || text.includes('\0')) + 1;
  throw new InputError(`${file}:${line}: this is not UTF-8 or UTF-16 text. Save the file as UTF-8`);
}

/** JSON is YAML too, so one parser gives positions for both. */
export function parseText(text: string, file: string): Document {
  const lineCounter = new LineCounter();
  const tree = parseDocument(text, { lineCounter, prettyErrors: false, stringKeys: true, merge: true });
  const place = (offset: number): string => {
    const { line, col } = lineCounter.linePos(offset);
    return `${file}:${line}:${col}`;
  };
  const offsetOf = (path: Path): number => {
    const parent = tree.getIn(path.slice(0, -1), true);
    const pair = isMap(parent) && parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1));
    const node = pair ? pair.key : tree.getIn(path, true);
    if (isNode(node) && node.range) return node.range[0];
    return path.length > 0 ? offsetOf(path.slice(0, -1)) : 0;
  };
  const refuse = (problems: Problem[]): InputError => {
    const lines = problems
      .slice(0, MAX_SHOWN)
      .map(({ path, message }) =>
        [place(offsetOf(path)), pathText(path), message].filter(Boolean).join(': '),
      );
    if (problems.length > MAX_SHOWN) lines.push(`... and ${problems.length - MAX_SHOWN} more`);
    return new InputError(lines.join('\n'));
  };

  const [syntax] = tree.errors;
  if (syntax) {
    const cause = syntax.code === 'MULTIPLE_DOCS' ? 'a file holds only one document' : syntax.message;
    throw new InputError(`${place(syntax.pos[0])}: not valid JSON or YAML: ${cause}`);
  }
  if (tree.contents === null) throw new InputError(`${file}: the file is empty`);
  try {
    return { data: tree.toJS(), refuse };
  } catch (error) {
    throw new InputError(`${file}: not valid JSON or YAML: ${(error as Error).message}`);
  }
}
