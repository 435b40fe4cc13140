/** The table of named behaviours. It holds the columns of every database, and shows those of one. */

import type { CellEntry, Column, Row } from '../../digest/cells.js';
import type { Digest } from '../../digest/digest.js';
import { accuses } from '../../digest/marks.js';
import { changeText } from '../../digest/previous.js';
import { Slugs, slugOf } from '../../digest/slugs.js';
import { columnNote, databasesOf, type Topic, topicsOf } from '../../digest/table.js';
import { counted, spaced } from '../../text/wording.js';
import { type Html, html } from '../html.js';
import type { Page } from '../page.js';
import { filterForm, NOTHING_MATCHES, placeOf, tagsOf } from '../parts/filter-form.js';
import { legend, markHtml } from '../parts/mark.js';
import { casePath, cellPath, INDEX, ormPath } from '../paths.js';

interface Head {
  column: Column;
  note: string;
  /** The attributes that all cells of the column have. */
  place: Html;
  isShown: boolean;
}

/** Cells agree where the ORMs did the same, and it is a finding for all or for none. */
function answerOf({ cell, mark }: CellEntry): string | undefined {
  if (mark.label === 'unsupported' || mark.label === 'error') return undefined;
  return `${accuses(mark.label)} ${cell.answer}`;
}

function cellHtml(
  entry: CellEntry | undefined,
  { column, note, place }: Head,
  answers: Map<string, number>,
): Html {
  const label = html`data-label="${column.orm.name} ${note}"`;
  if (!entry) return html`<td ${place} ${label} data-cell=""><span class="absent">not played</span></td>`;
  const { cell, mark, was, finding } = entry;
  const answer = answerOf(entry);
  if (answer !== undefined && !answers.has(answer)) answers.set(answer, answers.size);
  const likeness = answer !== undefined && html` data-answer="${answers.get(answer)}"`;
  const terms = finding && html` data-terms="${finding.id}"`;
  return html`<td ${place} ${label} data-cell="${tagsOf(mark, !!was)}"${likeness}${terms}><a href="${cellPath(entry)}">
    ${cell.answer && html`<span class="answer">${cell.answer}</span>`}
    ${markHtml(mark)}${was && html` <span class="was">${changeText(entry)}</span>`}</a></td>`;
}

function rowHtml(row: Row, heads: Head[]): Html {
  const { behaviour, slug } = row;
  const name = spaced(row.name);
  const answers = new Map<string, number>();
  return html`<tr id="${slug}" data-item="${behaviour.topic} ${behaviour.title} ${behaviour.rule} ${row.id} ${name}">
    <th scope="row"><a href="${casePath(row)}">${name}</a> <a class="anchor" href="#${slug}" aria-label="Link to this row">#</a></th>
    ${heads.map((head) => cellHtml(row.entries.get(head.column), head, answers))}
  </tr>`;
}

function topicHtml({ name, behaviours }: Topic, index: number, heads: Head[], slugs: Slugs): Html {
  const span = heads.filter(({ isShown }) => isShown).length + 1;
  const sections = behaviours.map(({ behaviour, rows }) => {
    const slug = slugs.take(behaviour.id);
    return html`<tbody data-group="${index}">
      <tr class="question" id="${slug}"><th scope="rowgroup" colspan="${span}">${behaviour.title}
        <a class="anchor" href="#${slug}" aria-label="Link to this behaviour">#</a></th></tr>
      ${rows.map((row) => rowHtml(row, heads))}
    </tbody>`;
  });
  return html`<tbody data-topic="${index}"><tr class="topic" id="${slugOf('topic', name)}">
    <th colspan="${span}"><h2>${name}</h2></th></tr></tbody>${sections}`;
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
    html`<th scope="col" ${place}><a href="${ormPages.get(column.orm.name)}">${column.orm.name}</a> <small>${note}</small></th>`;
  const filters = filterForm({
    noun: 'cases',
    isTable: true,
    databases: databases.map(({ name }) => name),
    orms: [...new Set(heads.map(({ column }) => column.orm.name))].sort(),
    marks: heads.flatMap(({ column }) => column.entries.map(({ mark }) => mark)),
    hasPrevious: !!digest.previous,
  });
  const slugs = new Slugs();
  const behaviourCount = counted(topics.flatMap(({ behaviours }) => behaviours).length, 'question');
  const body = html`<h1>What ORMs write</h1>
    <p class="lead">${behaviourCount} that users of ORMs keep asking, put to real ORMs on real databases.
      Each cell says what happened to the rows. Open one to see the proof.</p>
    <details class="help"><summary>What the verdicts mean</summary>${legend()}</details>
    ${filters}
    <nav class="links" aria-label="Topics">${topics.map(topicLink)}</nav>
    <table class="matrix">
      <thead><tr><th scope="col">Case</th>${heads.map(headHtml)}</tr></thead>
      ${topics.map((topic, index) => topicHtml(topic, index, heads, slugs))}
    </table>
    ${NOTHING_MATCHES}`;
  return { path: INDEX, title: 'What ORMs write', body };
}
