/** Rewrites a baseline after a run. Notes, comments and the entries of other targets stay as they are. */

import type { Results, TargetResult } from '../results/format.js';
import { BASELINE, type BaselineEntry, keyOf } from './format.js';
import { keyIn, staleEntries } from './lapses.js';
import type { BaselineList } from './list.js';
import { editList, rewriteFile } from './list-file.js';

export interface BaselineUpdate<Entry = BaselineEntry> {
  added: Entry[];
  /** With their notes, so that a caller can show them. */
  removed: (Entry & { comments: string[] })[];
  /** Their scenarios fail under another id, whose entry has their notes. */
  replaced: (Entry & { successor: string })[];
  entries: number;
}

interface Found extends BaselineEntry {
  /** Whether the run says anything about its confirmation. */
  isTested: boolean;
}

export function updateBaseline(file: string, results: Results): BaselineUpdate {
  return rewriteFile(file, (old) => updated(old, results, file));
}

/** By key: the entry that the findings would make. */
function entriesOf(targets: TargetResult[]): Map<string, Found> {
  const found = new Map<string, Found>();
  for (const target of targets) {
    const place = { orm: target.orm.name, database: target.database.name };
    for (const { id, scenario, confirmation } of target.findings.filter(({ flaky }) => !flaky)) {
      const key = keyIn(target, { id });
      const { name: _, ...body } = scenario;
      const known: Found = found.get(key) ?? { id, ...place, scenario: body, isTested: false };
      found.set(key, known);
      if (!confirmation) continue;
      const { status, ...test } = confirmation;
      known.isTested = true;
      // One entry covers every finding of its id, so it is unconfirmed as soon as one of them is.
      if (status === 'unconfirmed') known.unconfirmed ??= test;
    }
  }
  return found;
}

function apply(list: BaselineList, { targets }: Results): BaselineUpdate {
  const found = entriesOf(targets);
  const stale = staleEntries(targets);
  const update: BaselineUpdate = { added: [], removed: [], replaced: [], entries: 0 };
  for (const item of [...list.items]) {
    const { entry } = item;
    const lapse = stale.get(keyOf(entry));
    if (!lapse) continue;
    const again = found.get(keyOf(entry));
    const successor = lapse.successors.find((id) => found.has(keyOf({ ...entry, id })));
    if (again) {
      list.setScenario(item, again.scenario);
    } else if (successor !== undefined) {
      update.replaced.push({ ...entry, successor });
      const heir = list.find(keyOf({ ...entry, id: successor }));
      if (heir) list.fold(item, heir);
      else list.rename(item, successor);
    } else if (lapse.successors.length === 0) {
      update.removed.push(list.remove(item));
    }
  }
  for (const [key, { isTested, scenario, ...head }] of found) {
    const item = list.find(key);
    if (item && isTested) list.setUnconfirmed(item, head.unconfirmed);
    if (item) continue;
    update.added.push({ ...head, scenario });
    list.add({ ...head, scenario });
  }
  return { ...update, entries: list.items.length };
}

export function updated(
  old: string | undefined,
  results: Results,
  file: string,
): BaselineUpdate & { text: string } {
  return editList(BASELINE, old, file, (list) => apply(list, results));
}
