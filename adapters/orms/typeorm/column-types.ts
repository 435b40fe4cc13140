/** The column type of each typed field, and how a program holds its value. */

import type { ValueType } from '../../../scenario/format.js';
import { DECIMAL, ENUM_NAMES, type Typed } from '../../../scenario/types/canonical.js';
import type { Native } from '../../repro/node/values.js';
import type { Dialect } from '../../worker/protocol.js';
import type { Options } from './api.js';

const TIME = { precision: 3 };

const PORTABLE: Record<ValueType, Options> = {
  text: { type: 'varchar' },
  integer: { type: 'integer' },
  bigint: { type: 'bigint' },
  decimal: { type: 'decimal', ...DECIMAL },
  boolean: { type: 'boolean' },
  date: { type: 'date' },
  timestamp: { type: 'datetime', ...TIME },
  instant: { type: 'datetime', ...TIME },
  enum: { type: 'enum', enum: ENUM_NAMES },
  binary: { type: 'blob' },
  json: { type: 'json' },
  converted: { type: 'varchar' },
};

const OWN: Partial<Record<Dialect, Partial<typeof PORTABLE>>> = {
  sqlite: { enum: { type: 'simple-enum', enum: ENUM_NAMES }, json: { type: 'simple-json' } },
  postgres: {
    timestamp: { type: 'timestamp', ...TIME },
    instant: { type: 'timestamptz', ...TIME },
    binary: { type: 'bytea' },
    json: { type: 'jsonb' },
  },
};

export function columnTypeOf({ type = 'text', array }: Typed, dialect: Dialect): Options {
  const scalar = OWN[dialect]?.[type] ?? PORTABLE[type];
  if (!array) return scalar;
  // TypeORM parses an array of enums itself, and needs PostgreSQL's own enum type for that. The harness's column is text.
  if (dialect === 'postgres') return { ...(type === 'enum' ? PORTABLE.text : scalar), array };
  return dialect === 'sqlite' && type === 'enum' ? { ...scalar, array } : { type: 'simple-array' };
}

/** Nothing where it is the usual one. */
export function nativeOf({ type, array }: Typed, dialect: Dialect): Native | undefined {
  // The members of a `simple-array` are strings.
  if (array && dialect !== 'postgres') return 'string';
  if (array) return type === 'date' ? 'local-date' : undefined;
  if (type === 'bigint') return 'string';
  if (dialect !== 'sqlite') return undefined;
  // SQLite has no decimals, and its `datetime` holds a `Date` in UTC.
  if (type === 'decimal') return 'number';
  return type === 'timestamp' ? 'utc-date' : undefined;
}
