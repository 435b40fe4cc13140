/** Fields from and to the cells of a row. The parts of a document share one cell. */
import type { FieldLayout } from '../../../scenario/layout.js';
import type { StoredRow } from '../../../scenario/storage/schema.js';
import type { Fault } from '../faults.js';
import { fromCell, toCell } from './codecs.js';
import { Fields } from './fields.js';
import { isJsonObject, type Native } from './native.js';

export function fieldsIn(row: StoredRow, layouts: FieldLayout[], fault: Fault | undefined): Fields {
  const fields = new Fields();
  for (const field of layouts) fields.set(field, valueIn(row, field, fault));
  return fields;
}

export function valueIn(row: StoredRow, field: FieldLayout, fault: Fault | undefined): Native {
  const cell = row[field.column]?.toString();
  if (cell === undefined) return null;
  return field.jsonPath
    ? field.jsonPath.reduce<Native>(entryOf, JSON.parse(cell))
    : fromCell(field, cell, fault);
}

/** The cell that holds this field. A document is written whole, without the entries that no part maps. */
export function cellOf(
  fields: Fields,
  field: FieldLayout,
  layouts: FieldLayout[],
  fault: Fault | undefined,
): string | null {
  if (!field.jsonPath) return toCell(field, fields.get(field), fault);
  const parts = layouts.filter((part) => part.column === field.column && fields.get(part) !== null);
  const document = parts.reduce<Native>(
    (whole, part) => withEntry(whole, part.jsonPath ?? [], fields.get(part)),
    null,
  );
  return document === null ? null : JSON.stringify(document);
}

function entryOf(document: Native, key: string): Native {
  return isJsonObject(document) && Object.hasOwn(document, key) ? (document[key] ?? null) : null;
}

function withEntry(document: Native, [key, ...rest]: string[], value: Native): Native {
  if (key === undefined) return value;
  return { ...(isJsonObject(document) && document), [key]: withEntry(entryOf(document, key), rest, value) };
}
