/** The whole table and every finding, as Markdown. */

import { joined } from '../../base/text.js';
import type { CellEntry, Column, Listing } from '../digest/cells.js';
import type { Digest } from '../digest/digest.js';
import { ownName } from '../digest/explain.js';
import { allGaps } from '../digest/gaps.js';
import { accuses, LABELS, LOSS_MEANING, type Mark, MEANINGS, markText, proofOf } from '../digest/marks.js';
import { changeText } from '../digest/previous.js';
import { provenanceOf } from '../digest/provenance.js';
import { columnNote, type Database, databasesOf, type Topic, topicsOf } from '../digest/table.js';
import { headlineOf } from '../text/issue.js';
import { markdownTable, markdownText } from '../text/markdown.js';

export function markMarkdown(mark: Mark): string {
  return accuses(mark.label) || mark.losesData ? `**${markText(mark)}**` : `_${mark.label}_`;
}

function cellMarkdown(entry: CellEntry | undefined): string {
  if (!entry) return '_not played_';
  return joined(
    [markdownText(entry.cell.answer), markMarkdown(entry.mark), markdownText(changeText(entry))],
    ' · ',
  );
}

function topicBlocks({ name, behaviours }: Topic, database: Database): string[] {
  const { columns } = database;
  const head = columns.map((column) => markdownText(`${column.orm.name} ${columnNote(column, database)}`));
  const lines = behaviours.flatMap(({ behaviour, rows }) => [
    [`**${markdownText(behaviour.title)}**`, ...columns.map(() => '')],
    ...rows.map((row) => [
      markdownText(row.name),
      ...columns.map((column) => cellMarkdown(row.entries.get(column))),
    ]),
  ]);
  return [`### ${markdownText(name)}`, markdownTable([['Behaviour', ...head], ...lines])];
}

function findingLine({ finding, mark }: Listing): string[] {
  const what = joined([headlineOf(finding), ownName(finding)], ', in ');
  return [markdownText(finding.id), markMarkdown(mark), proofOf(finding), markdownText(what)];
}

function findingBlocks({ name, listings }: Column): string[] {
  if (listings.length === 0) return [];
  const head = ['Finding', 'Verdict', 'Exported test', 'What happens'];
  return [`### ${markdownText(name)}`, markdownTable([head, ...listings.map(findingLine)])];
}

export function tableMarkdown(digest: Digest): string {
  const topics = topicsOf(digest);
  const findings = digest.columns.flatMap(findingBlocks);
  const blocks = [
    '# What ORMs write',
    markdownText(provenanceOf(digest.runs)),
    ...allGaps(digest).map(
      ({ text, targets }) => `> ${markdownText(joined([targets.join(', '), text], ': '))}`,
    ),
    ...databasesOf(digest).flatMap((database) => [
      `## On ${markdownText(database.name)}`,
      ...topics.flatMap((topic) => topicBlocks(topic, database)),
    ]),
    ...(findings.length > 0 ? ['## Findings outside the table', ...findings] : []),
    ...(findings.length + topics.length === 0
      ? ['No named behaviour was played, and nothing was found.']
      : []),
    '## Verdicts',
    markdownTable([
      ['Verdict', 'Meaning'],
      ...LABELS.map((label) => [label, MEANINGS[label]]),
      ['loses data', LOSS_MEANING],
    ]),
  ];
  return `${blocks.join('\n\n')}\n`;
}
