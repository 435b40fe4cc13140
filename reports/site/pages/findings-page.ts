/** The defects of all ORMs. A report with no table opens on it. */
import { casesOf, findingsText } from '../../digest/counts.js';
import type { Digest } from '../../digest/digest.js';
import { html, table } from '../html.js';
import type { Page } from '../page.js';
import { defectFilters, defectItem } from '../parts/defect-list.js';
import { NOTHING_MATCHES } from '../parts/filter-form.js';
import { legend } from '../parts/mark.js';
import { overviewHtml } from '../parts/overview.js';
import { replaysHtml } from '../parts/replays.js';
import { ormPath, rootFrom } from '../paths.js';

export function findingsPage(digest: Digest, path: string): Page {
  const { orms, columns, rows, defects } = digest;
  const root = rootFrom(path);
  const targets = orms.flatMap(({ slug, columns: own }) =>
    own.map((column) => [
      html`<a href="${root}${ormPath(slug)}">${column.title}</a>`,
      casesOf(column).toLocaleString('en'),
      findingsText(column),
    ]),
  );
  const section = (heading: string, isDocumented: boolean) => {
    const items = defects
      .filter((defect) => defect.isDocumented === isDocumented)
      .map((defect) => defectItem(defect, columns, root));
    return (
      items.length > 0 &&
      html`<section data-group><h2>${heading}</h2><ul class="findings">${items}</ul></section>`
    );
  };
  const filters = defectFilters(digest);
  const body = html`<div class="prose">
    <h1>Defects</h1>
    <p class="lead">Where an ORM stored something other than the rules permit, or failed a legal flush. Failures with one
      cause are one defect.</p>
    ${rows.length === 0 && overviewHtml(digest, root)}
    <details class="help"><summary>What the verdicts mean</summary>${legend()}</details>
    <details class="help"${!filters && html` open`}><summary>The targets</summary>
      ${table(['Target', 'Cases', 'Distinct findings'], targets)}</details>
    ${filters || html`<p>These results hold no defect.</p>`}
    ${section('The gravest first', false)}
    ${section('Limits that the manuals document', true)}
    ${NOTHING_MATCHES}
    ${replaysHtml(columns, root)}
  </div>`;
  return { path, title: 'Defects', body };
}
