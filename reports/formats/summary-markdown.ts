/** A job summary. GitHub drops one above 1 MiB, so every list and every text here has a limit. */

import { joined } from '../../base/text.js';
import type { Comparisons } from '../compare/format.js';
import { comparisonBlocks } from '../compare/markdown.js';
import type { Defect } from '../defects/defects.js';
import { casesOf, findingsText } from '../digest/counts.js';
import type { Digest } from '../digest/digest.js';
import { allGaps } from '../digest/gaps.js';
import { defectMark, proofOf } from '../digest/marks.js';
import { changeText, outcomeText } from '../digest/previous.js';
import { provenanceOf } from '../digest/provenance.js';
import { placesOf } from '../text/defect.js';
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
function defectSection({ defects }: Digest): string[] {
  const standing = ({ members }: Defect): string | undefined =>
    members.find(({ finding }) => finding.baseline !== 'known')?.finding.baseline ??
    members[0]?.finding.baseline;
  const sorted = defects.toSorted(
    (a, b) => Number(standing(a) === 'known') - Number(standing(b) === 'known'),
  );
  const distinct = (texts: string[]): string => short([...new Set(texts)].join(', '));
  const head = ['Defect', 'Verdict', 'Exported test', 'Target', 'Findings'];
  return section('Defects', head, sorted, (defect) => [
    short(defect.title),
    joined([markMarkdown(defectMark(defect)), standing(defect) && `(${standing(defect)})`]),
    proofOf(defect.example.finding),
    short(placesOf(defect)),
    distinct(defect.members.map(({ finding }) => finding.id)),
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
    ...defectSection(digest),
    ...comparisonBlocks(comparisons),
  ];
  return `${blocks.join('\n\n')}\n`;
}
