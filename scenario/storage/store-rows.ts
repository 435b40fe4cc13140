/** A graph as the rows that a database must hold for it. */

import { type Entity, lookUp, type Model } from '../ends.js';
import { type Graph, linkedTo, type Node } from '../graph.js';
import { DISCRIMINATOR, ELEMENT, type FieldLayout, LABEL, MAP_KEY, POSITION, VERSION } from '../layout.js';
import { GIVEN_STAMP } from '../supplied.js';
import { membersIn, scalarIn } from '../values.js';
import { documentOf } from './documents.js';
import { type Encodings, encode } from './encoding.js';
import type { KeyValues } from './keys.js';
import type { StoredRow, StoredRows } from './schema.js';

export function storedRowsOf(
  model: Model,
  graph: Graph,
  keys: Map<string, KeyValues>,
  encodings: Encodings = {},
): StoredRows {
  const rows: StoredRows = {};
  const add = (table: string, row: StoredRow): void => {
    rows[table] = [...(rows[table] ?? []), row];
  };
  const pointing = (columns: string[], target: string | undefined): StoredRow =>
    Object.fromEntries(columns.map((column, index) => [column, keys.get(target ?? '')?.[index] ?? null]));

  for (const [name, node] of graph.nodes) {
    const entity = lookUp(model.entities, node.entity);
    const key = pointing(
      entity.keyColumns.map((column) => column.name),
      name,
    );
    // A store takes from each row only the columns that its table has.
    const row: StoredRow = { ...key, [LABEL]: name, [DISCRIMINATOR]: entity.name, [VERSION]: 1 };
    Object.assign(row, fieldCells(entity, node, encodings));
    for (const end of entity.ends) {
      const { storage } = end.relation;
      const members = linkedTo(graph.links, name, end);
      const { references, sharesPart } = end.relation;
      if (storage.kind === 'column' && end.holdsKey) {
        if (references)
          row[storage.column] = scalarIn(graph.nodes.get(members[0] ?? '')?.fields[references.field]);
        else Object.assign(row, pointing(sharesPart ? [storage.column] : storage.columns, members[0]));
      }
      if (storage.kind !== 'table' || end.side !== 'owner') continue;
      for (const [position, member] of members.entries()) {
        add(storage.table, {
          ...pointing(storage.ownerColumns, name),
          ...pointing(storage.inverseColumns, member),
          [POSITION]: position,
        });
      }
    }
    for (const table of tablesHolding(model, entity)) add(table, row);
    for (const collection of entity.collections) {
      for (const [position, member] of membersIn(node.fields[collection.name]).entries()) {
        add(collection.table, {
          ...pointing(collection.ownerColumns, name),
          [POSITION]: position,
          [MAP_KEY]: member.key ?? null,
          [ELEMENT]: member.value,
        });
      }
    }
  }
  return rows;
}

function fieldCells({ fields, embedded }: Entity, node: Node, encodings: Encodings): StoredRow {
  const values = fields.map((field): [FieldLayout, string | null] => [
    field,
    scalarIn(node.fields[field.name]),
  ]);
  const row: StoredRow = {};
  for (const [field, value] of values)
    row[field.column] = value === null ? null : encode(field, field.stamp ? GIVEN_STAMP : value, encodings);
  for (const { column, unmapped } of embedded.flatMap(({ document }) => document ?? []))
    row[column] = documentOf(
      values.filter(([field]) => field.column === column),
      unmapped,
    );
  return row;
}

/** The tables that have a row for an object of this entity. */
export function tablesHolding(model: Model, entity: Entity): string[] {
  return [...new Set(entity.lineage.map((name) => lookUp(model.entities, name).table))];
}
