/** What `compare` found: for each comparison, the totals and then each change with both outcomes. */
import type { Change, Comparison, Comparisons } from '../../compare/format.js';
import { gapsIn } from '../../compare/merge.js';
import {
  compareArguments,
  comparisonName,
  remarksOn,
  sideBySide,
  sideNames,
  standingOf,
  totalsText,
} from '../../compare/sides.js';
import { Slugs } from '../../digest/slugs.js';
import { printable, writesIn } from '../../text/finding.js';
import { counted } from '../../text/wording.js';
import { type Content, type Html, html, list, table } from '../html.js';
import type { Page } from '../page.js';
import type { Downloads } from '../parts/downloads.js';
import { LOSS } from '../parts/mark.js';
import { scenarioHtml } from '../parts/scenario.js';

const KINDS: Record<Change['kind'], string> = {
  regression: 'The newer side is worse: it breaks a rule that the older one keeps, or it loses data.',
  change: 'The sides differ, and the rules prefer neither.',
  fix: 'The newer side is better: a finding or a loss of data has gone.',
};

function kindHtml(change: Change): Html {
  return html`<span class="mark ${change.kind}">${standingOf(change)}</span>`;
}

function sideHtml(name: string, { verdict, basis, failure, sql }: Change['old']): Html {
  const writes = writesIn(sql);
  return html`<h3>${name}</h3>
    ${basis && html`<p class="quiet">${verdict === 'unspecified' ? 'No rule decides' : 'It breaks this rule'}: ${basis}</p>`}
    ${failure && html`<pre>${failure.message}</pre>`}
    ${writes.length > 0 ? html`<pre>${writes.join('\n')}</pre>` : html`<p>No insert, update or delete was logged.</p>`}`;
}

function testHtml({ confirmation, reproduction }: Change, slug: string, downloads: Downloads): Content {
  if (!confirmation) return undefined;
  const { status, database, detail = "each side's exported test ends as that side did" } = confirmation;
  const project = reproduction && downloads.project(reproduction.files, slug, 'repro');
  return html`<p class="proof"><strong>${status === 'confirmed' ? 'Confirmed' : 'Unconfirmed'}</strong> on ${database}: ${detail}.
    ${project?.link('Download the standalone project')}</p>`;
}

function changeHtml(change: Change, comparison: Comparison, slug: string, downloads: Downloads): Html {
  const [old, now] = sideNames(comparison);
  const file = downloads.scenario(change.scenario, slug);
  const mark = change.kind === 'fix' ? '' : 'wrong';
  const rows = sideBySide(change).map((line) => [
    line.label,
    line.old,
    line.old === line.new ? line.new : html`<strong class="${mark}">! ${line.new}</strong>`,
  ]);
  return html`<details class="cell" id="${slug}">
    <summary>${kindHtml(change)}${change.kind === 'regression' && change.new.losesData && LOSS}<span>${change.title}</span></summary>
    <div class="split">
      ${scenarioHtml(change.scenario, file, { shownAt: change.step, id: `${slug}-scenario` })}
      <div class="evidence">
        <div class="rows">${table(['', old, now], rows)}</div>
        ${sideHtml(old, change.old)}${sideHtml(now, change.new)}
        ${testHtml(change, slug, downloads)}
        <h3>Play it again</h3>
        <pre>flushcheck ${printable(compareArguments(file.name, comparison))}</pre>
        <p class="quiet"><code>${change.id}</code>, seen in ${counted(change.cases, 'case')}</p>
      </div>
    </div>
  </details>`;
}

export function changesPage(documents: Comparisons[], path: string, downloads: Downloads): Page {
  const slugs = new Slugs();
  const section = (comparison: Comparison): Html =>
    html`<h2>${comparisonName(comparison)}</h2>
      <p class="lead">${comparison.cases > 0 ? totalsText(comparison) : 'not compared'}</p>
      ${comparison.changes.map((change) => changeHtml(change, comparison, slugs.take(change.id), downloads))}
      <div class="quiet">${list(remarksOn(comparison))}</div>`;
  const legend = Object.entries(KINDS).map(
    ([kind, meaning]) => html`<dt><span class="mark ${kind}">${kind}</span></dt><dd>${meaning}</dd>`,
  );
  const body = html`<h1>What changes</h1>
    <p>The same programs were played on both sides. These are the differences that a program could observe.</p>
    ${documents.flatMap(gapsIn).map((gap) => html`<p class="notice">These results are incomplete: ${gap}.</p>`)}
    ${documents.flatMap(({ comparisons }) => comparisons).map(section)}
    <h2>The three kinds</h2>
    <dl class="legend">${legend}</dl>`;
  return { path, title: 'What changes', body };
}
