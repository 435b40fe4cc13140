/** Places the objects of several states alike, so that the eye can compare the pictures. */
import { groupBy } from '../../digest/group.js';
import { type Arrow, type Graph, unionOf } from './graph.js';

export interface Point {
  x: number;
  y: number;
}

export interface GraphLayout {
  width: number;
  height: number;
  box: { width: number; height: number };
  centres: Map<string, Point>;
  /** By the keys of the arrows: a start, two control points and an end. */
  curves: Map<string, Point[]>;
}

export const LINE_HEIGHT = 14;
export const MAX_LINES = 3;
export const MAX_LETTERS = 22;
const LETTER_WIDTH = 6.8;
const GAP = { x: 18, y: 44 };
const MARGIN = 6;
const LOOP = 22;

/** An object lies below all that it points at, except along an arrow that closes a cycle. */
function layersOf({ boxes, arrows }: Graph): string[][] {
  const outgoing = groupBy(arrows.values(), ({ from }) => from);
  const depths = new Map<string, number>();
  const depthOf = (name: string): number => {
    const known = depths.get(name);
    if (known !== undefined || !boxes.has(name)) return known ?? -1;
    depths.set(name, -1);
    const depth = 1 + Math.max(-1, ...(outgoing.get(name) ?? []).map(({ to }) => depthOf(to)));
    depths.set(name, depth);
    return depth;
  };
  return [...groupBy(boxes.keys(), depthOf)].sort(([a], [b]) => a - b).map(([, names]) => names);
}

function boxFor(graphs: Graph[]): GraphLayout['box'] {
  const boxes = graphs.flatMap((graph) => [...graph.boxes.values()]);
  const texts = boxes.flatMap(({ name, lines }) => [`! ${name}`, ...lines.slice(0, MAX_LINES)]);
  const letters = Math.min(MAX_LETTERS, Math.max(8, ...texts.map(({ length }) => length)));
  const lines = Math.min(MAX_LINES, Math.max(1, ...boxes.map((box) => box.lines.length)));
  return { width: Math.ceil(letters * LETTER_WIDTH) + 16, height: (lines + 1) * LINE_HEIGHT + 10 };
}

function loopAt({ x, y }: Point, box: GraphLayout['box'], shift: number): Point[] {
  const [edge, middle] = [x + box.width / 2, y + shift / 2];
  return [
    { x: edge, y: middle + 8 },
    { x: edge + LOOP, y: middle + 8 },
    { x: edge + LOOP, y: middle - 8 },
    { x: edge, y: middle - 8 },
  ];
}

/** `shift` keeps arrows between the same two objects apart. */
function curveOf(
  from: Point,
  to: Point,
  { box, width }: Pick<GraphLayout, 'box' | 'width'>,
  shift: number,
): Point[] {
  if (from === to) return loopAt(from, box, shift);
  const half = (Math.sign(to.y - from.y) * box.height) / 2;
  if (Math.abs(to.y - from.y) > box.height + GAP.y) {
    // Round the nearer side, since a straight arrow would pass behind the objects between.
    const side = from.x + to.x < width ? -1 : 1;
    const inset = (side * box.width) / 3 + shift / 2;
    const outside = width / 2 + (side * width) / 2;
    const [start, end] = [from.y + half, to.y - half];
    return [
      { x: from.x + inset, y: start },
      { x: outside, y: start + half },
      { x: outside, y: end - half },
      { x: to.x + inset, y: end },
    ];
  }
  const lean = Math.max(-box.width / 4, Math.min(box.width / 4, (to.x - from.x) / 4));
  const start = { x: from.x + lean + shift, y: from.y + half };
  const end = { x: to.x - lean + shift, y: to.y - half };
  return [start, start, start, end];
}

export function layoutOf(graphs: Graph[]): GraphLayout {
  const union = unionOf(graphs);
  const layers = layersOf(union);
  const box = boxFor(graphs);
  const [across, down] = [box.width + GAP.x, box.height + GAP.y];
  const width = Math.max(1, ...layers.map(({ length }) => length)) * across - GAP.x + 2 * LOOP;
  const centres = new Map<string, Point>();
  for (const [depth, names] of layers.entries()) {
    for (const [index, name] of names.entries()) {
      const x = width / 2 + (index - (names.length - 1) / 2) * across;
      centres.set(name, { x, y: MARGIN + box.height / 2 + depth * down });
    }
  }
  const curves = new Map<string, Point[]>();
  const pairOf = ([, { from, to }]: [string, Arrow]): string => JSON.stringify([from, to].sort());
  for (const parallel of groupBy(union.arrows, pairOf).values()) {
    for (const [index, [key, arrow]] of parallel.entries()) {
      const [from, to] = [centres.get(arrow.from), centres.get(arrow.to)];
      if (from && to)
        curves.set(key, curveOf(from, to, { box, width }, (index - (parallel.length - 1) / 2) * 14));
    }
  }
  return { width, height: Math.max(1, layers.length) * down - GAP.y + 2 * MARGIN, box, centres, curves };
}
