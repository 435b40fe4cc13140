/** The text of a bug report, to be pasted into the ORM's tracker beside the reproduction. */

import { capitalized } from '../../base/text.js';
import { observationText, reasonLines } from '../digest/explain.js';
import type { Finding, TargetResult } from '../results/format.js';
import { buildCaveat, buildOf } from '../results/local-build.js';
import { standingOf } from '../results/standing.js';
import { givenSettings, printable } from './finding.js';
import { manualNotes, withoutRows } from './manual.js';
import { markdownBlock, markdownLink, markdownTable, markdownText } from './markdown.js';
import { rowPairs, writeLines } from './rows.js';
import { programLines } from './scenario.js';

export interface Attachment {
  /** The path of the test, the command that runs it, and the database that it uses. */
  test: string;
  command: string;
  database: string;
}

const HEADLINES: Record<string, string> = {
  'row-lost': 'a row is deleted that should stay',
  'row-not-inserted': 'a new object is not inserted',
  'row-duplicated': 'one object is stored twice',
  'row-kept': 'a row stays that should be deleted',
  'row-added': 'a row is inserted that should not be',
  'link-lost': 'a link is removed that should stay',
  'link-not-stored': 'a new link is not stored',
  'link-kept': 'a link stays that should be removed',
  'link-wrong': 'a wrong link is stored',
  'edit-lost': 'an edit is not stored',
  'value-wrong': 'a wrong value is stored',
  committed: 'a flush commits that should fail',
  'partial-commit': 'a failed flush leaves writes behind',
  'writes-again': 'a second flush writes again',
  'not-raised': 'an update does not raise the version',
  raised: 'the version of an unchanged row rises',
  'wrong-members': 'the objects do not show what is stored',
  'fields-missing': 'a loaded object lacks its fields',
  'two-objects': 'one row has two objects',
  'other-rows': 'what is stored depends on the order of loading',
  'unique-violation': 'a legal flush breaks a unique constraint',
  'foreign-key-violation': 'a legal flush breaks a foreign key',
  'not-null-violation': 'a legal flush breaks a NOT NULL constraint',
  'invalid-sql': 'the database refuses the SQL',
  rejected: 'a legal flush is rejected',
  crash: 'the ORM crashes',
  hang: 'the ORM hangs',
};

/** The symptom in words, with the situation. */
export function headlineOf({ symptom, situation }: Pick<Finding, 'symptom' | 'situation'>): string {
  const text = (Object.hasOwn(HEADLINES, symptom) && HEADLINES[symptom]) || symptom;
  return `${capitalized(text)} (${situation.replaceAll('-', ' ')})`;
}

export function issueText(finding: Finding, target: TargetResult, attachment: Attachment): string {
  const { scenario, workarounds = [], sql } = finding;
  const blocks = [
    `# ${markdownText(headlineOf(finding))}`,
    ...caution(finding),
    ...(buildOf(target) ? [`> ${markdownText(buildCaveat(target.orm, true))}`] : []),
    '## Versions',
    versions(target, attachment),
    '## To reproduce',
    `The test is in ${markdownText(attachment.test)}. Run it with:`,
    markdownBlock([attachment.command], 'sh'),
    'In short:',
    markdownBlock(programLines(scenario).map(printable)),
    '## Expected',
    ...expectation(finding),
    '## Actual',
    ...actuality(finding),
    '## SQL',
    sql.length > 0
      ? markdownBlock(sql.map(printable), 'sql')
      : 'No statement was sent in the last transaction.',
    '## Rule',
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
  const elsewhere = attachment.database === database.name ? '' : `; the test runs on ${attachment.database}`;
  const build = buildOf({ arguments: flags }) ? 'a local build of ' : '';
  const lines = [
    `${build}${orm.name} ${orm.version}${own.length > 0 ? `, with ${own.join(', ')}` : ''}`,
    `seen on ${database.name} ${database.version}${elsewhere}`,
  ];
  return lines.map((line) => `- ${markdownText(line)}`).join('\n');
}

function expectation(finding: Finding): string[] {
  const { expected, seen, order, scenario } = finding;
  const why = reasonLines(finding).map((line) => `- ${markdownText(line)}`);
  const outcome = expected
    ? `The flush stores the rows shown below${finding.mayRefuse ? ', or is refused cleanly' : ''}.`
    : withoutRows(finding);
  return [
    ...(seen ? [] : [outcome]),
    why.slice(0, 5).join('\n'),
    ...(order?.length
      ? [
          'These row writes would get there:',
          markdownBlock(writeLines(scenario.mapping, order).map(printable)),
        ]
      : []),
  ];
}

function actuality(finding: Finding): string[] {
  const { scenario, expected, actual, failure, seen, step } = finding;
  if (seen) return [markdownText(observationText(finding) ?? '')];
  const rows = rowPairs(scenario.mapping, expected, actual).map((pair) => {
    const cells = [pair.row, ...(expected ? [pair.expected] : []), pair.actual].map(markdownText);
    return expected && pair.expected !== pair.actual ? cells.map((cell) => `**${cell}**`) : cells;
  });
  const at = step < scenario.steps.length ? `Step ${step + 1}` : 'A second flush or a reload';
  return [
    ...(failure ? [`${at} fails:`, markdownBlock([failure.message])] : ['No error is raised.']),
    ...(rows.length > 0
      ? [markdownTable([['Row', ...(expected ? ['Expected'] : []), 'Stored'], ...rows])]
      : []),
  ];
}

function basis({ statement, source, verdict, disputed }: Finding): string {
  const from =
    source.basis === 'invariant'
      ? `This is expected of any persistence layer${disputed ? '' : '; we know of no sentence in the manual that says otherwise'}.`
      : `Source: ${markdownLink(source.title, source.url)}.`;
  const mild =
    verdict === 'limitation' ? ' The flush fails cleanly and loses no data, so this is a limitation.' : '';
  return `${markdownText(statement)} ${from}${mild}`;
}
