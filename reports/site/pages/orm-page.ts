/** All that the results say of one ORM, in any release and on any database. */

import { groupBy } from '../../../base/collections.js';
import { joined } from '../../../base/text.js';
import type { Column } from '../../digest/cells.js';
import { casesOf, findingsText } from '../../digest/counts.js';
import type { Digest } from '../../digest/digest.js';
import { gapsOf } from '../../digest/gaps.js';
import { proofOf } from '../../digest/marks.js';
import { programLines } from '../../text/scenario.js';
import { counted } from '../../text/wording.js';
import { type Content, html, list, table } from '../html.js';
import type { Page } from '../page.js';
import { NOTHING_MATCHES } from '../parts/filter-form.js';
import { findingFilters, findingList } from '../parts/finding-list.js';
import { LOSS, markHtml } from '../parts/mark.js';
import { replaysHtml } from '../parts/replays.js';
import { badgePath, cellPath, ormPath, rootFrom } from '../paths.js';

function namedHtml(columns: Column[], root: string): Content {
  const notable = columns.flatMap(({ entries }) =>
    entries.filter(({ finding, mark }) => finding || mark.losesData),
  );
  const items = [...groupBy(notable, ({ row }) => row)].map(([row, entries]) => {
    const lines = entries.map(
      (entry) => html`<a href="${root}${cellPath(entry)}">${entry.column.name}</a> ${markHtml(entry.mark)}
        <span class="quiet">${joined([entry.cell.answer, entry.finding && proofOf(entry.finding)], ' · ')}</span>`,
    );
    return html`<li><h3>${row.behaviour.title}</h3><code class="quiet">${row.name}</code>${list(lines)}</li>`;
  });
  return (
    items.length > 0 &&
    html`<h2 id="behaviours">Named behaviours with a finding or lost data</h2><ul class="findings">${items}</ul>`
  );
}

function questionsHtml({ name, parts }: Column): Content {
  const rows = parts
    .flatMap(({ result }) => result.answers)
    .map(({ text, answer, losesData, dependsOn, messages, scenario, cases }) => [
      text,
      html`${answer.replaceAll('-', ' ')} ${losesData && LOSS} ${dependsOn && `(depends on ${dependsOn.replaceAll('-', ' ')})`}
        ${messages.length > 0 && html`<details class="file"><summary>Messages</summary><pre>${messages.join('\n')}</pre></details>`}
        ${scenario && html`<details class="file"><summary>A case</summary><pre>${programLines(scenario).join('\n')}</pre></details>`}`,
      cases,
    ]);
  return (
    rows.length > 0 &&
    html`<details class="help"><summary>${name}</summary>${table(['Situation', 'Answer', 'Cases'], rows)}</details>`
  );
}

function unjudgedHtml({ name, parts }: Column): Content {
  const items = parts.flatMap(({ result: { errors, unsupported } }) => [
    ...errors.map(({ message, cases }) => `Error in ${counted(cases, 'case')}: ${message}`),
    ...unsupported.map(({ reason, cases }) => `Unsupported in ${counted(cases, 'case')}: ${reason}`),
  ]);
  return items.length > 0 && html`<details class="help"><summary>${name}</summary>${list(items)}</details>`;
}

export function ormPage({ name, slug, columns }: Digest['orms'][number], hasPrevious: boolean): Page {
  const path = ormPath(slug);
  const root = rootFrom(path);
  const targets = columns.map((column) => [
    column.name,
    casesOf(column).toLocaleString('en'),
    html`${findingsText(column)}${list(gapsOf(column))}`,
    html`<a href="${root}${badgePath(column.slug)}">JSON</a>`,
  ]);
  const questions = columns.map(questionsHtml).filter(Boolean);
  const unjudged = columns.map(unjudgedHtml).filter(Boolean);
  const body = html`<div class="prose">
    <h1>${name}</h1>
    ${table(['Target', 'Cases', 'Distinct findings', 'Badge'], targets)}
    <h2 id="findings">Generated and replayed findings</h2>
    ${findingFilters(columns, hasPrevious)}
    ${findingList(columns, root) || html`<p>There are none in these results.</p>`}
    ${NOTHING_MATCHES}
    ${namedHtml(columns, root)}
    ${replaysHtml(columns, root)}
    ${questions.length > 0 && html`<h2 id="questions">Where no rule decides</h2><p>These answers are no findings.</p>${questions}`}
    ${unjudged.length > 0 && html`<h2 id="unjudged">Cases that were not judged</h2>${unjudged}`}
  </div>`;
  return { path, title: name, body };
}
