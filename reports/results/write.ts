import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { replaceFile } from '../../base/replace-file.js';
import { InputError } from '../../input/input-error.js';
import type { Scenario } from '../../scenario/format.js';
import { simplestFile } from './finding-files.js';
import { RESULTS_FILE, type Results } from './format.js';
import { timingsFileOf, timingsOf } from './timings.js';

/** Throws an `InputError` if the write fails. */
export function writeAtomically(file: string, text: string): void {
  try {
    replaceFile(file, text);
  } catch (error) {
    throw new InputError(`cannot write ${file}: ${(error as Error).message.replace(/, \w+( '.*)?$/s, '')}`);
  }
}

/** One line for each relation, row and step. */
export function scenarioJson({ mapping, given = {}, steps, ...head }: Scenario): string {
  const block = (open: string, lines: string[], close: string, indent: string): string =>
    lines.length > 0
      ? `${open}\n${lines.map((line) => `${indent}  ${line}`).join(',\n')}\n${indent}${close}`
      : open + close;
  const pairs = (object: object): string[] =>
    Object.entries(object).map(([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value)}`);
  const items = (list: object[]): string[] => list.map((item) => JSON.stringify(item));
  const { entities, relations = [], ...options } = mapping;
  const mappingLines = [
    `"entities": ${block('{', pairs(entities), '}', '    ')}`,
    `"relations": ${block('[', items(relations), ']', '    ')}`,
    ...pairs(options),
  ];
  const lines = [
    ...pairs(head),
    `"mapping": ${block('{', mappingLines, '}', '  ')}`,
    `"given": ${block('{', pairs(given), '}', '  ')}`,
    `"steps": ${block('[', items(steps), ']', '  ')}`,
  ];
  return `${block('{', lines, '}', '')}\n`;
}

export function resultsJson(results: object): string {
  return `${JSON.stringify(results, null, 2)}\n`;
}

/** Writes `results.json`, its timings and the scenario of each generated finding, and returns the path of the former. */
export function writeResults(results: Results, folder: string): string {
  for (const target of results.targets.filter(({ replays }) => !replays)) {
    for (const { file, scenario, simplest } of target.findings) {
      writeAtomically(join(folder, file), scenarioJson(scenario));
      if (simplest) writeAtomically(join(folder, simplestFile({ file })), scenarioJson(simplest.scenario));
    }
  }
  const file = join(folder, RESULTS_FILE);
  writeAtomically(file, resultsJson(results));
  const timings = timingsOf(results);
  if (timings.length > 0) writeAtomically(timingsFileOf(file), `${JSON.stringify(timings)}\n`);
  else rmSync(timingsFileOf(file), { force: true });
  return file;
}
