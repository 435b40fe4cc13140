/** All that the results say of one ORM, in any release and on any database. */

import { joined } from '../../../base/text.js';
import type { CellEntry, Column } from '../../digest/cells.js';
import { casesOf, findingsText } from '../../digest/counts.js';
import type { Digest } from '../../digest/digest.js';
import { gapsOf } from '../../digest/gaps.js';
import { accuses } from '../../digest/marks.js';
import { countsOf, overviewOf } from '../../digest/overview.js';
import { shortOf } from '../../digest/table.js';
import { programLines } from '../../text/scenario.js';
import { counted, spaced } from '../../text/wording.js';
import { type Content, html, list, table } from '../html.js';
import type { Page } from '../page.js';
import { defectItem } from '../parts/defect-list.js';
import { LOSS, markHtml } from '../parts/mark.js';
import { tallyAnchor } from '../parts/overview.js';
import { replaysHtml } from '../parts/replays.js';
import { badgePath, cellPath, ormPath, rootFrom } from '../paths.js';

function cellItem(entry: CellEntry, root: string): Content {
  const { row, column, mark } = entry;
  return html`<li><h3><a href="${root}${cellPath(entry)}">${row.behaviour.title}</a></h3>
    <p>${markHtml(mark)} <span class="quiet">${joined([spaced(row.name), shortOf(entry), column.title], ' · ')}</span></p></li>`;
}

/** Each count of the overview leads to its list here. */
function topicsHtml(digest: Digest, orm: Digest['orms'][number], root: string): Content[] {
  return overviewOf(digest).flatMap(({ topic, tallies }) => {
    const tally = tallies[digest.orms.indexOf(orm)];
    return (tally ? countsOf(tally) : []).map(({ kind, text }) => {
      const items = tally?.[kind].map((item) =>
        'row' in item ? cellItem(item, root) : defectItem(item, orm.columns, root),
      );
      return html`<h2 id="${tallyAnchor(topic, kind)}">${topic}: ${text}</h2><ul class="findings">${items}</ul>`;
    });
  });
}

function questionsHtml({ title, parts }: Column): Content {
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
    html`<details class="help"><summary>${title}</summary>${table(['Situation', 'Answer', 'Cases'], rows)}</details>`
  );
}

function unjudgedHtml({ title, parts }: Column): Content {
  const items = parts.flatMap(({ result: { errors, unsupported } }) => [
    ...errors.map(({ message, cases }) => `Error in ${counted(cases, 'case')}: ${message}`),
    ...unsupported.map(({ reason, cases }) => `Unsupported in ${counted(cases, 'case')}: ${reason}`),
  ]);
  return items.length > 0 && html`<details class="help"><summary>${title}</summary>${list(items)}</details>`;
}

export function ormPage(orm: Digest['orms'][number], digest: Digest): Page {
  const { name, title, slug, columns } = orm;
  const path = ormPath(slug);
  const root = rootFrom(path);
  const targets = columns.map((column) => [
    column.title,
    casesOf(column).toLocaleString('en'),
    html`${findingsText(column)}${list(gapsOf(column))}`,
    html`<a href="${root}${badgePath(column.slug)}">JSON</a>`,
  ]);
  const doubtful = digest.defects
    .filter((defect) => defect.orm === name && !accuses(defect.standing))
    .map((defect) => defectItem(defect, columns, root));
  const questions = columns.map(questionsHtml).filter(Boolean);
  const unjudged = columns.map(unjudgedHtml).filter(Boolean);
  const body = html`<div class="prose">
    <h1>${title}</h1>
    ${table(['Target', 'Cases', 'Distinct findings', 'Badge'], targets)}
    <div id="findings">${topicsHtml(digest, orm, root)}</div>
    ${doubtful.length > 0 && html`<h2 id="doubtful">Not confirmed</h2><ul class="findings">${doubtful}</ul>`}
    ${replaysHtml(columns, root)}
    ${questions.length > 0 && html`<h2 id="questions">Where no rule decides</h2><p>These answers are no findings.</p>${questions}`}
    ${unjudged.length > 0 && html`<h2 id="unjudged">Cases that were not judged</h2>${unjudged}`}
  </div>`;
  return { path, title, body };
}
