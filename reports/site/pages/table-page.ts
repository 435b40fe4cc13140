/** The table of named behaviours. It holds the columns of every database, and shows those of one. */

import type { CellEntry, Column, Row } from '../../digest/cells.js';
import type { Digest } from '../../digest/digest.js';
import { accuses } from '../../digest/marks.js';
import { changeText } from '../../digest/previous.js';
import { Slugs, slugOf } from '../../digest/slugs.js';
import {
  columnNote,
  databasesOf,
  hiddenNote,
  type Question,
  shortOf,
  type Topic,
  topicsOf,
} from '../../digest/table.js';
import { properName } from '../../text/names.js';
import { counted, spaced } from '../../text/wording.js';
import { type Content, type Html, html } from '../html.js';
import type { Page } from '../page.js';
import { filterForm, NOTHING_MATCHES, placeOf, tagsOf } from '../parts/filter-form.js';
import { LOSS, legend, markHtml } from '../parts/mark.js';
import { overviewHtml } from '../parts/overview.js';
import { casePath, cellPath, INDEX, ormPath } from '../paths.js';

interface Head {
  column: Column;
  note: string;
  /** The attributes that all cells of the column have. */
  place: Html;
  isShown: boolean;
}

/** Cells agree where the ORMs did the same, and it is a finding for all or for none. */
function answerOf(entry: CellEntry): string | undefined {
  const { label } = entry.mark;
  return label === 'unsupported' || label === 'error' ? undefined : `${accuses(label)} ${shortOf(entry)}`;
}

/** Only what is held against an ORM, or is no answer at all, needs a word beside the answer. */
function remarkHtml({ mark }: CellEntry): Content {
  if (mark.label === 'conforms' || mark.label === 'unspecified') return mark.losesData && LOSS;
  return mark.label === 'unsupported' ? html`<span class="absent">not offered</span>` : markHtml(mark);
}

function cellHtml(
  entry: CellEntry | undefined,
  head: Head,
  answers: Map<string, number>,
  hidden: string,
): Html {
  const { column, note, place } = head;
  const label = html`data-label="${properName(column.orm.name)} ${note}"`;
  if (!entry) return html`<td ${place} ${label} data-cell=""><span class="absent">not played</span></td>`;
  const { mark, was, finding } = entry;
  const answer = answerOf(entry);
  if (answer !== undefined && !answers.has(answer)) answers.set(answer, answers.size);
  const likeness = answer !== undefined && html` data-answer="${answers.get(answer)}"`;
  const terms = finding && html` data-terms="${finding.id}"`;
  return html`<td ${place} ${label} data-cell="${tagsOf(mark, !!was)}"${likeness}${terms}><a href="${cellPath(entry)}">
    ${shortOf(entry) && html`<span class="answer">${shortOf(entry)}</span>`}
    ${remarkHtml(entry)}${was && html` <span class="was">${changeText(entry)}</span>`}
    ${hidden && html`<small class="folded">${hidden}</small>`}</a></td>`;
}

function rowHtml(row: Row, question: Question, heads: Head[]): Html {
  const { behaviour, slug } = row;
  const { main, others } = question;
  const name = spaced(row.name);
  const answers = new Map<string, number>();
  const variants =
    others.length > 0 &&
    html`<details><summary>Shown: ${name}. ${counted(others.length, 'more variant')}</summary></details>`;
  const title =
    row === main
      ? html`<a href="${casePath(row)}">${behaviour.title}</a>${variants}`
      : html`<a href="${casePath(row)}">${name}</a>`;
  const cells = heads.map((head) =>
    cellHtml(
      row.entries.get(head.column),
      head,
      answers,
      row === main ? hiddenNote(question, head.column) : '',
    ),
  );
  return html`<tr id="${slug}" class="${row === main ? 'main' : 'variant'}" data-part="${row.id} ${name}">
    <th scope="row">${title}</th>${cells}
  </tr>`;
}

function topicHtml({ name, behaviours }: Topic, index: number, heads: Head[], slugs: Slugs): Html {
  const span = heads.filter(({ isShown }) => isShown).length + 1;
  const sections = behaviours.map((question) => {
    const { behaviour, main, others } = question;
    return html`<tbody id="${slugs.take(behaviour.id)}" data-of="${index}" data-item="${name} ${behaviour.title} ${behaviour.rule}">
      ${[main, ...others].map((row) => rowHtml(row, question, heads))}
    </tbody>`;
  });
  return html`<tbody data-topic="${index}"><tr class="topic" id="${slugOf('topic', name)}">
    <th colspan="${span}"><h3>${name}</h3></th></tr></tbody>${sections}`;
}

function topicLink({ name }: Topic, index: number): Html {
  return html`<a data-topic="${index}" href="#${slugOf('topic', name)}">${name}</a>`;
}

export function tablePage(digest: Digest): Page {
  const databases = databasesOf(digest);
  const topics = topicsOf(digest);
  const heads = databases.flatMap((database, index) =>
    database.columns.map((column) => ({
      column,
      note: columnNote(column, database),
      place: html`${placeOf(column)}${index > 0 && html` hidden`}`,
      isShown: index === 0,
    })),
  );
  const ormPages = new Map(digest.orms.map(({ name, slug }) => [name, ormPath(slug)]));
  const headHtml = ({ column, note, place }: Head): Html =>
    html`<th scope="col" ${place}><a href="${ormPages.get(column.orm.name)}">${properName(column.orm.name)}</a> <small>${note}</small></th>`;
  const filters = filterForm({
    noun: 'behaviours',
    isTable: true,
    databases: databases.map(({ name }) => name),
    orms: [...new Set(heads.map(({ column }) => column.orm.name))].sort(),
    marks: heads.flatMap(({ column }) => column.entries.map(({ mark }) => mark)),
    hasPrevious: !!digest.previous,
  });
  const slugs = new Slugs();
  const behaviourCount = counted(topics.flatMap(({ behaviours }) => behaviours).length, 'question');
  const body = html`<h1>How do these ORMs differ in what they write?</h1>
    ${overviewHtml(digest, '')}
    <h2 id="_behaviours">${behaviourCount} that users of ORMs keep asking</h2>
    <p>Each cell says what the ORM did, and leads to the proof. An answer in italics is to a question that no rule decides.</p>
    <details class="help"><summary>What the verdicts mean</summary>${legend()}</details>
    ${filters}
    <nav class="links" aria-label="Topics">${topics.map(topicLink)}</nav>
    <table class="matrix behaviours">
      <thead><tr><th scope="col">Behaviour</th>${heads.map(headHtml)}</tr></thead>
      ${topics.map((topic, index) => topicHtml(topic, index, heads, slugs))}
    </table>
    ${NOTHING_MATCHES}`;
  return { path: INDEX, title: 'What ORMs write', body };
}
