/** A comparison as an ordinary test. */
import { join } from 'node:path';
import { describe, it } from 'vitest';
import { databaseSource } from '../adapters/databases/registry.js';
import { writeComparisons } from '../reports/compare/files.js';
import { troubleIn, unacceptedOf } from '../reports/compare/gate.js';
import { compareArguments, comparisonName } from '../reports/compare/sides.js';
import { changeText } from '../reports/compare/text.js';
import { type CompareSettings, compareOptionsOf } from '../runner/compare/settings.js';
import type { ScenarioSource } from './commands.js';
import { compare } from './compare.js';
import { comparisonTestSchema, valid } from './validate.js';
import { folderOf, notify, OUT, PLAIN, program, TIMEOUT } from './vitest-output.js';

export interface ComparisonTestOptions extends Omit<CompareSettings, 'shard'> {
  /** Played in place of generated cases. */
  scenarios?: ScenarioSource[];
  /** Where a failed test leaves its results and the scenarios of its changes. By default `flushcheck-out/vitest`. */
  out?: string;
  /** For each test, in milliseconds. By default half an hour. */
  timeout?: number;
}

/** Defines one test for each database. It fails on a regression or a change that is not accepted. The seed is 1 unless given. */
export function describeComparison(old: string, now: string, options: ComparisonTestOptions = {}): void {
  const { out = OUT, timeout = TIMEOUT, scenarios: _, ...given } = valid(comparisonTestSchema, options);
  const { scenarios } = options;
  const settings = { ...(!scenarios && { seed: 1 }), jobs: 1, ...given };
  // A misspelt name fails the file at once, and not each of its tests.
  compareOptionsOf([old, now], settings, [], String);
  describe(`flushcheck: ${old} to ${now}`, () => {
    for (const database of settings.databases ?? [undefined]) {
      const name = `writes the same${database === undefined ? '' : ` on ${databaseSource(database).label}`}`;
      it(name, { timeout }, async ({ signal }) => {
        const databases = database === undefined ? undefined : [database];
        const document = await compare(old, now, { ...settings, scenarios, databases, signal, notify });
        const [comparison] = document.comparisons;
        if (!comparison || document.partial) throw new Error('The run was interrupted');
        const trouble = troubleIn(comparison);
        if (trouble !== undefined)
          throw new Error(`flushcheck could not compare ${comparisonName(comparison)}: ${trouble}`);
        const folder = folderOf(out, `${old} ${now} ${comparison.arguments.db}`);
        const complaints = (settings.updateAccept ? [] : unacceptedOf(document)).map((change) =>
          changeText(
            change,
            comparison,
            `${program()} ${compareArguments(join(folder, change.file), comparison)}`,
            PLAIN,
          ),
        );
        if (complaints.length > 0)
          throw new Error([`Results: ${writeComparisons(document, folder)}`, ...complaints].join('\n\n'));
      });
    }
  });
}
