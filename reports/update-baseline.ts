/** Rewrites a baseline after a run. Notes, comments and the entries of other targets stay as they are. */
import { existsSync, realpathSync } from 'node:fs';
import { Document, parseDocument } from 'yaml';
import { parseText, withLineFeeds } from '../scenario/document.js';
import { InputError } from '../scenario/input-error.js';
import { readText } from '../scenario/read-text.js';
import { BASELINE_FORMAT, BASELINE_MEBIBYTES, type BaselineEntry, baselineIn, keyOf } from './baseline.js';
import { BaselineList } from './baseline-list.js';
import { commentsIn } from './baseline-notes.js';
import { keyIn, staleEntries } from './lapses.js';
import type { Results, TargetResult } from './results.js';
import { writeAtomically } from './write-results.js';

export interface BaselineUpdate {
  added: BaselineEntry[];
  /** With their notes, so that a caller can show them. */
  removed: (BaselineEntry & { comments: string[] })[];
  /** Their scenarios fail under another id, whose entry has their notes. */
  replaced: (BaselineEntry & { successor: string })[];
  entries: number;
}

interface Found extends BaselineEntry {
  /** Whether the run says anything about its confirmation. */
  isTested: boolean;
}

const HEADER =
  ' Known findings. Give any of them a `reason` or a `link`: `--update-baseline` keeps those, and comments.';

export function updateBaseline(file: string, results: Results): BaselineUpdate {
  const exists = existsSync(file);
  const old = exists ? readText(file, BASELINE_MEBIBYTES) : undefined;
  const { text, ...update } = updated(old, results, file);
  if (Buffer.byteLength(text) > BASELINE_MEBIBYTES * 1024 * 1024)
    throw new InputError(
      `${file}: it would grow past the limit of ${BASELINE_MEBIBYTES} MiB. Keep one baseline for each ORM`,
    );
  if (text === old) return update;
  requireReadable(text, file);
  writeAtomically(exists ? realpathSync(file) : file, text);
  return update;
}

function requireReadable(text: string, file: string): void {
  try {
    parseText(text, file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `${file} is unchanged, since it could not be read after the update: ${error.message}`,
    );
  }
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
      // The entry speaks for every finding of its id, so one that its test does not show is enough.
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
    const { entry, node } = item;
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
      update.removed.push({ ...entry, comments: commentsIn(node).map((line) => line.trim()) });
      list.remove(item);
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
  const entries = old === undefined ? [] : baselineIn(parseText(old, file));
  const document: Document =
    old === undefined
      ? new Document({ format: BASELINE_FORMAT })
      : parseDocument(withLineFeeds(old), { merge: true });
  if (old === undefined) document.commentBefore = HEADER;
  const list = new BaselineList(document, entries);
  const update = apply(list, results);
  return { ...update, text: old === undefined || list.isChanged ? textOf(document, file) : old };
}

function textOf(document: Document, file: string): string {
  try {
    return /\.json$/i.test(file)
      ? `${JSON.stringify(document.toJS(), null, 2)}\n`
      : document.toString({ lineWidth: 0 });
  } catch (error) {
    throw new InputError(`${file}: it cannot be rewritten, and is unchanged: ${(error as Error).message}`);
  }
}
