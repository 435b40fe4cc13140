/** The controls that `startFilters` reads, and the attributes by which it knows a cell. */

import { capitalized, joined } from '../../../base/text.js';
import type { Column } from '../../digest/cells.js';
import { accuses, LABELS, type Mark } from '../../digest/marks.js';
import { properName } from '../../text/names.js';
import { type Content, type Html, html } from '../html.js';

export interface Filters {
  /** What is filtered, in the plural. */
  noun: string;
  /** The table shows one database at a time, and starts with the first. */
  isTable: boolean;
  databases: string[];
  orms: string[];
  marks: Mark[];
  hasPrevious: boolean;
}

export function tagsOf({ label, losesData }: Mark, isChanged: boolean): string {
  return joined([label, accuses(label) && 'finding', losesData && 'loses-data', isChanged && 'changed']);
}

export function placeOf({ database, orm }: Column): Html {
  return html`data-db="${database.name}" data-orm="${orm.name}"`;
}

function choice(type: 'radio' | 'checkbox', name: string, value: string, text: string, isOn = false): Html {
  return html`<label><input type="${type}" name="${name}" value="${value}"${isOn && html` checked`}> ${text}</label>`;
}

function choices(legend: string, labels: Content[]): Html {
  return html`<fieldset class="chips"><legend>${legend}</legend>${labels}</fieldset>`;
}

function verdictSelect(marks: Mark[]): Html {
  const present = new Set(marks.map(({ label }) => label));
  const options = [
    ['', 'Any verdict'],
    ['loses-data', 'Loses data'],
    ['finding', 'Violation or limitation'],
    ...LABELS.filter((label) => present.has(label)).map((label) => [label, capitalized(label)]),
  ];
  return html`<select name="show" aria-label="Verdict">
    ${options.map(([value, text]) => html`<option value="${value}">${text}</option>`)}
  </select>`;
}

export function filterForm({ noun, isTable, databases, orms, marks, hasPrevious }: Filters): Html {
  const switches = [...(isTable ? [] : ['']), ...databases].map((name, index) =>
    choice('radio', 'db', name, properName(name) || 'all', index === 0),
  );
  const changed = isTable ? 'Changed since the previous results' : 'Not in the previous results';
  return html`<form class="filters" role="search" autocomplete="off" data-noun="${noun}">
    <div>
      ${(isTable || databases.length > 1) && choices('Database', switches)}
      ${
        orms.length > 1 &&
        choices(
          'ORMs',
          orms.map((name) => choice('checkbox', 'orm', name, properName(name))),
        )
      }
    </div>
    <div>
      <input type="search" name="q" aria-label="Search" placeholder="Search the ${noun}">
      ${verdictSelect(marks)}
      ${isTable && choice('checkbox', 'differences', '1', 'Only differences')}
      ${hasPrevious && choice('checkbox', 'changed', '1', changed)}
      <button type="reset">Reset</button>
      <output aria-live="polite"></output>
    </div>
  </form>`;
}

export const NOTHING_MATCHES = html`<p class="nothing" hidden>Nothing matches these filters.</p>`;
