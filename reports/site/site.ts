/** The files of the site. They are made one at a time, so that no more than a page is in memory. */
import type { Digest } from '../digest/digest.js';
import { assetFiles } from './assets.js';
import { frameOf, type Page, pageHtml } from './page.js';
import { casePage } from './pages/case-page.js';
import { findingPage } from './pages/finding-page.js';
import { findingsPage } from './pages/findings-page.js';
import { methodPage } from './pages/method-page.js';
import { ormPage } from './pages/orm-page.js';
import { tablePage } from './pages/table-page.js';
import { Downloads } from './parts/downloads.js';
import { casePath, FINDINGS, findingPath, INDEX, type ReportFile } from './paths.js';

export function indexPage(digest: Digest): string {
  return pageHtml(digest.rows.length > 0 ? tablePage(digest) : findingsPage(digest, INDEX), frameOf(digest));
}

/** All but the index. */
export function* siteFiles(digest: Digest): Generator<ReportFile> {
  const frame = frameOf(digest);
  const file = (page: Page): ReportFile => ({ path: page.path, content: pageHtml(page, frame) });
  yield* assetFiles();
  yield file(methodPage(digest));
  yield file(findingsPage(digest, FINDINGS));
  for (const row of digest.rows) {
    const downloads = new Downloads(casePath(row));
    yield file(casePage(row, downloads));
    yield* downloads.files;
  }
  for (const orm of digest.orms) {
    yield file(ormPage(orm, !!digest.previous));
    for (const listing of orm.columns.flatMap(({ listings }) => listings)) {
      const downloads = new Downloads(findingPath(listing));
      yield file(findingPage(listing, orm.slug, downloads));
      yield* downloads.files;
    }
  }
}
