import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../scenario/input-error.js';
import { digestOf } from './digest/digest.js';
import { badgeFiles } from './formats/badges.js';
import { cellsCsv, findingsCsv } from './formats/csv.js';
import { junitXml } from './formats/junit.js';
import { summaryMarkdown } from './formats/summary-markdown.js';
import { tableMarkdown } from './formats/table-markdown.js';
import { emptySite } from './report-folder.js';
import type { Results } from './results.js';
import { EXPORTS, INDEX } from './site/paths.js';
import { indexPage, siteFiles } from './site/site.js';
import { writeAtomically } from './write-results.js';

/**
 * Writes the site, Markdown, JUnit XML, CSV and badges, and returns the path of `index.html`.
 * Throws an `InputError` if the folder cannot take them.
 */
export function writeReport(results: Results[], folder: string, previous?: Results): string {
  const digest = digestOf(results, previous);
  try {
    emptySite(folder);
    for (const files of [siteFiles(digest), badgeFiles(digest)]) {
      for (const { path, content } of files) {
        mkdirSync(dirname(join(folder, path)), { recursive: true });
        writeFileSync(join(folder, path), content);
      }
    }
    writeAtomically(join(folder, EXPORTS.table), tableMarkdown(digest));
    writeAtomically(join(folder, EXPORTS.summary), summaryMarkdown(digest));
    writeAtomically(join(folder, EXPORTS.junit), junitXml(digest));
    writeAtomically(join(folder, EXPORTS.cells), cellsCsv(digest));
    writeAtomically(join(folder, EXPORTS.findings), findingsCsv(digest));
    writeAtomically(join(folder, INDEX), indexPage(digest));
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new InputError(`--out: cannot write the report into ${JSON.stringify(folder)}: ${message}`);
  }
  return join(folder, INDEX);
}
