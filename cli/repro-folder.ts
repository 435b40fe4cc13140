/** Saves an exported project. People edit a reproduction before they file it, so none is replaced unasked. */
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../input/input-error.js';
import { writeAtomically } from '../reports/results/write.js';
import { ISSUE } from '../runner/repro/repro.js';

const CAUSES: Record<string, string> = {
  EISDIR: 'a folder is in the way',
  ENOTDIR: 'a file is in the way',
};

function refusal(file: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`--out: cannot replace ${file}: ${CAUSES[code] ?? message}`);
}

function textOf(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw refusal(file, error);
  }
}

function remove(file: string): void {
  try {
    rmSync(file);
  } catch (error) {
    throw refusal(file, error);
  }
}

/** Looks at every file before it changes one. Throws an `InputError` if the folder cannot take the project. */
export function saveProject(files: Record<string, string>, folder: string, force = false): void {
  const entries = Object.entries(files).map(([path, text]) => {
    const file = join(folder, path);
    return { file, text, old: textOf(file) };
  });
  const issue = join(folder, ISSUE);
  const isStale = !(ISSUE in files) && textOf(issue) !== undefined;
  if (isStale && !force)
    throw new InputError(
      `--out: ${issue} exists, but this scenario gives no finding. Choose another folder, or add --force to remove it`,
    );
  const taken = entries.find(({ text, old }) => old !== undefined && old !== text);
  if (taken && !force)
    throw new InputError(
      `--out: ${taken.file} exists, with other text. Choose another folder, or add --force`,
    );
  if (isStale) remove(issue);
  for (const { file, text } of entries) writeAtomically(file, text);
}
