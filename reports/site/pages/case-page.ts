/** One row of the table: its scenario, and what lies behind each of its cells. */

import { groupBy } from '../../../base/collections.js';
import type { CellEntry, Row } from '../../digest/cells.js';
import type { Digest } from '../../digest/digest.js';
import { changeText } from '../../digest/previous.js';
import { shortOf } from '../../digest/table.js';
import { properName } from '../../text/names.js';
import { spaced } from '../../text/wording.js';
import { type Html, html } from '../html.js';
import type { Page } from '../page.js';
import type { Download, Downloads } from '../parts/downloads.js';
import { cellEvidence } from '../parts/evidence.js';
import { markHtml } from '../parts/mark.js';
import { scenarioHtml } from '../parts/scenario.js';
import { casePath, defectPath, INDEX, rootFrom } from '../paths.js';

function cellSection(
  entry: CellEntry,
  scenarioFile: Download,
  downloads: Downloads,
  { defectOf }: Digest,
): Html {
  const { row, column, result, cell, mark, finding, was } = entry;
  const root = rootFrom(casePath(row));
  const defect = finding && defectOf.get(finding);
  const inTable = `${root}${INDEX}?${new URLSearchParams({ db: column.database.name })}#${row.slug}`;
  return html`<details class="cell" id="${column.slug}">
    <summary><b>${column.releaseTitle}</b> <span class="answer">${shortOf(entry)}</span> <span>${markHtml(mark)}</span></summary>
    <div>
      <p class="links">
        <span>${column.title}</span>
        ${finding && html`<code>${finding.id}</code>`}
        <a href="#${column.slug}">Permanent link</a>
        <a href="${inTable}">In the table</a>
        <a class="narrow" href="#_scenario">The scenario</a>
      </p>
      ${cell.short && html`<p>Row by row: ${cell.answer}.</p>`}
      ${defect && html`<p>The defect, with its code: <a href="${root}${defectPath(defect)}">${defect.title}</a></p>`}
      ${was && html`<p class="was">Compared with ${column.earlier?.name}, ${changeText(entry)}</p>`}
      ${cellEvidence(entry, { column, result, scenarioFile, downloads })}
    </div>
  </details>`;
}

export function casePage(row: Row, digest: Digest, downloads: Downloads): Page {
  const { behaviour, scenario } = row;
  const path = casePath(row);
  const file = downloads.scenario(scenario, row.slug);
  const databases = [...groupBy(row.entries.values(), ({ column }) => column.database.name)].map(
    ([name, entries]) =>
      html`<h2>On ${properName(name)}</h2>${entries.map((entry) => cellSection(entry, file, downloads, digest))}`,
  );
  const heading = `${behaviour.title} (${spaced(row.name)})`;
  const body = html`<p class="crumbs"><a href="${rootFrom(path)}${INDEX}#${row.slug}">Behaviours</a> / ${behaviour.topic}</p>
    <h1>${behaviour.title}</h1>
    <p class="lead">Variant: ${spaced(row.name)}</p>
    <div class="split">${scenarioHtml(scenario, file, { heading })}<div>${databases}</div></div>`;
  return { path, title: heading, body };
}
