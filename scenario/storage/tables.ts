/**
 * The tables as they are compared: one for a whole hierarchy, one column for a key however many it has, and one
 * column for a collection of values or for the order of a list.
 */

import { type Entity, lookUp, type Model, type Property } from '../ends.js';
import type { Mapping, OnDelete } from '../format.js';
import { DISCRIMINATOR, LABEL, type RelationLayout } from '../layout.js';
import { modelOf } from '../layout-of.js';
import { isChosen } from './keys.js';
import type { SchemaOptions } from './schema.js';

export interface Column {
  name: string;
  required: boolean;
  /** The property that it stores, or whose order it stores. A foreign key has none. */
  property?: string;
  /** Set on a foreign key. */
  references?: { table: string; onDelete: OnDelete; deferred: boolean };
  /** Whether it holds a JSON list. */
  many?: true;
}

export interface Unique {
  columns: string[];
  deferred: boolean;
}

export interface Table {
  name: string;
  kind: 'entity' | 'link';
  columns: Column[];
  unique: Unique[];
  /** Whether a row's key may be unknown until it is inserted. */
  generated: boolean;
}

export function orderColumn({ property }: Property): string {
  return `${property.toLowerCase()} order`;
}

export function isOrdered(end: Property): boolean {
  return end.collection === 'list';
}

export function tablesOf(model: Model, options: SchemaOptions): Table[] {
  const entities = [...model.entities.values()];
  const tables = entities
    .filter(({ base }) => base === null)
    .map((root) =>
      entityTable(
        model,
        root,
        entities.filter((entity) => entity.root === root.root),
      ),
    );
  return [...tables, ...model.layout.relations.flatMap((relation) => linkTable(model, relation, options))];
}

/** For naming and showing rows, which no option of the schema changes. */
export function tablesFor(mapping: Mapping): Table[] {
  return tablesOf(modelOf(mapping), { linkRowsCascade: false });
}

function entityTable(model: Model, root: Entity, family: Entity[]): Table {
  const table: Table = {
    name: root.root,
    kind: 'entity',
    columns: [],
    unique: [],
    generated: !isChosen(root),
  };
  const add = (column: Column, unique?: { deferred: boolean } | false): void => {
    if (table.columns.some(({ name }) => name === column.name)) return;
    table.columns.push(column);
    if (unique) table.unique.push({ columns: [column.name], deferred: unique.deferred });
  };
  add({ name: LABEL, property: LABEL, required: false });
  if (root.inheritance) add({ name: DISCRIMINATOR, property: DISCRIMINATOR, required: true });
  for (const entity of family) {
    for (const { name, required, unique, deferred } of entity.fields)
      add({ name: name.toLowerCase(), property: name, required }, unique && { deferred });
    for (const { name } of entity.collections)
      add({ name: name.toLowerCase(), property: name, required: false, many: true });
    for (const end of entity.ends) {
      const { storage, required, onDelete, deferred } = end.relation;
      if (!end.holdsKey || storage.kind !== 'column') continue;
      const references = { table: lookUp(model.entities, end.target).root, onDelete, deferred };
      add({ name: storage.column, required, references }, !end.opposite.many && { deferred: false });
    }
    for (const end of [...entity.properties.values()].filter(isOrdered)) {
      add({ name: orderColumn(end), property: end.property, required: false, many: true });
    }
  }
  for (const entity of family) {
    for (const { properties, deferred } of entity.unique.filter(
      ({ declaredBy }) => declaredBy === entity.name,
    )) {
      table.unique.push({ columns: properties.map((property) => columnOf(entity, property)), deferred });
    }
  }
  return table;
}

function columnOf(entity: Entity, property: string): string {
  const storage = entity.properties.get(property)?.relation.storage;
  return storage?.kind === 'column' ? storage.column : property.toLowerCase();
}

function linkTable(model: Model, relation: RelationLayout, options: SchemaOptions): Table[] {
  const { storage } = relation;
  if (storage.kind !== 'table') return [];
  const key = (name: string, entity: string): Column => {
    const onDelete = options.linkRowsCascade ? 'cascade' : 'no-action';
    return {
      name,
      required: true,
      references: { table: lookUp(model.entities, entity).root, onDelete, deferred: false },
    };
  };
  const columns = [
    key(storage.ownerColumn, relation.owner.entity),
    key(storage.inverseColumn, relation.inverse.entity),
  ];
  const unique =
    relation.kind === 'one-to-many' ? [{ columns: [storage.inverseColumn], deferred: false }] : [];
  return [{ name: storage.table, kind: 'link', columns, unique, generated: false }];
}
