/** The tables that a mapping implies, as a database has them. Each database turns this into its own DDL. */

import type { OnDelete } from '../format.js';
import {
  type CollectionLayout,
  DISCRIMINATOR,
  ELEMENT,
  type EntityLayout,
  type KeyColumn,
  LABEL,
  type Layout,
  MAP_KEY,
  POSITION,
  type RelationLayout,
  SPARE,
  VERSION,
} from '../layout.js';
import { type ColumnType, columnTypeOf, type Encodings } from './encoding.js';

export interface SchemaColumn extends ColumnType {
  name: string;
  required: boolean;
  default?: number | string;
  /** For an ORM that leaves its stamps to the database. */
  defaultsToNow?: true;
  /** The column from which the database computes it. No statement may write it. */
  generatedFrom?: string;
}

export interface ForeignKey {
  columns: string[];
  table: string;
  /** The unique columns at which it points, if not the primary key. */
  targetColumns?: string[];
  onDelete: OnDelete;
  deferred: boolean;
}

export interface SchemaTable {
  name: string;
  columns: SchemaColumn[];
  /** Empty for a table that may hold equal rows. */
  primaryKey: string[];
  /** What fills in the key column of a row that is inserted without one. */
  generates: 'identity' | 'uuid' | null;
  unique: { columns: string[]; deferred: boolean }[];
  foreignKeys: ForeignKey[];
}

export interface Schema {
  tables: SchemaTable[];
  /** Each counts up by one. */
  sequences: string[];
}

/** What an ORM expects of the schema, as its profile declares. */
export interface SchemaOptions {
  linkRowsCascade: boolean;
  /** Whether a relation to a joined subtype points at the table of its root. */
  keysToRoot?: boolean;
  encodings?: Encodings;
}

export type StoredRow = Record<string, string | number | null>;
/** Table name to rows. */
export type StoredRows = Record<string, StoredRow[]>;

/** Databases generate keys from here upwards, clear of those that the harness chooses. */
export const FIRST_GENERATED_KEY = 100_001;

export function schemaOf(layout: Layout, options: SchemaOptions): Schema {
  const entities = new Map(layout.entities.map((entity) => [entity.name, entity]));
  const tables = new Map<string, SchemaTable>();
  const create = (name: string): SchemaTable => {
    const table: SchemaTable = {
      name,
      columns: [],
      primaryKey: [],
      generates: null,
      unique: [],
      foreignKeys: [],
    };
    // A second table of one name is kept apart, so that validation can see the clash.
    tables.set(tables.has(name) ? `${name} ${tables.size}` : name, table);
    return table;
  };
  const point: Pointer = (table, columns, targetName, key) => {
    const target = entities.get(targetName);
    for (const [index, name] of columns.entries()) {
      const type = key.references ? 'text' : keyType(target?.keyColumns[index]);
      if (!table.primaryKey.includes(name)) table.columns.push({ name, type, required: key.required });
    }
    table.foreignKeys.push({
      columns,
      table: target?.table ?? '',
      ...(key.references && { targetColumns: [key.references.column] }),
      onDelete: key.onDelete,
      deferred: key.deferred ?? false,
    });
  };
  for (const entity of layout.entities) {
    const shared =
      entity.base !== null && entity.inheritance === 'single-table' ? tables.get(entity.table) : undefined;
    addFields(shared ?? addKey(create(entity.table), entity, point), entity, options);
  }
  const rootOf = (name: string): string => {
    const base = entities.get(name)?.base;
    return base ? rootOf(base) : name;
  };
  const refer: Pointer = (table, columns, target, key) =>
    point(table, columns, options.keysToRoot ? rootOf(target) : target, key);
  for (const relation of layout.relations) {
    const { storage } = relation;
    const table = storage.kind === 'table' ? create(storage.table) : tables.get(storage.table);
    if (table) addRelation(table, relation, refer, options);
  }
  for (const entity of layout.entities) {
    for (const collection of entity.collections)
      addValues(create(collection.table), entity, collection, refer);
  }
  const sequences = new Set(layout.entities.flatMap(({ sequence }) => sequence ?? []));
  return { tables: [...tables.values()], sequences: [...sequences] };
}

