/** The text of a bug report, to be pasted into the ORM's tracker beside the reproduction. */

import { capitalized, joined } from '../../base/text.js';
import { givenGraph } from '../../scenario/graph.js';
import { modelOf } from '../../scenario/layout-of.js';
import { rowsOf } from '../../scenario/storage/rows.js';
import { tablesFor } from '../../scenario/storage/tables.js';
import { headlineOf, observationTexts } from '../digest/explain.js';
import type { Finding, TargetResult } from '../results/format.js';
import { buildCaveat, buildOf } from '../results/local-build.js';
import { standingOf } from '../results/standing.js';
import { givenSettings, printable, writesIn } from './finding.js';
import { manualNotes, withoutRows } from './manual.js';
import { markdownBlock, markdownLink, markdownTable, markdownText } from './markdown.js';
import { properName } from './names.js';
import { rowPairs, writeLines } from './rows.js';

export interface Attachment {
  /** The project's files, the path of its test, the command that runs it, and the database that it uses. */
  files: Record<string, string>;
  test: string;
  command: string;
  database: string;
  /** What a bisection found, as a sentence. */
  history?: string;
}

export function issueText(finding: Finding, target: TargetResult, attachment: Attachment): string {
  const { workarounds = [] } = finding;
  const blocks = [
    `# ${markdownText(headlineOf(finding))}`,
    ...caution(finding),
    ...(buildOf(target) ? [`> ${markdownText(buildCaveat(target.orm, true))}`] : []),
    '## Versions',
    versions(target, attachment),
    '## To reproduce',
    ...program(finding, attachment),
    '## Expected',
    ...expectation(finding),
    '## Actual',
    ...actuality(finding),
    ...sqlBlocks(finding),
    '## Why this is expected',
    basis(finding),
    ...manualNotes(finding).map(
      ({ text, source }) => `${markdownText(text)} ${markdownLink(source.title, source.url)}`,
    ),
    ...(workarounds.length > 0
      ? ['## Tested workarounds', workarounds.map(({ text }) => `- ${markdownText(text)}`).join('\n')]
      : []),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function caution(finding: Finding): string[] {
  if (standingOf(finding) !== 'unconfirmed') return [];
  return [
    `> **Unconfirmed: do not file this as it is.** ${markdownText(finding.confirmation?.detail ?? '')}`,
  ];
}

function versions({ orm, database, arguments: flags }: TargetResult, attachment: Attachment): string {
  const own = givenSettings({ orm, arguments: flags });
  const elsewhere =
    attachment.database === database.name ? '' : `; the test runs on ${properName(attachment.database)}`;
  const build = buildOf({ arguments: flags }) ? 'a local build of ' : '';
  const lines = [
    `${build}${properName(orm.name)} ${orm.version}${own.length > 0 ? `, with ${own.join(', ')}` : ''}`,
    `Seen on ${properName(database.name)} ${database.version}${elsewhere}`,
    ...(attachment.history ? [attachment.history] : []),
  ];
  return lines.map((line) => `- ${markdownText(line)}`).join('\n');
}

function program({ listing, scenario }: Finding, { files, test, command }: Attachment): string[] {
  const run = [
    `The whole test is ${markdownText(test)}, in the attached project. Run it with:`,
    markdownBlock([command], 'sh'),
  ];
  if (!listing) return [markdownBlock([(files[test] ?? '').trimEnd()]), ...run];
  const language = listing.language.replace(/\W/g, '');
  const model = modelOf(scenario.mapping);
  const given = rowsOf(model, tablesFor(scenario.mapping), givenGraph(model, scenario.given));
  const stored = rowPairs(scenario.mapping, null, given).map(({ row, actual }) =>
    joined([row, actual !== 'present' && `(${actual})`]),
  );
  return [
    'The entities:',
    markdownBlock([listing.mapping], language),
    stored.length > 0
      ? 'These rows are stored beforehand. Each goes by its `label`:'
      : 'The tables are empty.',
    ...(stored.length > 0 ? [stored.map((line) => `- ${markdownText(line)}`).join('\n')] : []),
    'Then:',
    markdownBlock([listing.steps], language),
    ...run,
  ];
}

/** Only the rows on which the two sides differ. */
function rowTable({ scenario, expected, actual }: Finding, side: 'expected' | 'actual'): string[] {
  const wrong = rowPairs(scenario.mapping, expected, actual).filter((pair) => pair.expected !== pair.actual);
  const lines = wrong.map((pair) => [pair.row, pair[side]].map(markdownText));
  return expected && lines.length > 0 ? [markdownTable([['Row', 'Stored as'], ...lines])] : [];
}

function expectation(finding: Finding): string[] {
  const { expected, order, scenario, mayRefuse, symptom } = finding;
  const seen = observationTexts(finding);
  if (seen) return [markdownText(seen.expected)];
  if (!expected) return [withoutRows(finding)];
  if (symptom === 'writes-again') return ['The second flush writes nothing.'];
  const rows = rowTable(finding, 'expected');
  return [
    `No error is raised${mayRefuse ? ' but a clean refusal' : ''}${rows.length > 0 ? ', and the tables hold:' : '.'}`,
    ...rows,
    ...(order?.length
      ? [
          'These row writes would get there:',
          markdownBlock(writeLines(scenario.mapping, order).map(printable)),
        ]
      : []),
  ];
}

function actuality(finding: Finding): string[] {
  const { failure, symptom } = finding;
  const seen = observationTexts(finding);
  if (seen) return [markdownText(seen.actual)];
  if (symptom === 'writes-again') return ['The second flush writes again.'];
  if (failure) {
    const frames = (failure.stack ?? []).map((frame) => `    at ${frame}`);
    const left =
      symptom === 'partial-commit' ? ['Some of its writes remain:', ...rowTable(finding, 'actual')] : [];
    return [
      symptom === 'hang' ? 'It hangs:' : 'It throws:',
      markdownBlock([failure.message, ...frames]),
      ...left,
    ];
  }
  const rows = rowTable(finding, 'actual');
  return [rows.length > 0 ? 'No error is raised, but the tables hold:' : 'The flush commits.', ...rows];
}

function sqlBlocks({ sql }: Finding): string[] {
  const writes = writesIn(sql);
  const shown = writes.length > 0 ? writes : sql;
  const lead =
    writes.length > 0 ? 'The writes of the last transaction:' : 'No insert, update or delete was sent.';
  return ['## SQL', lead, ...(shown.length > 0 ? [markdownBlock(shown.map(printable), 'sql')] : [])];
}

function basis({ statement, source, verdict, disputed, reasons, seen, rule }: Finding): string {
  const from =
    source.basis === 'invariant'
      ? `This is expected of any persistence layer${disputed ? '' : '; we know of no sentence in the manual that says otherwise'}.`
      : `Source: ${markdownLink(source.title, source.url)}.`;
  const [reason] = seen || rule === 'no-crash' ? [] : reasons;
  return joined([
    markdownText(statement),
    reason && markdownText(capitalized(`here, ${reason.text}.`)),
    from,
    verdict === 'limitation' && 'The flush fails cleanly and loses no data, so this is a limitation.',
  ]);
}
