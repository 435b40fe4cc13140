/** `flushcheck/vitest`: suites as ordinary tests. */
import { join } from 'node:path';
import { describe, it } from 'vitest';
import { databaseSource } from '../adapters/databases/registry.js';
import { ormChoice } from '../adapters/orms/choice.js';
import { DEFAULT_ORMS } from '../adapters/orms/registry.js';
import { breachesOf, isNew, notComparedText } from '../reports/baseline/gate.js';
import { updateBaseline } from '../reports/baseline/update.js';
import { departures } from '../reports/baseline/update-text.js';
import type { Finding, Results, TargetResult } from '../reports/results/format.js';
import { writeResults } from '../reports/results/write.js';
import { findingText, targetName } from '../reports/text/finding.js';
import { replayArguments } from '../reports/text/shell.js';
import { run } from '../runner/run.js';
import { runOptionsOf, type Settings, withOwnSince } from '../runner/settings.js';
import { SUITES } from '../suites/registry.js';
import { replayOnPeers } from './peers.js';
import { suitesSchema, valid } from './validate.js';
import { folderOf, notify, OUT, PLAIN, program, TIMEOUT } from './vitest-output.js';

export { type ComparisonTestOptions, describeComparison } from './vitest-compare.js';

export interface SuiteOptions extends Omit<Settings, 'exhaustive' | 'around'> {
  /** Writes the findings into the baseline, and fails no test for them. */
  updateBaseline?: boolean;
  /** Where a failed test leaves its results and the scenarios of its findings. By default `flushcheck-out/vitest`. */
  out?: string;
  /** For each test, in milliseconds. The first may have to install the ORM. By default half an hour. */
  timeout?: number;
}

const CASES = 40;

/**
 * Defines one test for each ORM, database and suite. It fails on a finding outside the baseline, and on an entry
 * that now conforms. Here `cases` and `time` count for each test, and the seed is 1 unless another is given.
 */
export function describeSuites(options: SuiteOptions = {}): void {
  const { out = OUT, timeout = TIMEOUT, ...given } = valid(suitesSchema, options);
  const { seed = 1, jobs = 1, cases = given.time ? undefined : CASES } = given;
  const settings = withOwnSince({ ...given, seed, jobs, cases }, String);
  // A misspelt name fails the file at once, and not each of its tests.
  const { orms, databases } = runOptionsOf(settings, String);
  for (const orm of settings.orms ?? DEFAULT_ORMS) {
    for (const database of settings.databases ?? [undefined]) {
      const usual = ormChoice(orm).orm.cannotUse?.sqlite ? 'h2' : 'sqlite';
      const name = `${orm} on ${databaseSource(database ?? usual).label}`;
      describe(`flushcheck: ${name}`, () => {
        for (const suite of settings.suites ?? SUITES.map((entry) => entry.name)) {
          it(suite, { timeout }, async (context) => {
            const one = withOwnSince(
              {
                ...settings,
                orms: [orm],
                databases: database === undefined ? undefined : [database],
                suites: [suite],
              },
              String,
            );
            const hooks = { signal: context.signal, notify, onProgress: () => {} };
            const session = { ...runOptionsOf(one, String), ...hooks };
            const results = await run(session);
            const target = playedTarget(results);
            const peers = await replayOnPeers(target, { ...session, orms, databases });
            if (settings.updateBaseline && settings.baseline) {
              const update = updateBaseline(settings.baseline, { ...results, targets: [target, ...peers] });
              for (const line of departures(update)) notify(line);
            } else {
              requireNoBreach(results, target, peers, folderOf(out, `${name} ${suite}`));
            }
            if (target.verdicts.unsupported === target.cases) context.skip(target.unsupported[0]?.reason);
          });
        }
      });
    }
  }
}

function playedTarget(results: Results): TargetResult {
  const [target] = results.targets;
  if (!target || results.partial) throw new Error('The run was interrupted');
  const trouble =
    target.failure ??
    target.errors[0]?.message ??
    target.lapsed?.find(({ verdict }) => verdict === 'error')?.detail;
  if (trouble !== undefined) throw new Error(`flushcheck could not test ${targetName(target)}: ${trouble}`);
  return target;
}

function requireNoBreach(
  results: Results,
  target: TargetResult,
  peers: TargetResult[],
  folder: string,
): void {
  const complaints = [
    ...target.findings
      .filter((finding) => isNew({ baseline: 'new', ...finding }))
      .map((finding) => complaint(finding, target, folder)),
    ...breachesOf({ targets: [target, ...peers] })
      .filter((breach) => breach.kind === 'fixed' && breach.target === target)
      .map(({ id }) => `${id} now conforms. Take it out of the baseline.`),
  ];
  if (complaints.length > 0)
    throw new Error([`Results: ${writeResults(results, folder)}`, ...complaints].join('\n\n'));
}

function complaint(finding: Finding, target: TargetResult, folder: string): string {
  const command = `${program()} ${replayArguments(join(folder, finding.file), target)}`;
  const text = findingText(finding, targetName(target), command, PLAIN);
  const doubt = notComparedText(finding);
  return doubt ? `${text}\nNote: ${doubt}` : text;
}
