/** Typed values and keys as Python's own literals. */

import type { KeyColumn } from '../../../../scenario/layout.js';
import { arrayMembers, canonical, type Typed } from '../../../../scenario/types/canonical.js';
import { inexpressible } from '../../../navigation.js';
import { list, literal, text } from './syntax.js';

export function valueLiteral(field: Typed, value: string | null): string {
  if (value === null) return 'None';
  const { type = 'text', array } = field;
  // Some values are printed without quotes, so each must be of its type.
  const form = canonical(field, value) ?? inexpressible('SQLAlchemy', `${JSON.stringify(value)} as ${type}`);
  if (array) return list(arrayMembers(form).map((member) => valueLiteral({ type }, member)));
  switch (type) {
    case 'text':
      return text(form);
    case 'integer':
    case 'bigint':
      return form;
    case 'decimal':
      return `Decimal(${text(form)})`;
    case 'boolean':
    case 'json':
      return jsonLiteral(JSON.parse(form));
    case 'date':
      return `date(${timeParts(form)})`;
    case 'timestamp':
      return `datetime(${timeParts(form)})`;
    case 'instant':
      return `datetime(${timeParts(form)}, tzinfo=UTC)`;
    case 'enum':
      return `Colour.${form}`;
    case 'binary':
      return `b"${form.replace(/../g, '\\x$&')}"`;
    case 'converted':
      return `Token(${text(form)})`;
  }
}

/** From the year down to the microsecond, without the zeros at the end. */
function timeParts(form: string): string {
  const parts = (form.match(/\d+/g) ?? []).map((part, index) => Number(part) * (index === 6 ? 1000 : 1));
  return parts.slice(0, parts.findLastIndex(Boolean) + 1).join(', ');
}

function jsonLiteral(value: unknown): string {
  if (value === null || typeof value === 'string') return text(value);
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value !== 'object') return String(value);
  if (Array.isArray(value)) return list(value.map(jsonLiteral));
  const entries = Object.entries(value).map(([key, inner]) => `${text(key)}: ${jsonLiteral(inner)}`);
  return `{${entries.join(', ')}}`;
}

/** The parts of a key, which comes in its stored form. */
export function keyLiterals(columns: KeyColumn[], key: string | number | (string | number)[]): string[] {
  return [key]
    .flat()
    .map((part, index) =>
      columns[index]?.type === 'converted' ? `Code(${text(`${part}`.slice(1, -1))})` : literal(part),
    );
}
