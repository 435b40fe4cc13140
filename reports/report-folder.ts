/** The folder of a report, which it shares with the results and perhaps with the user's own files. */
import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../input/input-error.js';
import { GENERATOR } from './site/page.js';
import { EXPORTS, INDEX, SITE } from './site/paths.js';

const MARKER = 'flushcheck.txt';

const CSV_HEAD = 'orm,version,variant,database,database_version,';

/** Each file is known by its own text, since another program may write a `junit.xml` beside an earlier report. */
const SIGNS: Record<string, (text: string) => boolean> = {
  [INDEX]: (text) => text.includes(GENERATOR),
  [EXPORTS.table]: (text) => /^# What ORMs write\s+flushcheck\b/.test(text),
  [EXPORTS.summary]: (text) => /^## flushcheck\s+flushcheck\b/.test(text),
  [EXPORTS.junit]: (text) => /^<\?xml .*\s+<testsuites name="flushcheck"/.test(text),
  [EXPORTS.cells]: (text) => text.startsWith(CSV_HEAD),
  [EXPORTS.findings]: (text) => text.startsWith(CSV_HEAD),
};

function isOurs(folder: string, name: string): boolean {
  const path = join(folder, name);
  try {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats) return true;
    const hasSign = SIGNS[name];
    if (hasSign) return stats.isFile() && hasSign(readFileSync(path, 'utf8'));
    return stats.isDirectory() && (existsSync(join(path, MARKER)) || readdirSync(path).length === 0);
  } catch (error) {
    throw new InputError(
      `--out: cannot write the report into ${JSON.stringify(folder)}: ${(error as Error).message}`,
    );
  }
}

/** Throws an `InputError` if a report would replace a file or a folder that no report wrote. */
export function checkReportFolder(folder: string): void {
  for (const name of [...Object.keys(SIGNS), SITE]) {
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
