/** What a direct write stores for the values and links that one row names. */
import type { DirectRow } from '../../../adapters/worker/protocol.js';
import { POSITION } from '../../../scenario/layout.js';
import type { StoredRow } from '../../../scenario/storage/schema.js';
import type { Write } from '../database/writes.js';
import type { Fault } from '../faults.js';
import { type Occasion, suppliedOn } from '../flush/supplied.js';
import { type Key, keyAs } from '../keys.js';
import type { EntityType, Field } from '../model.js';
import { parsed, toCell } from '../types/codecs.js';
import { cellOf } from '../types/columns.js';
import { Fields } from '../types/fields.js';
import { columnsOf, normalised } from '../values.js';

/** Gives the key of a row that a link names. */
export type KeyOf = (target: DirectRow['links'][string][number]) => Key;

/** `isOpen` says which fields the statement may write. */
export function fieldCells(
  type: EntityType,
  { values }: DirectRow,
  isOpen: (field: Field) => boolean,
  fault: Fault | undefined,
): StoredRow {
  const named = type.fields.filter((field) => Object.hasOwn(values, field.name) && isOpen(field));
  const fields = new Fields();
  for (const field of named) fields.set(field, parsed(field, values[field.name]?.toString() ?? null));
  const cell = (field: Field): string | null =>
    fault === 'direct-write-skips-converter' && field.type === 'converted'
      ? (values[field.name]?.toString() ?? null)
      : cellOf(fields, field, type.fields, fault);
  return Object.fromEntries(named.map((field) => [field.column, cell(field)]));
}

export function suppliedCells(type: EntityType, occasion: Occasion): StoredRow {
  const supplied = suppliedOn(occasion, type.fields);
  return Object.fromEntries(
    supplied.map(([field, value]) => [field.column, toCell(field, value, undefined)]),
  );
}

/** Without the to-ones that give the key, whose columns are written once, as the key. */
export function linkCells(type: EntityType, { links }: DirectRow, keyOf: KeyOf): StoredRow {
  const cells = type.properties.map(({ name, join, relation }) => {
    const targets = links[name];
    if (!targets || join.in !== 'holder' || relation.readOnly || type.derivedFrom.includes(name)) return {};
    const [target] = targets;
    if (relation.references)
      return keyAs(join.columns, target?.referenced === undefined ? null : [target.referenced]);
    return keyAs(
      relation.sharesPart ? join.columns.slice(0, 1) : join.columns,
      target ? keyOf(target) : null,
    );
  });
  return Object.assign({}, ...cells);
}

/** The rows of a new row's link tables and collections of values. */
export function memberInserts(type: EntityType, row: DirectRow, key: Key, keyOf: KeyOf): Write[] {
  const links = type.properties.flatMap(({ name, join }) => {
    if (join.in !== 'link') return [];
    return (row.links[name] ?? []).map((member, position) => ({
      table: join.table,
      values: {
        ...keyAs(join.holderColumns, key),
        ...keyAs(join.memberColumns, keyOf(member)),
        [POSITION]: position,
      },
    }));
  });
  const elements = type.collections.flatMap((collection) =>
    normalised(collection, [row.values[collection.name] ?? []].flat()).map((value, position) => ({
      table: collection.table,
      values: { ...keyAs(collection.ownerColumns, key), ...columnsOf(collection, value, position) },
    })),
  );
  return [...links, ...elements].map((write) => ({ kind: 'insert', ...write }));
}
