/** Rows as they are compared: without keys, and with each foreign key replaced by the label of its target. */

import { z } from 'zod';
import { lookUp, type Model } from '../ends.js';
import { type Graph, linkedTo } from '../graph.js';
import { DISCRIMINATOR, LABEL } from '../layout.js';
import { cellOf, listCell } from '../values.js';
import { isOrdered, orderColumn, type Table } from './tables.js';

export const rowSchema = z.record(z.string(), z.string().nullable());
export const rowsSchema = z.record(z.string(), z.array(rowSchema));

export type Row = z.infer<typeof rowSchema>;
export type Rows = z.infer<typeof rowsSchema>;

/** The entity row's own label, or the two labels that a link row joins. */
export function labelsOf(table: Table, row: Row): string[] {
  return table.kind === 'entity' ? [row[LABEL] ?? ''] : table.columns.map(({ name }) => row[name] ?? '');
}

/** What identifies a row within its table. */
export function rowName(table: Table, row: Row): string {
  return labelsOf(table, row).join('-');
}

export function rowsByName(table: Table, rows: Rows): Map<string, Row> {
  return new Map((rows[table.name] ?? []).map((row) => [rowName(table, row), row]));
}

export function rowsOf(model: Model, tables: Table[], graph: Graph): Rows {
  const rows: Rows = Object.fromEntries(tables.map(({ name }) => [name, []]));
  for (const [name, node] of graph.nodes) {
    const entity = lookUp(model.entities, node.entity);
    const row: Row = {};
    for (const column of tables.find((table) => table.name === entity.root)?.columns ?? [])
      row[column.name] = null;
    row[LABEL] = name;
    if (entity.inheritance) row[DISCRIMINATOR] = entity.name;
    for (const [field, value] of Object.entries(node.fields)) row[field.toLowerCase()] = cellOf(value);
    for (const end of entity.ends) {
      const { storage } = end.relation;
      if (end.holdsKey && storage.kind === 'column')
        row[storage.column] = linkedTo(graph.links, name, end)[0] ?? null;
    }
    for (const end of entity.properties.values()) {
      if (isOrdered(end)) row[orderColumn(end)] = listCell('list', linkedTo(graph.links, name, end));
    }
    rows[entity.root]?.push(row);
  }
  for (const { relation, owner, inverse } of graph.links) {
    const { storage } = relation;
    if (storage.kind === 'table')
      rows[storage.table]?.push({ [storage.ownerColumn]: owner, [storage.inverseColumn]: inverse });
  }
  return rows;
}
