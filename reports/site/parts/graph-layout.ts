/** Places the objects of several states alike, so that the eye can compare the pictures. */
import dagre from '@dagrejs/dagre';
import { type Diagram, unionOf } from './graph.js';

export interface Point {
  x: number;
  y: number;
}

export interface GraphLayout {
  width: number;
  height: number;
  box: { width: number; height: number };
  centres: Map<string, Point>;
  /** By the keys of the arrows: the points that each passes through. */
  curves: Map<string, Point[]>;
}

export const LINE_HEIGHT = 14;
export const MAX_LINES = 3;
export const MAX_LETTERS = 22;
const LETTER_WIDTH = 6.8;

function boxFor(graphs: Diagram[]): GraphLayout['box'] {
  const boxes = graphs.flatMap((graph) => [...graph.boxes.values()]);
  const texts = boxes.flatMap(({ name, lines }) => [`! ${name}`, ...lines.slice(0, MAX_LINES)]);
  const letters = Math.min(MAX_LETTERS, Math.max(8, ...texts.map(({ length }) => length)));
  const lines = Math.min(MAX_LINES, Math.max(1, ...boxes.map((box) => box.lines.length)));
  return { width: Math.ceil(letters * LETTER_WIDTH) + 16, height: (lines + 1) * LINE_HEIGHT + 10 };
}

/** An object lies below all that it points at, except along an arrow that closes a cycle. */
export function layoutOf(graphs: Diagram[]): GraphLayout {
  const { boxes, arrows } = unionOf(graphs);
  const box = boxFor(graphs);
  // dagre keeps nodes and edges in plain objects, so they go by number and not by the user's names.
  const ids = new Map([...boxes.keys()].map((name, index) => [name, String(index)]));
  const edges = [...arrows].flatMap(([key, { from, to }], index) => {
    const [v, w] = [ids.get(from), ids.get(to)];
    return v && w ? [{ key, edge: { v, w, name: String(index) } }] : [];
  });
  const drawing = new dagre.graphlib.Graph({ multigraph: true });
  drawing.setGraph({ rankdir: 'BT', nodesep: 18, edgesep: 14, ranksep: 44, marginx: 6, marginy: 6 });
  for (const id of ids.values()) drawing.setNode(id, { ...box });
  for (const { edge } of edges) drawing.setEdge(edge, {});
  if (ids.size > 0) dagre.layout(drawing);
  const { width = box.width, height = box.height } = drawing.graph();
  return {
    width: Math.ceil(width),
    height: Math.ceil(height),
    box,
    centres: new Map([...ids].map(([name, id]) => [name, drawing.node(id)])),
    curves: new Map(edges.map(({ key, edge }) => [key, drawing.edge(edge).points])),
  };
}
