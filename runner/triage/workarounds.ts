/** Plays the usual remedies for a finding, and keeps those that help. */
import { remediesFor } from '../../generators/remedies.js';
import type { Shown, Workaround } from '../../reports/results/format.js';
import type { Rows } from '../../scenario/storage/rows.js';
import { problemsOf } from '../../scenario/validation/scenario.js';
import { sameItems } from '../repro/checks.js';
import type { Lane, Trial } from '../targets/lane.js';

/** A remedy that conforms by storing something else, or by a failure that it makes legal, is no help. */
function helps({ expected, seen }: Shown, { judgement, trace }: Trial): boolean {
  const last = trace?.snapshots.at(-1);
  if (judgement.verdict !== 'conforms' || !last) return false;
  if (!expected) return !seen === !!last.failure;
  const stores = (rows: Rows): boolean =>
    Object.entries(expected).every(([table, wanted]) => sameItems(wanted, rows[table] ?? []));
  return !last.failure && stores(last.rows);
}

export async function workaroundsFor(lane: Lane, finding: Shown, signal: AbortSignal): Promise<Workaround[]> {
  const found = new Map<string, Workaround>();
  // Every play of a hang takes as long as the time limit.
  for (const remedy of finding.symptom === 'hang' ? [] : remediesFor(finding.scenario)) {
    if (signal.aborted) break;
    if (found.has(remedy.remedy) || problemsOf(remedy.scenario).length > 0) continue;
    if (helps(finding, await lane.trial(remedy.scenario))) found.set(remedy.remedy, remedy);
  }
  return [...found.values()];
}
