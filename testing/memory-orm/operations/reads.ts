/** The ORM's selects. */
import { type CollectionLayout, ELEMENT, MAP_KEY, POSITION } from '../../../scenario/layout.js';
import type { StoredRow, StoredRows } from '../../../scenario/storage/schema.js';
import { select } from '../database/writes.js';
import type { Entity } from '../entity.js';
import { type Key, keyAs, keyIn } from '../keys.js';
import { type EntityType, markOf, type Property } from '../model.js';

/** The columns of all of the entity's tables, joined. */
export function rowOf(rows: StoredRows, type: EntityType, key: Key | null): StoredRow | undefined {
  const parts = type.tables.flatMap((table) => select(rows, table, keyAs(type.keyColumns, key)));
  return parts.length === type.tables.length ? Object.assign({}, ...parts) : undefined;
}

export function isHidden(rows: StoredRows, type: EntityType, key: Key): boolean {
  const mark = markOf(type);
  return (
    !!mark && select(rows, mark.table, keyAs(type.keyColumns, key)).some((row) => row[mark.column] !== null)
  );
}

/** An object that is not stored has none, even if it is about to take the key of a row that has. */
export function rowsHeldBy(rows: StoredRows, holder: Entity, table: string, columns: string[]): StoredRow[] {
  const held = holder.stored ? select(rows, table, keyAs(columns, holder.key)) : [];
  return held.sort((one, other) => Number(one[POSITION] ?? 0) - Number(other[POSITION] ?? 0));
}

export function storedKeys(rows: StoredRows, holder: Entity, property: Property): Key[] {
  const { join, target, relation } = property;
  if (relation.references) return keysByField(rows, holder, property, relation.references.column);
  const keys = (holderColumns: string[], memberColumns: string[]): Key[] =>
    rowsHeldBy(rows, holder, join.table, holderColumns)
      .map((row) => keyIn(row, memberColumns))
      .filter((key) => key !== null);
  switch (join.in) {
    case 'holder':
      return keys(holder.type.keyColumns, join.columns);
    case 'member':
      return keys(join.columns, target.keyColumns);
    case 'link':
      return keys(join.holderColumns, join.memberColumns);
  }
}

/** For a relation whose column holds the column `referenced` of the row that it points at. */
function keysByField(
  rows: StoredRows,
  holder: Entity,
  { join, target }: Property,
  referenced: string,
): Key[] {
  const own = holder.stored ? rowOf(rows, holder.type, holder.key) : undefined;
  if (!own || join.in === 'link') return [];
  const [column = ''] = join.columns;
  const found =
    join.in === 'holder'
      ? select(rows, target.rootTable, { [referenced]: own[column] ?? null })
      : select(rows, join.table, { [column]: own[referenced] ?? null });
  return found.map((row) => keyIn(row, target.keyColumns)).filter((key) => key !== null);
}

export function storedValues(rows: StoredRows, holder: Entity, collection: CollectionLayout): string[] {
  return rowsHeldBy(rows, holder, collection.table, collection.ownerColumns).map((row) =>
    collection.kind === 'map' ? `${row[MAP_KEY]}=${row[ELEMENT]}` : String(row[ELEMENT]),
  );
}
