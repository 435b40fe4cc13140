/** Rewrites a file of entries that people add notes to: a baseline, or accepted changes. */
import { existsSync, realpathSync } from 'node:fs';
import { Document, parseDocument } from 'yaml';
import { parseText, withLineFeeds } from '../../input/document.js';
import { InputError } from '../../input/input-error.js';
import { readText } from '../../input/read-text.js';
import { writeAtomically } from '../results/write.js';
import { BASELINE_MEBIBYTES, type BaselineEntry, entriesIn, type ListFile } from './format.js';
import { BaselineList } from './list.js';

/** `edit` gets the file's text, if there is one, and gives the new text. */
export function rewriteFile<Update>(
  file: string,
  edit: (old: string | undefined) => Update & { text: string },
): Omit<Update & { text: string }, 'text'> {
  const exists = existsSync(file);
  const old = exists ? readText(file, BASELINE_MEBIBYTES) : undefined;
  const { text, ...update } = edit(old);
  if (Buffer.byteLength(text) > BASELINE_MEBIBYTES * 1024 * 1024)
    throw new InputError(
      `${file}: it would grow past the limit of ${BASELINE_MEBIBYTES} MiB. Keep one file for each ORM`,
    );
  if (text === old) return update;
  requireReadable(text, file);
  writeAtomically(exists ? realpathSync(file) : file, text);
  return update;
}

export function editList<Entry extends BaselineEntry, Update>(
  kind: ListFile<Entry>,
  old: string | undefined,
  file: string,
  edit: (list: BaselineList<Entry>) => Update,
): Update & { text: string } {
  const entries = old === undefined ? [] : entriesIn(kind, file, old);
  const document: Document =
    old === undefined
      ? new Document({ format: kind.format })
      : parseDocument(withLineFeeds(old), { merge: true });
  if (old === undefined) document.commentBefore = kind.header;
  const list = new BaselineList(document, entries, kind.key);
  const update = edit(list);
  return { ...update, text: old === undefined || list.isChanged ? textOf(document, file) : old };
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

function textOf(document: Document, file: string): string {
  try {
    return /\.json$/i.test(file)
      ? `${JSON.stringify(document.toJS(), null, 2)}\n`
      : document.toString({ lineWidth: 0 });
  } catch (error) {
    throw new InputError(`${file}: it cannot be rewritten, and is unchanged: ${(error as Error).message}`);
  }
}
