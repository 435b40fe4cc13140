/** A job summary. GitHub drops one above 1 MiB, so every list and every text here has a limit. */

import { groupBy } from '../../base/collections.js';
import { joined } from '../../base/text.js';
import type { Comparisons } from '../compare/format.js';
import { comparisonBlocks } from '../compare/markdown.js';
import { casesOf, findingsOf, findingsText } from '../digest/counts.js';
import type { Digest } from '../digest/digest.js';
import { allGaps } from '../digest/gaps.js';
import { LABELS, markText, proofOf } from '../digest/marks.js';
import { changeText, outcomeText } from '../digest/previous.js';
import { provenanceOf } from '../digest/provenance.js';
import { markdownTable, markdownText } from '../text/markdown.js';
import { clipped } from '../text/wording.js';
import { markMarkdown } from './table-markdown.js';

const MAX_LINES = 40;
const MAX_TEXT = 160;

function short(text: string): string {
  return markdownText(clipped(text, MAX_TEXT));
}

function section<Item>(
  title: string,
  head: string[],
  items: Item[],
  line: (item: Item) => string[],
): string[] {
  if (items.length === 0) return [];
  const rest = items.length - MAX_LINES;
  return [
    `### ${title}`,
    markdownTable([head, ...items.slice(0, MAX_LINES).map(line)]),
    ...(rest > 0 ? [`And ${rest} more, in the full report.`] : []),
  ];
}

/** Those outside the baseline come first, and then the gravest. */
function findingSection({ columns }: Digest): string[] {
  const all = columns.flatMap((column) => findingsOf(column).map((found) => ({ ...found, column })));
  const alike = groupBy(all, ({ column, finding, mark }) =>
    JSON.stringify([column.release, finding.id, markText(mark), proofOf(finding), finding.baseline]),
  );
  const lines = [...alike.values()].flatMap((same) => {
    const databases = [...new Set(same.map(({ column }) => column.database.name))].join(', ');
    return same[0] ? [{ ...same[0], databases }] : [];
  });
  lines.sort(
    (a, b) =>
      Number(a.finding.baseline === 'known') - Number(b.finding.baseline === 'known') ||
      Number(b.mark.losesData) - Number(a.mark.losesData) ||
      LABELS.indexOf(a.mark.label) - LABELS.indexOf(b.mark.label),
  );
  const head = ['Finding', 'Verdict', 'Exported test', 'Target'];
  return section('Findings', head, lines, ({ finding, mark, column, databases }) => [
    short(finding.id),
    joined([markMarkdown(mark), finding.baseline && `(${finding.baseline})`]),
    proofOf(finding),
    short(`${column.release} on ${databases}`),
  ]);
}

export function summaryMarkdown(digest: Digest, comparisons: Comparisons[]): string {
  const { columns, runs } = digest;
  const changed = columns.flatMap(({ entries }) => entries.filter(({ was }) => was));
  const blocks = [
    '## flushcheck',
    short(provenanceOf([...runs, ...comparisons])),
    ...section('Incomplete', ['Target', 'Cause'], allGaps(digest), ({ targets, text }) => [
      short(targets.join(', ') || 'all'),
      short(text),
    ]),
    ...section('Targets', ['Target', 'Cases', 'Findings'], columns, (column) => [
      short(column.name),
      String(casesOf(column)),
      findingsText(column),
    ]),
    ...section('Changed since the previous results', ['Case', 'Target', 'Now', 'Before'], changed, (entry) =>
      [entry.row.id, entry.column.name, outcomeText(entry), changeText(entry)].map(short),
    ),
    ...findingSection(digest),
    ...comparisonBlocks(comparisons),
  ];
  return `${blocks.join('\n\n')}\n`;
}
