/** The type, the literals and the reading of any column. */
import type { ColumnType } from '../../../scenario/storage/encoding.js';
import type { Syntax } from './syntax.js';
import type { Handling } from './types.js';

function handlingOf({ types, typed }: Syntax, { type, array }: ColumnType): Handling {
  const isPlain = type === 'integer' || type === 'text' || type === 'uuid';
  const own: Handling = isPlain ? { column: types[type], read: (column) => column } : typed.types[type];
  return array ? typed.array(own.column) : own;
}

/** Whether every driver takes and gives its values as they are. */
export function isPlainColumn({ type, array }: ColumnType): boolean {
  return !array && (type === 'text' || type === 'uuid' || type === 'integer');
}

export function columnType(syntax: Syntax, column: ColumnType): string {
  return handlingOf(syntax, column).column;
}

export function readingOf(syntax: Syntax, column: ColumnType, quotedName: string): string {
  return handlingOf(syntax, column).read(quotedName);
}

export function literalOf(
  syntax: Syntax,
  column: ColumnType,
  stored: string | number | null,
  quote = syntax.literal,
): string {
  if (stored === null) return 'NULL';
  if (typeof stored === 'number' || (column.type === 'integer' && /^-?\d+$/.test(stored)))
    return String(stored);
  return handlingOf(syntax, column).literal?.(stored, quote) ?? quote(stored);
}

export function holdsJson(syntax: Syntax, column: ColumnType): boolean {
  return handlingOf(syntax, column) === syntax.typed.types.json;
}
