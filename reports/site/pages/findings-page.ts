/** The findings of all ORMs. A report with no table opens on it. */
import { casesOf, findingsText } from '../../digest/counts.js';
import type { Digest } from '../../digest/digest.js';
import { html, table } from '../html.js';
import type { Page } from '../page.js';
import { NOTHING_MATCHES } from '../parts/filter-form.js';
import { findingFilters, findingList } from '../parts/finding-list.js';
import { legend } from '../parts/mark.js';
import { replaysHtml } from '../parts/replays.js';
import { INDEX, ormPath, rootFrom } from '../paths.js';

export function findingsPage({ orms, columns, rows, previous }: Digest, path: string): Page {
  const root = rootFrom(path);
  const targets = orms.flatMap(({ slug, columns: own }) =>
    own.map((column) => [
      html`<a href="${root}${ormPath(slug)}">${column.name}</a>`,
      casesOf(column).toLocaleString('en'),
      findingsText(column),
    ]),
  );
  const sections = orms.map(({ name, slug, columns: own }) => {
    const list = findingList(own, root);
    return (
      list &&
      html`<section data-group><h2><a href="${root}${ormPath(slug)}">${name}</a></h2>${list}</section>`
    );
  });
  const filters = findingFilters(columns, !!previous);
  const inTable = html`Those of the named behaviours are <a href="${root}${INDEX}?show=finding">in the table</a>.`;
  const body = html`<div class="prose">
    <h1>Findings</h1>
    <p class="lead">Scenarios in which an ORM stored something other than the rules permit, or failed a legal flush.
      ${rows.length > 0 && inTable}</p>
    <details class="help"><summary>What the verdicts mean</summary>${legend()}</details>
    <details class="help"${(!filters || targets.length <= 4) && html` open`}><summary>The targets</summary>
      ${table(['Target', 'Cases', 'Distinct findings'], targets)}</details>
    ${filters || html`<p>These results hold no finding${rows.length > 0 && ' outside the table'}.</p>`}
    ${sections}
    ${NOTHING_MATCHES}
    ${replaysHtml(columns, root)}
  </div>`;
  return { path, title: 'Findings', body };
}
