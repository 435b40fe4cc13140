/** `merge` and `report` take the results of `run` and of `compare`. */
import { comparisonsIn } from '../compare/files.js';
import { COMPARISON_FILE } from '../compare/format.js';
import type { NamedComparisons } from '../compare/merge.js';
import { RESULTS_FILE } from './format.js';
import type { NamedResults } from './merge.js';
import { checkedResults, readData, timingsBeside } from './read.js';
import { withTimings } from './timings.js';

export function readDocuments(paths: string[]): { runs: NamedResults[]; comparisons: NamedComparisons[] } {
  const runs: NamedResults[] = [];
  const comparisons: NamedComparisons[] = [];
  for (const path of paths) {
    const { data, file } = readData(path, [RESULTS_FILE, COMPARISON_FILE]);
    if ('comparisons' in Object(data)) comparisons.push({ file: path, results: comparisonsIn(data, file) });
    else runs.push({ file: path, results: withTimings(checkedResults(data, file), timingsBeside(file)) });
  }
  return { runs, comparisons };
}
