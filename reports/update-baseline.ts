/** Rewrites a baseline after a run. Notes, comments and the entries of other targets stay as they are. */
import { existsSync, realpathSync } from 'node:fs';
import { Document, isCollection, isMap, isSeq, type Node, parseDocument, type YAMLSeq } from 'yaml';
import { parseText, withLineFeeds } from '../scenario/document.js';
import type { Scenario } from '../scenario/format.js';
import { InputError } from '../scenario/input-error.js';
import { readText } from '../scenario/read-text.js';
import { BASELINE_FORMAT, BASELINE_MEBIBYTES, type BaselineEntry, baselineIn, keyOf } from './baseline.js';
import type { Results } from './results.js';
import { writeAtomically } from './write-results.js';

export interface BaselineUpdate {
  added: BaselineEntry[];
  /** With their notes, so that a caller can show them. */
  removed: BaselineEntry[];
  entries: number;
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

/** What each entry becomes: its successor, or undefined where it goes. */
function changesIn(old: BaselineEntry[], { targets }: Results): Map<string, BaselineEntry | undefined> {
  const before = new Map(old.map((entry) => [keyOf(entry), entry]));
  const changes = new Map<string, BaselineEntry | undefined>();
  const still = new Set<string>();
  const found = new Map<string, BaselineEntry>();
  for (const { orm, database, findings, lapsed = [] } of targets) {
    const place = { orm: orm.name, database: database.name };
    // An entry that could not be played has not been shown to be fixed.
    const gone = lapsed
      .filter(({ verdict }) => verdict !== 'error' && verdict !== 'unsupported')
      .map(({ id }) => id);
    for (const id of gone) changes.set(keyOf({ ...place, id }), undefined);
    for (const { id, scenario, flaky } of findings) {
      const key = keyOf({ ...place, id });
      if (flaky) continue;
      const { name: _, ...body } = scenario;
      if (before.has(key) && !gone.includes(id)) still.add(key);
      else if (!found.has(key)) found.set(key, { id, ...place, scenario: body });
    }
  }
  for (const [key, entry] of found) changes.set(key, entry);
  for (const key of still) changes.delete(key);
  return changes;
}

export function updated(
  old: string | undefined,
  results: Results,
  file: string,
): BaselineUpdate & { text: string } {
  const entries = old === undefined ? [] : baselineIn(parseText(old, file));
  const changes = changesIn(entries, results);
  const document: Document =
    old === undefined
      ? new Document({ format: BASELINE_FORMAT })
      : parseDocument(withLineFeeds(old), { merge: true });
  if (old === undefined) document.commentBefore = HEADER;
  const list = listIn(document);
  const update: BaselineUpdate = { added: [], removed: [], entries: 0 };
  const items: { key: string; node: Node }[] = [];
  for (const [index, entry] of entries.entries()) {
    const [key, node] = [keyOf(entry), list.items[index] as Node];
    const next = changes.get(key);
    if (changes.has(key) && !next) update.removed.push(entry);
    else items.push({ key, node });
    if (next && isMap(node)) node.set('scenario', scenarioNode(document, next.scenario));
    changes.delete(key);
  }
  for (const [key, entry] of changes) {
    if (!entry) continue;
    update.added.push(entry);
    const node = document.createNode({ ...entry, scenario: scenarioNode(document, entry.scenario) });
    node.spaceBefore = true;
    const later = items.findIndex((item) => item.key > key);
    items.splice(later < 0 ? items.length : later, 0, { key, node });
  }
  list.items = items.map(({ node }) => node);
  update.entries = items.length;
  if (old !== undefined && update.added.length + update.removed.length === 0 && !hasLapsed(results))
    return { ...update, text: old };
  return { ...update, text: textOf(document, file) };
}

function hasLapsed({ targets }: Results): boolean {
  return targets.some(({ lapsed }) => lapsed?.length);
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

/** In YAML, a comment above the first entry belongs to the list. Here it goes with that entry. */
function listIn(document: Document): YAMLSeq {
  const found = document.get('findings', true);
  const list = isSeq(found) ? found : (document.createNode([]) as YAMLSeq);
  if (list !== found) document.set('findings', list);
  const [first] = list.items;
  if (isMap(first) && list.commentBefore)
    [first.commentBefore, list.commentBefore] = [list.commentBefore, null];
  if (isMap(first) && list.spaceBefore) [first.spaceBefore, list.spaceBefore] = [true, false];
  list.flow = false;
  return list;
}

/** One line for each entity, relation, row and step. */
function scenarioNode(document: Document, scenario: Scenario): Node {
  const node = document.createNode(scenario, { aliasDuplicateObjects: false });
  for (const path of [['mapping', 'entities'], ['mapping', 'relations'], ['given'], ['steps']]) {
    const parent = isCollection(node) ? node.getIn(path, true) : undefined;
    const children = isMap(parent)
      ? parent.items.map(({ value }) => value)
      : isSeq(parent)
        ? parent.items
        : [];
    for (const child of children) if (isCollection(child)) child.flow = true;
  }
  return node;
}
