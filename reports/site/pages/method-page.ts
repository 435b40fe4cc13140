/** How the results came about, and what they do not show. */

import { joined } from '../../../base/text.js';
import type { Column } from '../../digest/cells.js';
import { caseCounts } from '../../digest/counts.js';
import type { Digest } from '../../digest/digest.js';
import { allGaps } from '../../digest/gaps.js';
import { LABELS } from '../../digest/marks.js';
import { budgetText, provenanceOf } from '../../digest/provenance.js';
import { coverageText } from '../../results/combinations.js';
import type { Results } from '../../results/format.js';
import { properName } from '../../text/names.js';
import { type Content, html, list, table } from '../html.js';
import type { Page } from '../page.js';
import { legend } from '../parts/mark.js';
import { EXPORTS, METHOD, rootFrom } from '../paths.js';

const INTRODUCTION = html`<p class="lead">flushcheck plays scenarios on a real ORM and a real database. A scenario is a mapping, some
    stored rows and a few steps on the objects. After every commit and every failure it reads the tables through its own
    connection, and compares them with the outcomes that the rules permit.</p>
  <p>A rule is an invariant that every persistence layer owes, a section of Jakarta Persistence, or a sentence of the
    ORM's own manual. Rules differ between ORMs, so two can give different answers and both conform.</p>
  <p>Named behaviours are fixed scenarios, each played once. Other cases are generated from a seed, and their failures
    are shrunk. There is no score: the generated cases differ between targets, and one defect can fail many of them.</p>`;

const CONFIRMATION = html`<p>A finding can be exported as a standalone test that uses the ORM alone. It is <b>confirmed</b>
  if that test fails in the same way, and <b>unconfirmed</b> if it does not. Where no such test was run, it rests on
  the suite alone.</p>
  <p>Findings whose simplest forms have the same trigger and the same harm are one <b>defect</b>. The grouping errs towards
  splitting, so two defects may still have one cause.</p>`;

function runLine(run: Results, index: number): Content[] {
  const { date = 'not recorded', seed, suites, shards, partial, flushcheck } = run;
  const extent = [
    partial && 'interrupted',
    shards && `${shards.present.length} of ${shards.count} shards for every target`,
  ];
  return [
    index + 1,
    html`<time>${date}</time>`,
    seed ?? 'none: a replay',
    suites.join(', '),
    seed === null ? 'the given files' : budgetText(run),
    joined(extent, '; ') || 'whole',
    flushcheck,
  ];
}

function targetLine({ orm, variant, database }: Column): Content[] {
  const settings = Object.entries(orm.settings).map(([key, value]) => html`<code>${key}=${value}</code>`);
  return [
    joined([properName(orm.name), variant]),
    orm.version,
    joined([properName(database.name), database.version]),
    list(settings),
  ];
}

function countsHtml({ columns, runs }: Digest): Content {
  const numbers = new Map(runs.map((run, index) => [run, index + 1]));
  const lines = columns.flatMap(({ title: name, parts }) =>
    parts.map(({ run, result }) => ({
      name,
      run: numbers.get(run),
      counts: caseCounts(result),
      covered: result.combinations,
    })),
  );
  const labels = LABELS.filter((label) => lines.some(({ counts }) => counts[label] > 0));
  const hasCoverage = lines.some(({ covered }) => covered);
  const rows = lines.map(({ name, run, counts, covered }) => [
    name,
    run,
    ...labels.map((label) => counts[label]),
    ...(hasCoverage ? [covered && coverageText(covered)] : []),
  ]);
  return table(['Target', 'Run', ...labels, ...(hasCoverage ? ['Covered'] : [])], rows);
}

function previousHtml({ previous, columns }: Digest): Content {
  if (!previous) return undefined;
  const pairs = columns.map(({ title, earlier }) => [title, earlier?.title ?? 'nothing']);
  return html`<h2 id="previous">The previous results</h2>
    <p>${provenanceOf([previous])}</p>${table(['Target', 'Compared with'], pairs)}`;
}

export function methodPage(digest: Digest): Page {
  const gaps = allGaps(digest).map(
    ({ text, targets }) => html`${targets.length > 0 && html`<b>${targets.join(', ')}:</b> `}${text}`,
  );
  const files = Object.values(EXPORTS).map((file) => html`<a href="${rootFrom(METHOD)}${file}">${file}</a>`);
  const body = html`<div class="prose">
    <h1>Method</h1>
    ${INTRODUCTION}
    <h2 id="gaps">What is missing</h2>
    ${list(gaps) || html`<p>Nothing: every run finished, every target ran, and no case ended in an error.</p>`}
    <h2 id="verdicts">Verdicts</h2>
    ${legend()}${CONFIRMATION}
    <h2 id="runs">Runs</h2>
    ${table(['Run', 'Date', 'Seed', 'Suites', 'Budget', 'Extent', 'flushcheck'], digest.runs.map(runLine))}
    <h2 id="targets">Versions and settings</h2>
    ${table(['ORM', 'Version', 'Database', 'Settings'], digest.columns.map(targetLine))}
    <h2 id="cases">Cases</h2>
    ${countsHtml(digest)}
    ${previousHtml(digest)}
    <h2 id="files">The same results in other forms</h2>
    ${list(files)}
  </div>`;
  return { path: METHOD, title: 'Method', body };
}
