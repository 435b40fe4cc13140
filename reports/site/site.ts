/** The files of the site. They are made one at a time, so that no more than a page is in memory. */

import type { Comparisons } from '../compare/format.js';
import type { Digest } from '../digest/digest.js';
import { assetFiles } from './assets.js';
import { frameOf, type Page, pageHtml } from './page.js';
import { casePage } from './pages/case-page.js';
import { changesPage } from './pages/changes-page.js';
import { defectPage } from './pages/defect-page.js';
import { findingPage } from './pages/finding-page.js';
import { findingsPage } from './pages/findings-page.js';
import { methodPage } from './pages/method-page.js';
import { ormPage } from './pages/orm-page.js';
import { tablePage } from './pages/table-page.js';
import { Downloads } from './parts/downloads.js';
import { CHANGES, casePath, defectPath, FINDINGS, findingPath, INDEX, type ReportFile } from './paths.js';

/** The index comes last, so that a report that is cut short has none. */
export function* siteFiles(digest: Digest, comparisons: Comparisons[]): Generator<ReportFile> {
  const frame = frameOf(digest, comparisons);
  const file = (page: Page): ReportFile => ({ path: page.path, content: pageHtml(page, frame) });
  yield* assetFiles();
  if (comparisons.length > 0) {
    const downloads = new Downloads(CHANGES, digest.runs.length > 0 ? CHANGES : INDEX);
    const page = changesPage(comparisons, downloads.page, downloads);
    yield* downloads.files;
    yield file(page);
  }
  if (digest.runs.length === 0) return;
  yield file(methodPage(digest));
  yield file(findingsPage(digest, FINDINGS));
  for (const row of digest.rows) {
    const downloads = new Downloads(casePath(row));
    yield file(casePage(row, digest, downloads));
    yield* downloads.files;
  }
  for (const defect of digest.defects) {
    const downloads = new Downloads(defectPath(defect));
    const page = defectPage(defect, digest, downloads);
    if (page) yield* [file(page), ...downloads.files];
  }
  for (const orm of digest.orms) {
    yield file(ormPage(orm, digest));
    for (const listing of orm.columns.flatMap(({ listings }) => listings)) {
      const downloads = new Downloads(findingPath(listing));
      yield file(findingPage(listing, orm.slug, digest.defectOf.get(listing.finding), downloads));
      yield* downloads.files;
    }
  }
  yield file(digest.rows.length > 0 ? tablePage(digest) : findingsPage(digest, INDEX));
}
