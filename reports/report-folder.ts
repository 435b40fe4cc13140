/** The folder of a report, which it shares with the results and perhaps with the user's own files. */
import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../scenario/input-error.js';
import { GENERATOR } from './site/page.js';
import { INDEX, SITE } from './site/paths.js';

const MARKER = 'flushcheck.txt';

function isOurs(folder: string, name: typeof INDEX | typeof SITE): boolean {
  const path = join(folder, name);
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats) return true;
  if (name === INDEX) return stats.isFile() && readFileSync(path, 'utf8').includes(GENERATOR);
  return stats.isDirectory() && (existsSync(join(path, MARKER)) || readdirSync(path).length === 0);
}

/** Throws an `InputError` if a report would replace a page or a folder that no report wrote. */
export function checkReportFolder(folder: string): void {
  for (const name of [INDEX, SITE] as const) {
    if (!isOurs(folder, name))
      throw new InputError(
        `--out: ${join(folder, name)} is not from a flushcheck report, and would be replaced. Move it, or choose another folder`,
      );
  }
}

/** Leaves no page of an earlier report. */
export function emptySite(folder: string): void {
  checkReportFolder(folder);
  const site = join(folder, SITE);
  mkdirSync(site, { recursive: true });
  // The marker stays throughout, so that a report that is killed can be written again.
  for (const name of readdirSync(site).filter((entry) => entry !== MARKER))
    rmSync(join(site, name), { recursive: true });
  if (!existsSync(join(site, MARKER)))
    writeFileSync(join(site, MARKER), 'flushcheck empties this folder whenever it writes a report.\n');
}
