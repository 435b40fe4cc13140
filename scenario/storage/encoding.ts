/** How a typed value is stored. Where a database has no such type, each ORM has its own way, which its profile names. */

import type { ValueType } from '../format.js';
import {
  arrayMembers,
  arrayText,
  canonical,
  DECIMAL,
  parsedJson,
  type Typed,
  UNREADABLE,
} from '../types/canonical.js';
import { WORKER_ZONE } from '../types/zone.js';

export interface Encodings {
  /** Milliseconds since 1970, of that time of day in UTC or in the worker's zone. */
  date?: 'epoch-millis' | 'local-epoch-millis';
  timestamp?: 'epoch-millis' | 'local-epoch-millis';
  /** The first two are a column with no zone. */
  instant?: 'utc' | 'local' | 'epoch-millis';
  /** In the second, a member with a comma, a quote or a backslash is a JSON string. */
  array?: 'comma-separated' | 'quoted-comma-separated' | 'json';
}

export interface ColumnType {
  /** A `uuid` is text of 36 characters. */
  type: Exclude<ValueType, 'enum' | 'converted'> | 'uuid';
  /** The database's own array type, or JSON where it has none. */
  array?: true;
}

function timeEncoding(type: ValueType | undefined, encodings: Encodings): string {
  return ((type === 'date' || type === 'timestamp' || type === 'instant') && encodings[type]) || '';
}

export function columnTypeOf({ type = 'text', array }: Typed, encodings: Encodings): ColumnType {
  const plain = type === 'enum' || type === 'converted' ? 'text' : type;
  if (array && !encodings.array) return { type: plain, array };
  if (array) return { type: encodings.array === 'json' ? 'json' : 'text' };
  const encoding = timeEncoding(type, encodings);
  if (encoding.endsWith('millis')) return { type: 'bigint' };
  return { type: encoding ? 'timestamp' : plain };
}

/** What a converter stores. Converting twice, or not at all, gives another text. */
export function converted(text: string): string {
  return `<${text}>`;
}

/** What is added to a time, taken as UTC, to give the one that is stored. */
function shiftOf(encoding: string): number {
  if (encoding === 'local-epoch-millis') return -WORKER_ZONE.offsetMs;
  return encoding === 'local' ? WORKER_ZONE.offsetMs : 0;
}

/** The value as a store takes and gives it. It is the inverse of `decode`, for unreadable cells too. */
export function encode(field: Typed, text: string, encodings: Encodings): string {
  const { type = 'text', array } = field;
  if (canonical(field, text) === undefined) return text.replace(UNREADABLE, '');
  if (array) return encodings.array?.endsWith('separated') ? commaSeparated(text, encodings) : text;
  switch (type) {
    case 'decimal':
      return Number(text).toFixed(DECIMAL.scale);
    case 'boolean':
      return text === 'true' ? '1' : '0';
    case 'converted':
      return converted(text);
    case 'date':
    case 'timestamp':
    case 'instant': {
      const encoding = timeEncoding(type, encodings);
      const millis = Date.parse(type === 'timestamp' ? `${text}Z` : text) + shiftOf(encoding);
      if (encoding.endsWith('millis')) return String(millis);
      return type === 'date' ? text : new Date(millis).toISOString().replace('T', ' ').slice(0, -1);
    }
    default:
      return text;
  }
}

export function decode(field: Typed, stored: string, encodings: Encodings): string {
  const text = field.array ? storedArray(stored, encodings) : storedScalar(field.type, stored, encodings);
  return (text === undefined ? undefined : canonical(field, text)) ?? UNREADABLE + stored;
}

function storedScalar(type: ValueType | undefined, stored: string, encodings: Encodings): string | undefined {
  switch (type) {
    case 'boolean':
      return ['false', 'true'][['0', '1'].indexOf(stored)];
    case 'converted':
      return /^<(.*)>$/s.exec(stored)?.[1];
    case 'date':
    case 'timestamp':
    case 'instant': {
      const encoding = timeEncoding(type, encodings);
      if (!encoding && type !== 'instant') return stored;
      const millis = encoding.endsWith('millis')
        ? Number(stored)
        : Date.parse(`${stored.replace(' ', 'T')}Z`);
      const iso: string | null = new Date(millis - shiftOf(encoding)).toJSON();
      return type === 'instant'
        ? (iso ?? undefined)
        : iso?.replace(type === 'date' ? 'T00:00:00.000Z' : 'Z', '');
    }
    default:
      return stored;
  }
}

function commaSeparated(text: string, { array }: Encodings): string {
  const isQuoted = (member: string | null): boolean =>
    array === 'quoted-comma-separated' && /[,"\\]/.test(member ?? '');
  return arrayMembers(text)
    .map((member) => (isQuoted(member) ? JSON.stringify(member) : member))
    .join(',');
}

function storedArray(stored: string, { array }: Encodings): string {
  if (!array?.endsWith('separated')) return stored;
  if (stored === '') return '[]';
  if (array === 'comma-separated') return arrayText('text', stored.split(','));
  const members = [...`${stored},`.matchAll(/("(?:[^"\\]|\\.)*"|[^,]*),/gs)].map(([, member = '']) =>
    member.startsWith('"') ? String(parsedJson(member) ?? member) : member,
  );
  return arrayText('text', members);
}
