/** What the counts of a merge do not show: failures, errors and missing shards. */

import { printable } from '../text/finding.js';
import { counted } from '../text/wording.js';
import type { Results, TargetResult } from './format.js';
import { labelOf, missingShards, type NamedResults } from './merge.js';
import { couldNotRun } from './shards.js';

const MAX_ERRORS = 5;

function isRetried(failed: TargetResult, merged: TargetResult): boolean {
  if (couldNotRun(merged)) return false;
  const { shards: present } = merged;
  return !present || (failed.shards ?? []).every((index) => present.includes(index));
}

/** They come from the inputs, since the merged target has one failure at most. */
function failureLines(inputs: NamedResults[], merged: TargetResult): string[] {
  return inputs.flatMap(({ file, results }) =>
    results.targets.flatMap((part) => {
      if (labelOf(part) !== labelOf(merged) || part.failure === undefined) return [];
      if (!couldNotRun(part)) return `was given up in ${file}: ${part.failure}`;
      return isRetried(part, merged) ? [] : `could not run in ${file}: ${part.failure}`;
    }),
  );
}

function errorLines({ errors, lapsed = [] }: TargetResult): string[] {
  const lines = [
    ...errors.map(({ cases, message }) => `error in ${counted(cases, 'case')}: ${message}`),
    ...lapsed
      .filter(({ verdict }) => verdict === 'error')
      .map(({ id, detail }) => `error in the baseline's ${id}: ${detail}`),
  ];
  const rest = lines.length - MAX_ERRORS;
  return [...lines.slice(0, MAX_ERRORS), ...(rest > 0 ? [`and ${rest} more in results.json`] : [])];
}

export function mergeWarnings(inputs: NamedResults[], merged: Results): string[] {
  const troubles = merged.targets.flatMap((target) =>
    [...failureLines(inputs, target), ...errorLines(target)].map((line) => `${labelOf(target)}: ${line}`),
  );
  return [...troubles, ...missingShards(merged)].map(printable);
}
