/** Reads a JSON or YAML file that a person wrote, and points at the line of whatever is wrong in it. */
import { isMap, isNode, isScalar, LineCounter, type Document as Tree } from 'yaml';
import { InputError } from './input-error.js';
import { passwordMask } from './password-mask.js';
import { type Path, type Problem, problemText } from './problem.js';
import { readText } from './read-text.js';
import { dataOf } from './yaml-data.js';
import { TextFault, treeOf } from './yaml-tree.js';

export interface Document {
  data: unknown;
  /** An error that lists the problems, each with its place in the file. */
  refuse(problems: Problem[]): InputError;
}

const MAX_SHOWN = 5;

export function readDocument(file: string): Document {
  return parseText(readText(file, 1), file);
}

export function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** JSON is YAML too, so one parser gives positions for both. */
export function parseText(source: string, file: string): Document {
  const text = withLineFeeds(source);
  const lineCounter = new LineCounter();
  const lineAbout = (offset: number, problem: Problem): string => {
    const { line, col } = lineCounter.linePos(offset);
    return `${file}:${line}:${col}: ${problemText(problem, passwordMask(text))}`;
  };
  try {
    const tree = treeOf(text, lineCounter);
    const data = dataOf(tree.contents);
    if (data === null) throw new InputError(`${file}: the file is empty`);
    const refuse = (problems: Problem[]): InputError => {
      const lines = problems
        .slice(0, MAX_SHOWN)
        .map((problem) => lineAbout(offsetOf(tree, problem.path), problem));
      if (problems.length > MAX_SHOWN) lines.push(`... and ${problems.length - MAX_SHOWN} more`);
      return new InputError(lines.join('\n'));
    };
    return { data, refuse };
  } catch (error) {
    if (!(error instanceof TextFault)) throw error;
    throw new InputError(lineAbout(error.offset, { path: [], message: error.message }));
  }
}

function offsetOf(tree: Tree, path: Path): number {
  const parent = tree.getIn(path.slice(0, -1), true);
  const pair = isMap(parent) && parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1));
  const node = pair ? pair.key : tree.getIn(path, true);
  if (isNode(node) && node.range) return node.range[0];
  return path.length > 0 ? offsetOf(tree, path.slice(0, -1)) : 0;
}
