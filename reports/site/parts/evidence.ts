/** What lies behind a cell or a finding. */

import { isDeepStrictEqual } from 'node:util';
import { ABOUT_OBJECTS } from '../../../oracle/rules.js';
import type { CellEntry } from '../../digest/cells.js';
import { momentOf, observationText, reasonLines } from '../../digest/explain.js';
import { findingMark, LOSS_MEANING, type Mark, MEANINGS } from '../../digest/marks.js';
import type { Finding } from '../../results/format.js';
import { writesIn } from '../../text/finding.js';
import { manualNotes, withoutRows } from '../../text/manual.js';
import { writeLines } from '../../text/rows.js';
import { type Content, type Html, html, list, webLink } from '../html.js';
import { reproductionHtml, type Setting } from './reproduction.js';
import { statesHtml } from './states.js';

function meaning({ label, losesData }: Mark): Html {
  return html`<p>${MEANINGS[label]} ${losesData && html`<strong>${LOSS_MEANING}</strong>`}</p>`;
}

function proof({ flaky, confirmation, baseline }: Finding): Html {
  const say = (lead: string, rest: string): Html =>
    html`<p class="proof"><strong>${lead}.</strong> ${rest} ${baseline && `The baseline calls it ${baseline}.`}</p>`;
  if (flaky) return say('Flaky', 'It showed once, and not when it was played again.');
  if (!confirmation)
    return say('No standalone test was run', 'A run with --confirm checks each finding without the suite.');
  const { status, database, detail = 'the test does not show it' } = confirmation;
  if (status === 'confirmed')
    return say('Confirmed', `Its exported test fails in the same way, on ${database}.`);
  return say('Unconfirmed', `Its exported test was run on ${database}: ${detail}.`);
}

function sqlHtml(sql: string[], scope: string): Html {
  const writes = writesIn(sql);
  const log = html`<details class="file"><summary>All that the ORM logged ${scope}</summary><pre>${sql.join('\n')}</pre></details>`;
  return html`<h3>SQL</h3>
    ${writes.length > 0 ? html`<pre>${writes.join('\n')}</pre>` : html`<p>No insert, update or delete was logged.</p>`}
    ${writes.length < sql.length && log}`;
}

function ruleHtml(rule: string, statement: string, basis: Content): Html {
  return html`<h3>Rule</h3><p><code>${rule}</code>: ${statement}</p><p class="quiet">${basis}</p>`;
}

function citation(source: Finding['source']): Content {
  if (source.basis === 'invariant') return 'This is an invariant: every persistence layer owes it.';
  return html`Source: ${webLink(source.title, source.url)}`;
}

function workaroundsHtml({ workarounds }: Finding, { column, downloads }: Setting): Html {
  const items = (workarounds ?? []).map(({ text, remedy, scenario }) => {
    const file = downloads.scenario(scenario, remedy, column.slug);
    return html`${text} (${file.link('scenario')})`;
  });
  const none = workarounds ? 'None of the remedies that were tried helps.' : 'No remedy was tried.';
  return html`<h3>Tested workarounds</h3>${list(items) || html`<p>${none}</p>`}`;
}

/** A cell has the log of the whole case, and a finding that of its last flush. */
export function findingEvidence(finding: Finding, setting: Setting, wholeLog?: string[]): Html {
  const { scenario, expected, actual, failure, order, seen } = finding;
  const otherwise =
    seen || ABOUT_OBJECTS.includes(finding.rule)
      ? 'The fault is in the objects, not in the tables.'
      : withoutRows(finding);
  const { hasStepNumbers = true } = setting;
  const reasons = list(
    hasStepNumbers ? reasonLines(finding) : [...new Set(finding.reasons.map(({ text }) => text))],
  );
  const moment = hasStepNumbers || finding.step >= scenario.steps.length ? ` at ${momentOf(finding)}` : '';
  const frames = (failure?.stack ?? []).map((frame) => `\n    at ${frame}`);
  const writes = order?.length ? writeLines(scenario.mapping, order) : undefined;
  return html`${meaning(findingMark(finding))}
    ${proof(finding)}
    ${failure && html`<p>It fails${moment}:</p><pre>${failure.message}${frames}</pre>`}
    ${!failure && moment && html`<p>It goes wrong${moment}.</p>`}
    ${seen && html`<p><strong>${observationText(finding)}</strong></p>`}
    ${statesHtml(scenario, expected ?? otherwise, actual)}
    ${!seen && reasons && html`<h3>Why that is expected</h3>${reasons}`}
    ${writes && html`<h3>An order of writes that works</h3><pre>${writes.join('\n')}</pre>`}
    ${wholeLog ? sqlHtml(wholeLog, 'in this case') : sqlHtml(finding.sql, 'for this flush')}
    ${ruleHtml(finding.rule, finding.statement, citation(finding.source))}
    ${manualNotes(finding).map(({ text, source }) => html`<p><strong>${text}</strong> ${webLink(source.title, source.url)}</p>`)}
    ${workaroundsHtml(finding, setting)}
    ${reproductionHtml(finding, setting)}`;
}

function cellRule({ row, cell, result }: CellEntry): Html {
  if (cell.verdict === 'unspecified')
    return html`<h3>Open question</h3><p>${cell.question}</p><p class="quiet">Recorded as <code>${cell.detail}</code></p>`;
  const { rule, statement } = row.behaviour;
  const { sources } = result;
  const source = sources && Object.hasOwn(sources, rule) ? sources[rule] : undefined;
  const unbound =
    sources && 'No source binds this ORM to that. The case was judged by the rules that do bind it.';
  return ruleHtml(rule, statement, source ? citation(source) : unbound);
}

export function cellEvidence(entry: CellEntry, setting: Setting): Html {
  const { row, cell, finding, mark } = entry;
  // In older results a cell's finding is not shrunk.
  if (
    finding &&
    isDeepStrictEqual(finding.scenario.steps, row.scenario.steps) &&
    isDeepStrictEqual(finding.actual, cell.actual)
  )
    return findingEvidence(finding, setting, cell.sql);
  const isJudged = cell.verdict !== 'unsupported' && cell.verdict !== 'error';
  const { actual, sql, message } = cell;
  const open = finding ? 'The rows are not what is judged here.' : 'No one outcome is required.';
  const expected =
    cell.expected ??
    ((cell.verdict === 'conforms' && actual) || (finding && !finding.seen ? withoutRows(finding) : open));
  return html`${meaning(mark)}
    ${finding && proof(finding)}
    ${!isJudged && html`<p><strong>Reason:</strong> ${cell.detail}</p>`}
    ${message && html`<p>A step fails:</p><pre>${message}</pre>`}
    ${actual && statesHtml(row.scenario, expected, actual)}
    ${sql && sqlHtml(sql, 'in this case')}
    ${finding ? ruleHtml(finding.rule, finding.statement, citation(finding.source)) : isJudged && cellRule(entry)}
    ${cell.verdict !== 'unsupported' && reproductionHtml(undefined, setting)}`;
}
