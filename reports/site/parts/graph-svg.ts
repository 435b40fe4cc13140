import { joined } from '../../../base/text.js';
import { clipped } from '../../text/wording.js';
import { type Content, type Html, html } from '../html.js';
import type { Arrow, Box, Diagram } from './graph.js';
import { type GraphLayout, LINE_HEIGHT, MAX_LETTERS, MAX_LINES, type Point } from './graph-layout.js';

function at({ x, y }: Point): string {
  return `${Math.round(x)} ${Math.round(y)}`;
}

function headOf(from: Point, tip: Point): string {
  const angle = Math.atan2(tip.y - from.y, tip.x - from.x);
  const barb = (turn: number): string =>
    at({ x: tip.x - 8 * Math.cos(angle + turn), y: tip.y - 8 * Math.sin(angle + turn) });
  return `M${barb(0.45)}L${at(tip)}L${barb(-0.45)}`;
}

function arrowSvg({ by, isKey }: Arrow, points: Point[], classes: string): Content {
  const [before, tip] = points.slice(-2);
  if (!before || !tip) return undefined;
  return html`<path class="${classes}" d="M${points.map(at).join('L')}${isKey && headOf(before, tip)}"><title>${by}</title></path>`;
}

function boxSvg({ name, lines }: Box, centre: Point, { box }: GraphLayout, classes: string): Html {
  const shown = lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES - 1), '…'] : lines;
  const top = box.height / 2 - (shown.length * LINE_HEIGHT) / 2 + 4;
  const texts = [name, ...shown].map(
    (text, index) =>
      html`<text x="${box.width / 2}" y="${top + index * LINE_HEIGHT}">${clipped(text, MAX_LETTERS)}</text>`,
  );
  const corner = at({ x: centre.x - box.width / 2, y: centre.y - box.height / 2 });
  return html`<g class="${classes}" transform="translate(${corner})"><rect width="${box.width}" height="${box.height}" rx="6"/>${texts}</g>`;
}

function describe({ boxes, arrows }: Diagram): string {
  const links = [...arrows.values()].map(({ from, to }) => `${from} links ${to}`);
  return joined([[...boxes.keys()].sort().join(', ') || 'no rows', ...links], '; ');
}

/** What `expected` has and the graph lacks is dashed. Every object that differs from it gets a "!". */
export function graphSvg(graph: Diagram, layout: GraphLayout, expected = graph): Html {
  const outgoing = (state: Diagram, name: string): string =>
    [...state.arrows]
      .filter(([, { from }]) => from === name)
      .map(([key]) => key)
      .sort()
      .join();
  const arrows = [...layout.curves].map(([key, curve]) => {
    const [actual, wanted] = [graph.arrows.get(key), expected.arrows.get(key)];
    const arrow = actual ?? wanted;
    return arrow && arrowSvg(arrow, curve, joined([!actual && 'gone', !(actual && wanted) && 'wrong']));
  });
  const boxes = [...layout.centres].map(([name, centre]) => {
    const [actual, wanted] = [graph.boxes.get(name), expected.boxes.get(name)];
    const isWrong =
      JSON.stringify(actual) !== JSON.stringify(wanted) || outgoing(graph, name) !== outgoing(expected, name);
    const box = { name: isWrong ? `! ${name}` : name, lines: actual?.lines ?? ['no row'] };
    return boxSvg(box, centre, layout, joined([!actual && 'gone', isWrong && 'wrong']));
  });
  const { width, height } = layout;
  return html`<svg role="img" aria-label="${describe(graph)}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">${arrows}${boxes}</svg>`;
}
