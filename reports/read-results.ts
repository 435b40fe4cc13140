/** Reads a results file, which may be large, cut short or written by a later release. */

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../scenario/document.js';
import { InputError } from '../scenario/input-error.js';
import { pathText } from '../scenario/problem.js';
import { shapeProblems } from '../scenario/shape-problems.js';
import { problemsOf } from '../scenario/validate.js';
import { RESULTS_FORMAT, type Results, resultsSchema } from './results.js';

const MAX_MEBIBYTES = 64;
const MAX_DEPTH = 32;
/** Parsing takes memory by the value, and a file of nothing but brackets holds twenty times as many as real results. */
const MAX_CONTAINERS = 2_000_000;

/** A folder stands for the `results.json` in it. Throws an `InputError`. */
export function readResults(path: string): Results {
  const file = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, 'results.json') : path;
  return resultsIn(readText(file, MAX_MEBIBYTES), file);
}

export function resultsIn(text: string, file: string): Results {
  const data = parse(text, file);
  const { format, targets } = (data ?? {}) as { format?: unknown; targets?: unknown };
  if (typeof format === 'number' && format > RESULTS_FORMAT)
    throw new InputError(
      `${file}: this is format ${format}, and this flushcheck reads format ${RESULTS_FORMAT}. Upgrade flushcheck`,
    );
  if (targets === undefined) throw new InputError(`${file}: this is not a results file: it has no "targets"`);
  const parsed = resultsSchema.safeParse(data);
  const [problem] = parsed.success
    ? scenarioProblems(parsed.data)
    : shapeProblems(resultsSchema, data, parsed.error);
  if (parsed.success && !problem) return parsed.data;
  throw new InputError([file, pathText(problem?.path ?? []), problem?.message].filter(Boolean).join(': '));
}

/** Reports draw the scenarios, and so rely on their being valid. */
function scenarioProblems({ targets, catalogue = [] }: Results): ReturnType<typeof problemsOf> {
  const placed = [
    ...targets.flatMap(({ findings }, target) =>
      findings.map(({ scenario }, index) => ({ scenario, path: ['targets', target, 'findings', index] })),
    ),
    ...catalogue.flatMap(({ cases }, behaviour) =>
      cases.map(({ scenario }, index) => ({ scenario, path: ['catalogue', behaviour, 'cases', index] })),
    ),
  ];
  return placed.flatMap(({ scenario, path }) =>
    problemsOf(scenario).map((problem) => ({ ...problem, path: [...path, 'scenario', ...problem.path] })),
  );
}

function parse(text: string, file: string): unknown {
  if (text.trim() === '') throw new InputError(`${file}: the file is empty`);
  const isCutShort = checkShape(text, file);
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = isCutShort ? 'it ends too early. Was the file cut short?' : (error as Error).message;
    throw new InputError(`${file}: not valid JSON: ${cause}`);
  }
}

/** Refuses what is past a limit before it is parsed, and says whether the text ends inside a value. */
function checkShape(text: string, file: string): boolean {
  let [depth, containers, inString] = [0, 0, false];
  for (let index = 0; index < text.length; index++) {
    const mark = text[index];
    if (inString) {
      if (mark === '\\') index++;
      else inString = mark !== '"';
    } else if (mark === '"') inString = true;
    else if (mark === '}' || mark === ']') depth--;
    else if (mark === '{' || mark === '[') {
      if (++depth > MAX_DEPTH)
        throw new InputError(`${file}: it is nested deeper than the limit of ${MAX_DEPTH} levels`);
      if (++containers > MAX_CONTAINERS)
        throw new InputError(`${file}: it has more than the limit of ${MAX_CONTAINERS} objects and lists`);
    }
  }
  return inString || depth > 0;
}
