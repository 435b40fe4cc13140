/** The overview and one row for each behaviour, as Markdown. The site has the variants and the proof. */

import { joined } from '../../base/text.js';
import type { CellEntry } from '../digest/cells.js';
import type { Digest } from '../digest/digest.js';
import { allGaps } from '../digest/gaps.js';
import { accuses, defectMark, type Mark, markText, proofOf } from '../digest/marks.js';
import { countsOf, overviewNote, overviewOf } from '../digest/overview.js';
import { changeText } from '../digest/previous.js';
import { provenanceOf } from '../digest/provenance.js';
import { columnNote, type Database, databasesOf, shortOf, type Topic, topicsOf } from '../digest/table.js';
import { markdownTable, markdownText } from '../text/markdown.js';
import { properName } from '../text/names.js';
import { spaced } from '../text/wording.js';

const KEY =
  'Plain answers conform. Those in italics are to a question that no rule decides, and a dash is a case that the ORM cannot express. A violation breaks a rule, and is disputed where the manual can be read to permit it. A limitation is a clean failure that another order of writes would avoid.';

export function markMarkdown(mark: Mark): string {
  return accuses(mark.label) || mark.losesData ? `**${markText(mark)}**` : `_${mark.label}_`;
}

function answerMarkdown(entry: CellEntry | undefined): string {
  if (!entry) return '_not played_';
  const { label, losesData, isDocumented, isDisputed } = entry.mark;
  if (label === 'unsupported') return '–';
  const isPlain = label === 'conforms' || label === 'unspecified';
  const notes = joined(
    [
      !isPlain && (isDocumented ? 'documented limit' : label),
      isDisputed && 'disputed',
      losesData && 'loses data',
    ],
    ', ',
  );
  const text = joined([markdownText(shortOf(entry)), notes && `(${notes})`]);
  if (label === 'violation' || losesData) return `**${text}**`;
  return label === 'unspecified' ? `_${text}_` : text;
}

function cellMarkdown(entry: CellEntry | undefined): string {
  return joined([answerMarkdown(entry), entry && markdownText(changeText(entry))], ' · ');
}

function behaviourTable(topics: Topic[], database: Database): string {
  const { columns } = database;
  const head = columns.map((column) =>
    markdownText(`${properName(column.orm.name)} ${columnNote(column, database)}`),
  );
  const lines = topics.flatMap(({ name, behaviours }) => [
    [`**${markdownText(name)}**`, ...columns.map(() => '')],
    ...behaviours.map(({ behaviour, main, others }) => [
      markdownText(joined([behaviour.title, others.length > 0 && `(${spaced(main.name)})`])),
      ...columns.map((column) => cellMarkdown(main.entries.get(column))),
    ]),
  ]);
  return markdownTable([['Behaviour', ...head], ...lines]);
}

/** The rows of the table that the same release answers otherwise on another database. */
function differenceLines(topics: Topic[], [first, ...others]: Database[]): string[] {
  return topics
    .flatMap(({ behaviours }) => behaviours)
    .flatMap(({ behaviour, main }) =>
      others.flatMap(({ columns }) =>
        columns.flatMap((column) => {
          const twin = first?.columns.find(({ release }) => release === column.release);
          const [usual, entry] = [twin && main.entries.get(twin), main.entries.get(column)];
          if (!entry || !shortOf(entry) || (usual && shortOf(usual) === shortOf(entry))) return [];
          return `- ${markdownText(`${behaviour.title} ${column.title}:`)} ${answerMarkdown(entry)}`;
        }),
      ),
    );
}

function overviewBlocks(digest: Digest): string[] {
  const lines = overviewOf(digest).map(({ topic, tallies }) => [
    markdownText(topic),
    ...tallies.map(
      (tally) =>
        countsOf(tally)
          .map(({ text }) => text)
          .join(', ') || '–',
    ),
  ]);
  const head = ['Topic', ...digest.orms.map(({ title }) => markdownText(title))];
  return lines.length > 0
    ? ['## How the ORMs differ', markdownTable([head, ...lines]), overviewNote(digest)]
    : [];
}

function defectBlocks({ defects }: Digest): string[] {
  if (defects.length === 0) return ['No named behaviour was played, and nothing was found.'];
  const lines = defects.map((defect) => [
    markdownText(defect.title),
    markdownText(properName(defect.orm)),
    markMarkdown(defectMark(defect)),
    proofOf(defect.example.finding),
    markdownText(defect.id),
  ]);
  return ['## Defects', markdownTable([['Defect', 'ORM', 'Verdict', 'Exported test', 'Id'], ...lines])];
}

function behaviourBlocks(digest: Digest, databases: Database[], first: Database): string[] {
  const topics = topicsOf(digest);
  const differences = differenceLines(topics, databases);
  return [
    `## Behaviours on ${markdownText(properName(first.name))}`,
    `Each row is the variant that tells the ORMs apart best. ${KEY}`,
    behaviourTable(topics, first),
    ...(differences.length > 0 ? ['## Otherwise on other databases', differences.join('\n')] : []),
  ];
}

export function tableMarkdown(digest: Digest): string {
  const databases = databasesOf(digest);
  const blocks = [
    '# What ORMs write',
    markdownText(provenanceOf(digest.runs)),
    ...allGaps(digest).map(
      ({ text, targets }) => `> ${markdownText(joined([targets.join(', '), text], ': '))}`,
    ),
    ...overviewBlocks(digest),
    ...(databases[0] ? behaviourBlocks(digest, databases, databases[0]) : defectBlocks(digest)),
  ];
  return `${blocks.join('\n\n')}\n`;
}
