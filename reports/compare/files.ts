/** Reads and writes the results of `compare`. */
import { join } from 'node:path';
import type { Path } from '../../input/problem.js';
import type { Scenario } from '../../scenario/format.js';
import { checkedDocument, readData } from '../results/read.js';
import { resultsJson, scenarioJson, writeAtomically } from '../results/write.js';
import { COMPARISON_FILE, type Comparisons, comparisonsSchema } from './format.js';

/** A folder stands for the `comparison.json` in it. Throws an `InputError`. */
export function readComparisons(path: string): Comparisons {
  const { data, file } = readData(path, [COMPARISON_FILE]);
  return comparisonsIn(data, file);
}

export function comparisonsIn(data: unknown, file: string): Comparisons {
  const shape = { schema: comparisonsSchema, name: 'comparison', key: 'comparisons', scenariosIn };
  return checkedDocument(data, file, shape);
}

function* scenariosIn({ comparisons }: Comparisons): Generator<[Path, Scenario]> {
  for (const [comparison, { changes }] of comparisons.entries())
    for (const [index, { scenario }] of changes.entries())
      yield [['comparisons', comparison, 'changes', index], scenario];
}

/** Writes `comparison.json` and the scenario of each change, and returns the path of the former. */
export function writeComparisons(document: Comparisons, folder: string): string {
  for (const { file, scenario } of document.comparisons.flatMap(({ changes }) => changes))
    writeAtomically(join(folder, file), scenarioJson(scenario));
  const file = join(folder, COMPARISON_FILE);
  writeAtomically(file, resultsJson(document));
  return file;
}
