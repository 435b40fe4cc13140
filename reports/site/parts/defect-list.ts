/** A list of defects, each with the targets that have it. */

import { joined } from '../../../base/text.js';
import type { Defect } from '../../defects/defects.js';
import type { Column } from '../../digest/cells.js';
import type { Digest } from '../../digest/digest.js';
import { defectMark, proofOf } from '../../digest/marks.js';
import { placesOf } from '../../text/defect.js';
import { type Content, type Html, html } from '../html.js';
import { defectPath } from '../paths.js';
import { filterForm, placeOf, tagsOf } from './filter-form.js';
import { markHtml } from './mark.js';

export function columnsOf({ members }: Defect, columns: Column[]): Column[] {
  return columns.filter(({ parts }) =>
    parts.some(({ result }) => members.some(({ target }) => target === result)),
  );
}

function isNewIn({ members }: Defect, { listings }: Column): boolean {
  return listings.some(({ isNew, finding }) => isNew && members.some((member) => member.finding === finding));
}

export function defectItem(defect: Defect, columns: Column[], root: string): Html {
  const { id, title, topic, example, members } = defect;
  const mark = defectMark(defect);
  const own = columnsOf(defect, columns);
  const terms = [
    ...new Set(members.map(({ finding }) => finding.id)),
    example.finding.failure?.message.slice(0, 300),
  ];
  const baselines = new Set(members.flatMap(({ finding }) => finding.baseline ?? []));
  const notes = [
    placesOf(defect),
    proofOf(example.finding),
    example.finding.disputed && 'disputed',
    baselines.size > 0 && `${baselines.has('new') ? 'new' : 'known'} to the baseline`,
  ];
  return html`<li data-item="${joined([id, title, topic, ...terms])}">
    <h3><a href="${root}${defectPath(defect)}">${title}</a></h3>
    <p>${markHtml(mark)} <span class="quiet">${joined(notes, ' · ')}</span>
      ${own.some((column) => isNewIn(defect, column)) && html`<span class="was">not in the previous results</span>`}
      ${own.map((column) => html`<span ${placeOf(column)} data-cell="${tagsOf(mark, isNewIn(defect, column))}"></span>`)}</p>
  </li>`;
}

export function defectFilters({ defects, columns, previous }: Digest): Content {
  const listed = [...new Set(defects.flatMap((defect) => columnsOf(defect, columns)))];
  return (
    listed.length > 0 &&
    filterForm({
      noun: 'defects',
      isTable: false,
      databases: [...new Set(listed.map(({ database }) => database.name))],
      orms: [...new Set(listed.map(({ orm }) => orm.name))].sort(),
      marks: defects.map(defectMark),
      hasPrevious: !!previous,
    })
  );
}
