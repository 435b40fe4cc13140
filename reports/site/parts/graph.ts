/** Rows as objects and links. */
import { DISCRIMINATOR, LABEL } from '../../../scenario/layout.js';
import { labelsOf, type Rows } from '../../../scenario/storage/rows.js';
import type { Table } from '../../../scenario/storage/tables.js';

export interface Box {
  name: string;
  /** Its type, and the fields that have a value. */
  lines: string[];
}

export interface Arrow {
  from: string;
  to: string;
  /** The foreign key or the link table. */
  by: string;
  isKey: boolean;
}

/** Both have keys that are the same for the same thing in another state. */
export interface Diagram {
  boxes: Map<string, Box>;
  arrows: Map<string, Arrow>;
}

export function graphOf(tables: Table[], rows: Rows): Diagram {
  const graph: Diagram = { boxes: new Map(), arrows: new Map() };
  const link = (arrow: Arrow): void => void graph.arrows.set(JSON.stringify(arrow), arrow);
  for (const table of tables) {
    for (const row of rows[table.name] ?? []) {
      const [name = '', other = ''] = labelsOf(table, row);
      if (table.kind === 'link') {
        link({ from: name, to: other, by: table.name, isKey: false });
        continue;
      }
      const lines = [row[DISCRIMINATOR] ?? '', graph.boxes.has(name) ? 'stored twice' : ''];
      for (const { name: column, references, many } of table.columns) {
        const value = row[column] ?? null;
        if (value === null || column === LABEL || column === DISCRIMINATOR) continue;
        if (references) link({ from: name, to: value, by: column, isKey: true });
        else lines.push(`${column}: ${many ? value.replaceAll('"', '') : value}`);
      }
      graph.boxes.set(name, { name, lines: lines.filter(Boolean) });
    }
  }
  return graph;
}

export function unionOf(graphs: Diagram[]): Diagram {
  return {
    boxes: new Map(graphs.flatMap(({ boxes }) => [...boxes])),
    arrows: new Map(graphs.flatMap(({ arrows }) => [...arrows])),
  };
}
