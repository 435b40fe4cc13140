/** The stored objects before, as expected and as stored: in pictures, and in a table. */

import type { Scenario } from '../../../scenario/format.js';
import { givenGraph } from '../../../scenario/graph.js';
import { modelOf } from '../../../scenario/layout-of.js';
import { type Rows, rowsOf } from '../../../scenario/storage/rows.js';
import { type Table, tablesFor } from '../../../scenario/storage/tables.js';
import { rowPairs } from '../../text/rows.js';
import { type Content, type Html, html, table } from '../html.js';
import { graphOf, unionOf } from './graph.js';
import { layoutOf } from './graph-layout.js';
import { graphSvg } from './graph-svg.js';

/** Past this many objects and links a picture explains nothing. */
const MAX_DRAWN = 60;

const KEY = 'A "!" marks a difference from what is expected. What is dashed is not in the tables.';
const AS_STORED = 'What was stored is permitted, and so is shown as expected. The rules may permit more.';

interface States {
  before: Rows;
  /** A sentence where no one state is expected. */
  expected: Rows | string;
  actual: Rows;
}

function pictures(tables: Table[], { before, expected, actual }: States): Content {
  const [start, end] = [graphOf(tables, before), graphOf(tables, actual)];
  const wanted = typeof expected === 'string' ? undefined : graphOf(tables, expected);
  const graphs = [start, wanted ?? end, end];
  const { boxes, arrows } = unionOf(graphs);
  if (boxes.size + arrows.size > MAX_DRAWN)
    return html`<p class="quiet">There are too many rows to draw.</p>`;
  const layout = layoutOf(graphs);
  const figure = (caption: string, content: Html): Html =>
    html`<figure><figcaption>${caption}</figcaption>${content}</figure>`;
  return html`<div class="states">
    ${figure('Before', graphSvg(start, layout))}
    ${figure('Expected', wanted ? graphSvg(wanted, layout) : html`<p>${String(expected)}</p>`)}
    ${figure('Stored', graphSvg(end, layout, wanted))}
  </div>
  ${wanted && html`<p class="key">${expected === actual ? AS_STORED : KEY}</p>`}`;
}

function rowTable({ mapping }: Scenario, { before, expected, actual }: States): Content {
  const textsOf = (rows: Rows): Map<string, string> =>
    new Map(rowPairs(mapping, null, rows).map((pair) => [pair.row, pair.actual]));
  const [start, end] = [textsOf(before), textsOf(actual)];
  const wanted = typeof expected === 'string' ? undefined : textsOf(expected);
  const names = [...new Set([...start.keys(), ...(wanted?.keys() ?? []), ...end.keys()])].sort();
  const rows = names.map((name) => {
    const [first, second, last] = [start, wanted, end].map((texts) => texts?.get(name) ?? 'no row');
    if (!wanted) return [name, first, last];
    return [name, first, second, second === last ? last : html`<strong class="wrong">! ${last}</strong>`];
  });
  const head = ['Row', 'Before', ...(wanted ? ['Expected'] : []), 'Stored'];
  return rows.length > 0 && html`<div class="rows">${table(head, rows)}</div>`;
}

function draw(scenario: Scenario, expected: States['expected'], actual: Rows): Html {
  const model = modelOf(scenario.mapping);
  const tables = tablesFor(scenario.mapping);
  const states = { before: rowsOf(model, tables, givenGraph(model, scenario.given)), expected, actual };
  return html`${pictures(tables, states)}${rowTable(scenario, states)}`;
}

const drawn = new WeakMap<Scenario, Map<string, Html>>();

/** Most targets end a case alike, so each outcome is drawn once. */
export function statesHtml(scenario: Scenario, expected: States['expected'], actual: Rows): Html {
  const outcomes = drawn.get(scenario) ?? new Map<string, Html>();
  const key = JSON.stringify([expected === actual || expected, actual]);
  const states = outcomes.get(key) ?? draw(scenario, expected, actual);
  drawn.set(scenario, outcomes.set(key, states));
  return states;
}
