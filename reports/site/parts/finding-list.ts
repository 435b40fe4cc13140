/** A list of findings, each with the targets that have it. */

import { groupBy } from '../../../base/collections.js';
import { joined } from '../../../base/text.js';
import type { Column, Listing } from '../../digest/cells.js';
import { LABELS, proofOf } from '../../digest/marks.js';
import { headlineOf } from '../../text/issue.js';
import { counted } from '../../text/wording.js';
import { type Content, type Html, html } from '../html.js';
import { findingPath } from '../paths.js';
import { filterForm, placeOf, tagsOf } from './filter-form.js';
import { markHtml } from './mark.js';

function gravity({ mark }: Listing): number {
  if (mark.isDocumented) return LABELS.length;
  return mark.losesData ? -1 : LABELS.indexOf(mark.label);
}

function targetLine(listing: Listing, root: string): Html {
  const { column, finding, mark, result, isNew } = listing;
  const notes = [
    proofOf(finding),
    result.replays ? finding.file : counted(finding.cases, 'case'),
    finding.baseline && `${finding.baseline} to the baseline`,
  ];
  const terms = joined([finding.scenario.name, finding.failure?.message.slice(0, 300)]);
  return html`<li ${placeOf(column)} data-cell="${tagsOf(mark, !!isNew)}" data-terms="${terms}">
    <a href="${root}${findingPath(listing)}">${column.name}</a>
    ${markHtml(mark)}
    <span class="quiet">${joined(notes, ' · ')}</span>
    ${isNew && html`<span class="was">not in the previous results</span>`}
  </li>`;
}

/** The gravest come first, and documented limitations last. */
export function findingList(columns: Column[], root: string): Content {
  const listings = columns.flatMap((column) => column.listings).sort((a, b) => gravity(a) - gravity(b));
  const items = [...groupBy(listings, ({ finding }) => finding.id)].map(([id, same]) => {
    const [first] = same;
    if (!first) return undefined;
    const headline = headlineOf(first.finding);
    return html`<li data-item="${id} ${headline}">
      <h3><a href="${root}${findingPath(first)}">${headline}</a></h3>
      <code class="quiet">${id}</code>
      <ul>${same.map((listing) => targetLine(listing, root))}</ul>
    </li>`;
  });
  return items.length > 0 && html`<ul class="findings">${items}</ul>`;
}

export function findingFilters(columns: Column[], hasPrevious: boolean): Content {
  const listed = columns.filter(({ listings }) => listings.length > 0);
  return (
    listed.length > 0 &&
    filterForm({
      noun: 'findings',
      isTable: false,
      databases: [...new Set(listed.map(({ database }) => database.name))],
      orms: [...new Set(listed.map(({ orm }) => orm.name))],
      marks: listed.flatMap(({ listings }) => listings.map(({ mark }) => mark)),
      hasPrevious,
    })
  );
}
