/** One defect: its code in the ORM's own language, what happens, and the findings that have this cause. */
import type { Defect } from '../../defects/defects.js';
import type { Column } from '../../digest/cells.js';
import type { Digest } from '../../digest/digest.js';
import { headlineOf } from '../../digest/explain.js';
import { defectMark } from '../../digest/marks.js';
import { placesOf } from '../../text/defect.js';
import { spaced } from '../../text/wording.js';
import { type Content, html, list } from '../html.js';
import type { Page } from '../page.js';
import { columnsOf } from '../parts/defect-list.js';
import type { Downloads } from '../parts/downloads.js';
import { findingEvidence } from '../parts/evidence.js';
import { markHtml } from '../parts/mark.js';
import { listingHtml, scenarioHtml } from '../parts/scenario.js';
import { cellPath, defectPath, findingPath, ormPath, rootFrom } from '../paths.js';

function membersHtml(defect: Defect, column: Column, { defectOf }: Digest, root: string): Content {
  const listings = column.listings
    .filter(({ finding }) => defectOf.get(finding) === defect)
    .map(
      (listing) =>
        html`<a href="${root}${findingPath(listing)}">${headlineOf(listing.finding)}</a> ${markHtml(listing.mark)}`,
    );
  const cells = column.entries
    .filter(({ finding }) => finding && defectOf.get(finding) === defect)
    .map(
      (entry) =>
        html`<a href="${root}${cellPath(entry)}">${entry.row.behaviour.title} (${spaced(entry.row.name)})</a> ${markHtml(entry.mark)}`,
    );
  return html`<h3>${column.title}</h3>${list([...listings, ...cells])}`;
}

export function defectPage(defect: Defect, digest: Digest, downloads: Downloads): Page | undefined {
  const { id, title, topic, example } = defect;
  const { finding, target: result } = example;
  const columns = columnsOf(defect, digest.columns);
  const column = columns.find(({ parts }) => parts.some((part) => part.result === result));
  const orm = digest.orms.find(({ name }) => name === defect.orm);
  if (!column || !orm) return undefined;
  const path = defectPath(defect);
  const root = rootFrom(path);
  const scenarioFile = downloads.scenario(finding.scenario, id);
  const program = finding.listing
    ? listingHtml(finding.listing, finding.scenario, scenarioFile)
    : scenarioHtml(finding.scenario, scenarioFile, { shownAt: finding.step });
  const body = html`<p class="crumbs"><a href="${root}${ormPath(orm.slug)}">${orm.title}</a> / ${topic} / <code>${id}</code></p>
    <h1>${title}</h1>
    <p class="lead">${placesOf(defect)} ${markHtml(defectMark(defect))}</p>
    <div class="split even">
      ${program}
      <div class="evidence">
        <h2>What happens</h2>
        ${findingEvidence(finding, { column, result, scenarioFile, downloads, hasStepNumbers: !finding.listing })}
        <h2 id="findings">Findings with this cause</h2>
        ${columns.map((own) => membersHtml(defect, own, digest, root))}
      </div>
    </div>`;
  return { path, title: `${orm.title}: ${title}`, body };
}
