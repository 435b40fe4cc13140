import { joined } from '../../../base/text.js';
import type { Defect } from '../../defects/defects.js';
import type { Listing } from '../../digest/cells.js';
import { headlineOf, ownName } from '../../digest/explain.js';
import { properName } from '../../text/names.js';
import { counted } from '../../text/wording.js';
import { html } from '../html.js';
import type { Page } from '../page.js';
import type { Downloads } from '../parts/downloads.js';
import { findingEvidence } from '../parts/evidence.js';
import { markHtml } from '../parts/mark.js';
import { scenarioHtml } from '../parts/scenario.js';
import { defectPath, findingPath, ormPath, rootFrom } from '../paths.js';

function originOf({ finding, result }: Listing): string {
  if (result.replays) return `replayed from ${finding.file}`;
  const shrunk = finding.case !== undefined && `shrunk from case ${finding.case}`;
  return joined([`seen in ${counted(finding.cases, 'case')}`, shrunk], ', ');
}

export function findingPage(
  listing: Listing,
  ormSlug: string,
  defect: Defect | undefined,
  downloads: Downloads,
): Page {
  const { column, result, finding, mark, isNew } = listing;
  const path = findingPath(listing);
  const root = rootFrom(path);
  const headline = headlineOf(finding);
  const scenarioFile = downloads.scenario(finding.scenario, finding.id);
  const body = html`<p class="crumbs"><a href="${root}${ormPath(ormSlug)}">${properName(column.orm.name)}</a> / <code>${finding.id}</code></p>
    <h1>${headline}</h1>
    <p class="lead">${column.title} ${markHtml(mark)}</p>
    ${defect && html`<p>Its defect, in the simplest form: <a href="${root}${defectPath(defect)}">${defect.title}</a></p>`}
    <p class="links">
      ${ownName(finding) && html`<span>${ownName(finding)}</span>`}
      <span>${originOf(listing)}</span>
      ${isNew && html`<span class="was">not in the previous results</span>`}
      <a href="${root}${path}">Permanent link</a>
    </p>
    <div class="split">
      ${scenarioHtml(finding.scenario, scenarioFile, { shownAt: finding.step })}
      <div class="evidence"><h2>What happens</h2>${findingEvidence(finding, { column, result, scenarioFile, downloads })}</div>
    </div>`;
  return { path, title: `${column.releaseTitle}: ${headline}`, body };
}
