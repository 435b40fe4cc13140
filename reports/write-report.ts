import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../input/input-error.js';
import type { Comparisons } from './compare/format.js';
import { type Digest, digestOf } from './digest/digest.js';
import { badgeFiles } from './formats/badges.js';
import { cellsCsv, findingsCsv } from './formats/csv.js';
import { junitXml } from './formats/junit.js';
import { summaryMarkdown } from './formats/summary-markdown.js';
import { tableMarkdown } from './formats/table-markdown.js';
import { emptySite } from './report-folder.js';
import type { Results } from './results/format.js';
import { writeAtomically } from './results/write.js';
import { EXPORTS, INDEX } from './site/paths.js';
import { siteFiles } from './site/site.js';

/** Comparisons alone have only a summary, and the other files of an earlier report must not stay beside it. */
function exportsOf(digest: Digest, comparisons: Comparisons[]): Record<string, string | undefined> {
  const ofRuns = (render: (digest: Digest) => string): string | undefined =>
    digest.runs.length > 0 ? render(digest) : undefined;
  return {
    [EXPORTS.table]: ofRuns(tableMarkdown),
    [EXPORTS.summary]: summaryMarkdown(digest, comparisons),
    [EXPORTS.junit]: ofRuns(junitXml),
    [EXPORTS.cells]: ofRuns(cellsCsv),
    [EXPORTS.findings]: ofRuns(findingsCsv),
  };
}

/**
 * Writes the site, Markdown, JUnit XML, CSV and badges, and returns the path of `index.html`.
 * Throws an `InputError` if the folder cannot take them.
 */
export function writeReport(
  results: Results[],
  folder: string,
  previous?: Results,
  comparisons: Comparisons[] = [],
): string {
  const digest = digestOf(results, previous);
  try {
    emptySite(folder);
    for (const [name, text] of Object.entries(exportsOf(digest, comparisons))) {
      if (text === undefined) rmSync(join(folder, name), { force: true });
      else writeAtomically(join(folder, name), text);
    }
    for (const files of [badgeFiles(digest), siteFiles(digest, comparisons)]) {
      for (const { path, content } of files) {
        mkdirSync(dirname(join(folder, path)), { recursive: true });
        if (path === INDEX) writeAtomically(join(folder, path), String(content));
        else writeFileSync(join(folder, path), content);
      }
    }
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new InputError(`--out: cannot write the report into ${JSON.stringify(folder)}: ${message}`);
  }
  return join(folder, INDEX);
}
