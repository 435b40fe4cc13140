import type { StoredRow } from '../../scenario/storage/schema.js';

/** In the order of the entity's key columns. */
export type Key = (number | string)[];

/** A key that the database generates is negative from persist until the insert. */
export function isProvisional(part: unknown): part is number {
  return typeof part === 'number' && part < 0;
}

export function sameKey(one: Key | null, other: Key | null): boolean {
  return one !== null && other !== null && keyText(one) === keyText(other);
}

/** A part may hold a comma. */
export function keyText(key: Key | null): string {
  return JSON.stringify(key);
}

/** Null if any column is. */
export function keyIn(row: StoredRow, columns: string[]): Key | null {
  const parts = columns.map((column) => row[column] ?? null);
  return parts.every((part) => part !== null) ? parts : null;
}

export function keyAs(columns: string[], key: Key | null): StoredRow {
  return Object.fromEntries(columns.map((column, index) => [column, key?.[index] ?? null]));
}
