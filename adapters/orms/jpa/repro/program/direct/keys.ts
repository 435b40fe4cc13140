/** Writes the keys of the rows that a direct write names. */
import type { DirectRow } from '../../../../../worker/protocol.js';
import { keyExpression, keyShape } from '../../../mapping/key-shape.js';
import type { Subject } from '../../subject.js';
import { keyValues } from '../lookup.js';
import { storedKey } from '../stored-key.js';

export type NamedRow = Pick<DirectRow, 'object' | 'entity' | 'key'>;

/** An expression for each key column. Every such row is committed, so plain SQL finds a generated key. */
export function columnsOf(subject: Subject, { object, entity, key }: NamedRow): string[] {
  return key === null ? storedKey(subject, object, entity) : keyValues(subject, entity, key);
}

export function rowKey(subject: Subject, row: NamedRow): string {
  return keyExpression(keyShape(subject, row.entity), columnsOf(subject, row));
}
