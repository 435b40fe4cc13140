/** Reads a results file, which may be large, cut short or written by a later release. */

import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { z } from 'zod';
import { InputError } from '../../input/input-error.js';
import { parseBounded } from '../../input/parse-bounded.js';
import { type Path, type Problem, problemText } from '../../input/problem.js';
import { readText } from '../../input/read-text.js';
import { shapeProblems } from '../../input/shape-problems.js';
import type { Scenario } from '../../scenario/format.js';
import { problemsOf } from '../../scenario/validation/scenario.js';
import { type Finding, RESULTS_FILE, RESULTS_FORMAT, type Results, resultsSchema } from './format.js';
import { type Timing, timingsFileOf, timingsSchema, withTimings } from './timings.js';

const MAX_MEBIBYTES = 64;
const MAX_DEPTH = 32;
/** Parsing takes memory by the value, and a file of nothing but brackets holds twenty times as many as real results. */
const MAX_VALUES = 2_000_000;

/** A folder stands for the `results.json` in it. Throws an `InputError`. */
export function readResults(path: string): Results {
  const { data, file } = readData(path, [RESULTS_FILE]);
  return withTimings(checkedResults(data, file), timingsBeside(file));
}

/** A folder stands for the first of these files that it has. */
export function readData(path: string, names: string[]): { data: unknown; file: string } {
  const files = isFolder(path) ? names.map((name) => join(path, name)) : [];
  const file = files.find((candidate) => existsSync(candidate)) ?? files[0] ?? path;
  return { data: parse(readText(file, MAX_MEBIBYTES), file), file };
}

/** Results are often passed on without them, and are whole all the same. */
export function timingsBeside(resultsFile: string): Timing[] {
  const file = timingsFileOf(resultsFile);
  if (!existsSync(file)) return [];
  const parsed = parseBounded(timingsSchema, parse(readText(file, MAX_MEBIBYTES), file));
  if (parsed.success) return parsed.data;
  throw new InputError(`${file}: these are not the timings of a run. Remove the file`);
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Reading it names the cause.
    return false;
  }
}

export function checkedResults(data: unknown, file: string): Results {
  return checkedDocument(data, file, { schema: resultsSchema, name: 'results', key: 'targets', scenariosIn });
}

interface Shape<Content> {
  schema: z.ZodType<Content>;
  name: string;
  /** The key that only this kind of file has. */
  key: string;
  scenariosIn(content: Content): Iterable<[Path, Scenario]>;
}

export function checkedDocument<Content>(data: unknown, file: string, shape: Shape<Content>): Content {
  const { schema, name, key } = shape;
  const { format, [key]: list } = (data ?? {}) as Record<string, unknown>;
  if (typeof format === 'number' && format > RESULTS_FORMAT)
    throw new InputError(
      `${file}: this is format ${format}, and this flushcheck reads format ${RESULTS_FORMAT}. Upgrade flushcheck`,
    );
  if (list === undefined) throw new InputError(`${file}: this is not a ${name} file: it has no "${key}"`);
  const parsed = parseBounded(schema, data);
  const [problem] = parsed.success
    ? scenarioProblems(shape.scenariosIn(parsed.data))
    : shapeProblems(schema, data, parsed.error);
  if (parsed.success && !problem) return parsed.data;
  throw new InputError(`${file}: ${problem ? problemText(problem) : `this is not a ${name} file`}`);
}

/** Reports draw the scenarios, and so rely on their being valid. */
function scenarioProblems(scenarios: Iterable<[Path, Scenario]>): Problem[] {
  for (const [path, scenario] of scenarios) {
    const [problem] = problemsOf(scenario);
    if (problem) return [{ ...problem, path: [...path, 'scenario', ...problem.path] }];
  }
  return [];
}

function* scenariosIn({ targets, catalogue = [] }: Results): Generator<[Path, Scenario]> {
  for (const [target, { findings, answers, groups = [], replays = [] }] of targets.entries()) {
    for (const [index, { scenario }] of answers.entries())
      if (scenario) yield [['targets', target, 'answers', index], scenario];
    for (const [index, { played }] of replays.entries())
      if (played) yield [['targets', target, 'replays', index, 'played'], played.scenario];
    for (const [index, finding] of findings.entries())
      yield* scenariosOf(finding, ['targets', target, 'findings', index]);
    for (const [group, { samples }] of groups.entries()) {
      for (const [index, { finding }] of samples.entries())
        yield* scenariosOf(finding, ['targets', target, 'groups', group, 'samples', index, 'finding']);
    }
  }
  for (const [behaviour, { cases }] of catalogue.entries()) {
    for (const [index, { scenario }] of cases.entries())
      yield [['catalogue', behaviour, 'cases', index], scenario];
  }
}

function* scenariosOf(
  { scenario, workarounds = [], simplest }: Pick<Finding, 'scenario' | 'workarounds' | 'simplest'>,
  path: Path,
): Generator<[Path, Scenario]> {
  yield [path, scenario];
  if (simplest) yield* scenariosOf(simplest, [...path, 'simplest']);
  for (const [index, workaround] of workarounds.entries())
    yield [[...path, 'workarounds', index], workaround.scenario];
}

function parse(text: string, file: string): unknown {
  if (text.trim() === '') throw new InputError(`${file}: the file is empty`);
  const isCutShort = checkShape(text, file);
  try {
    return JSON.parse(text);
  } catch (error) {
    // V8 quotes the text around the fault, and a file that is given by mistake may hold a password.
    const complaint = (error as Error).message.replace(/(, (\.\.\.)?|^)".*/s, '') || 'it holds no value';
    const cause = isCutShort ? 'it ends too early. Was the file cut short?' : complaint;
    throw new InputError(`${file}: not valid JSON: ${cause}`);
  }
}

/** Refuses what is past a limit before it is parsed, and says whether the text ends inside a value. */
function checkShape(text: string, file: string): boolean {
  let [depth, values, inString] = [0, 0, false];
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
      values++;
    } else if (mark === ',') values++;
    if (values > MAX_VALUES)
      throw new InputError(`${file}: it has more than the limit of ${MAX_VALUES} values`);
  }
  return inString || depth > 0;
}