type Pointer = (
  table: SchemaTable,
  columns: string[],
  target: string,
  key: { required: boolean; onDelete: OnDelete; deferred?: boolean; references?: { column: string } },
) => void;

function keyType(column: KeyColumn | undefined): SchemaColumn['type'] {
  return column?.type === 'converted' ? 'text' : (column?.type ?? 'integer');
}

function addKey(table: SchemaTable, entity: EntityLayout, point: Pointer): SchemaTable {
  table.columns.push(
    ...entity.keyColumns.map((column) => ({ name: column.name, type: keyType(column), required: true })),
  );
  table.primaryKey = entity.keyColumns.map(({ name }) => name);
  if (entity.base !== null) {
    point(table, table.primaryKey, entity.base, { required: true, onDelete: 'cascade' });
    return table;
  }
  if (entity.key === 'generated') table.generates = 'identity';
  if (entity.key === 'uuid') table.generates = 'uuid';
  table.columns.push({ name: LABEL, type: 'text', required: false });
  if (entity.inheritance) table.columns.push({ name: DISCRIMINATOR, type: 'text', required: false });
  if (entity.version) table.columns.push({ name: VERSION, type: 'integer', required: true, default: 1 });
  return table;
}

function addFields(table: SchemaTable, entity: EntityLayout, { encodings = {} }: SchemaOptions): void {
  for (const { document } of entity.embedded ?? [])
    if (document) table.columns.push({ name: document.column, type: 'json', required: false });
  for (const field of entity.fields.filter(({ jsonPath }) => !jsonPath)) {
    const { column, required, unique, deferred } = field;
    const [type, source] = [
      columnTypeOf(field, encodings),
      entity.fields.find(({ name }) => name === field.generatedFrom),
    ];
    table.columns.push({
      name: column,
      ...type,
      required,
      ...(field.default !== undefined && { default: field.default }),
      ...(field.stamp && field.stamp !== 'deleted' && type.type !== 'bigint' && { defaultsToNow: true }),
      ...(source && { generatedFrom: source.column }),
    });
    if (unique) table.unique.push({ columns: [column], deferred });
  }
  table.unique.push(...entity.unique.map(({ columns, deferred }) => ({ columns, deferred })));
}

function addRelation(
  table: SchemaTable,
  relation: RelationLayout,
  point: Pointer,
  options: SchemaOptions,
): void {
  const { storage, kind, owner, inverse } = relation;
  if (storage.kind === 'column') {
    point(table, storage.columns, (kind === 'one-to-many' ? owner : inverse).entity, relation);
    const isKey = storage.columns.join() === table.primaryKey.join();
    if (kind === 'one-to-one' && !isKey) table.unique.push({ columns: storage.columns, deferred: false });
  } else if (storage.kind === 'table') {
    const key = { required: true, onDelete: options.linkRowsCascade ? 'cascade' : 'no-action' } as const;
    point(table, storage.ownerColumns, owner.entity, key);
    point(table, storage.inverseColumns, inverse.entity, key);
    if (owner.collection === 'list') addPosition(table);
    else table.primaryKey = [...storage.ownerColumns, ...storage.inverseColumns];
    if (kind === 'one-to-many') table.unique.push({ columns: storage.inverseColumns, deferred: false });
  }
}

/** A list has no primary key: while it is rewritten, one ORM repeats a position and another repeats a member. */
function addPosition(table: SchemaTable): void {
  table.columns.push({ name: POSITION, type: 'integer', required: true });
}

function addValues(
  table: SchemaTable,
  entity: EntityLayout,
  collection: CollectionLayout,
  point: Pointer,
): void {
  const { kind, ownerColumns } = collection;
  point(table, ownerColumns, entity.name, { required: true, onDelete: 'no-action' });
  if (kind === 'list') addPosition(table);
  if (kind === 'map') {
    table.columns.push({ name: MAP_KEY, type: 'text', required: true });
    table.primaryKey = table.columns.map(({ name }) => name);
  }
  table.columns.push({ name: ELEMENT, type: 'text', required: collection.of === 'text' });
  if (collection.of !== 'text') table.columns.push({ name: SPARE, type: 'text', required: false });
  if (collection.unique) table.unique.push({ columns: [...ownerColumns, ELEMENT], deferred: false });
}
