/** `compare` as a function. */

import { departures } from '../reports/baseline/update-text.js';
import { updateAccepted } from '../reports/compare/accepted.js';
import type { Change, Comparisons } from '../reports/compare/format.js';
import { mergeComparisons as mergeIn } from '../reports/compare/merge.js';
import { compare as compareIn } from '../runner/compare/compare.js';
import { type CompareSettings, compareOptionsOf } from '../runner/compare/settings.js';
import type { Progress } from '../runner/run.js';
import { entryOf, type Hooks, hooksOf, type ScenarioSource } from './commands.js';
import { compareSchema, textSchema, valid, validComparisons, validList } from './validate.js';

export interface CompareOptions extends CompareSettings, Hooks {
  /** Played in place of generated cases. */
  scenarios?: ScenarioSource[];
  /** `findings` counts the changes. */
  onProgress?(progress: Progress): void;
  /** Hears of each change as soon as it is shrunk. */
  onChange?(change: Change): void;
}

/** It writes no file, except that of accepted changes under `updateAccept`. `unacceptedOf` tells whether it passes. */
export async function compare(old: string, now: string, options: CompareOptions = {}): Promise<Comparisons> {
  const settings = valid(compareSchema, options);
  const { scenarios, onProgress = () => {}, onChange } = options;
  const files = scenarios ? validList(scenarios, 'options.scenarios', entryOf) : [];
  const sides: [string, string] = [valid(textSchema, old, 'old'), valid(textSchema, now, 'new')];
  const hooks = { ...hooksOf(options), onProgress, onChange };
  const document = await compareIn({ ...compareOptionsOf(sides, settings, files, String), ...hooks });
  if (settings.updateAccept && settings.accept)
    for (const line of departures(updateAccepted(settings.accept, document)))
      hooks.notify(`Accepted: ${line}`);
  return document;
}

export function mergeComparisons(documents: Comparisons[]): Comparisons {
  return mergeIn(
    validList(documents, 'documents', (entry, file) => ({ file, results: validComparisons(entry, file) })),
  );
}
