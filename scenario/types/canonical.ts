/** A typed value is text in one form, so equal values are equal texts in scenarios, rows and the worker protocol. */
import type { ValueType } from '../format.js';

export interface Typed {
  type?: ValueType;
  array?: boolean;
}

/** Marks a cell that holds no value of its field's type. */
export const UNREADABLE = 'unreadable: ';

export const ENUM_NAMES = ['red', 'green', 'blue'];
/** SQLite keeps a decimal as a float, which holds 15 digits. */
export const DECIMAL = { precision: 14, scale: 4 };
export const ARRAY_TYPES: ValueType[] = ['text', 'integer', 'enum', 'date'];

interface Form {
  /** For error messages. */
  expected: string;
  /** Nothing for text that is no such value. */
  normalise(text: string): string | undefined;
}

function whole(bits: number): Form {
  return {
    expected: `a whole number of ${bits} bits`,
    normalise: (text) =>
      /^[-+]?\d+$/.test(text) && BigInt.asIntN(bits, BigInt(text)) === BigInt(text)
        ? String(BigInt(text))
        : undefined,
  };
}

function decimal(text: string): string | undefined {
  const [, sign, units = '', places = ''] = /^([-+]?)(\d+)(?:\.(\d*?)0*)?$/.exec(text) ?? [];
  if (sign === undefined || places.length > DECIMAL.scale) return undefined;
  if (String(BigInt(units)).length > DECIMAL.precision - DECIMAL.scale) return undefined;
  const size = `${BigInt(units)}${places && `.${places}`}`;
  return sign === '-' && size !== '0' ? `-${size}` : size;
}

/** Earlier, the workers' zone had another offset, and calendars differ. */
const YEARS = /^(19[2-9]|2\d\d)\d-/;

/** The time of day in UTC. `Date` would roll the 30th of February over into March. */
function moment(text: string): string | undefined {
  const [, day = '', time = ''] = /^([\d-]{10})[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,3}0*)?)?)$/.exec(text) ?? [];
  const date = new Date(`${day}T${time}Z`);
  const iso = Number.isNaN(date.getTime()) ? '' : date.toISOString();
  return YEARS.test(day) && iso.startsWith(day) ? iso.slice(0, -1) : undefined;
}

export function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** With no white space, and keys in order. */
export function jsonText(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(jsonText).join(',')}]`;
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${entries.map(([key, inner]) => `${JSON.stringify(key)}:${jsonText(inner)}`).join(',')}}`;
}

/** PostgreSQL stores neither NUL nor half a surrogate pair. `JSON.stringify` escapes both. */
const UNSTORABLE = /(?<!\\)(\\\\)*\\u(0000|d[89a-f])/;

function json(text: string): string | undefined {
  const value = parsedJson(text);
  return value === undefined || UNSTORABLE.test(jsonText(value)) ? undefined : jsonText(value);
}

const anyText: Form = { expected: 'text', normalise: (text) => text };

const FORMS: Record<ValueType, Form> = {
  text: anyText,
  integer: whole(32),
  bigint: whole(64),
  decimal: {
    expected: 'a decimal with at most 10 digits before the point and 4 after it',
    normalise: decimal,
  },
  boolean: {
    expected: 'true or false',
    normalise: (text) => /^(true|false)$/i.exec(text)?.[0].toLowerCase(),
  },
  date: {
    expected: 'a date from 1920 to 2999, such as 2024-02-29',
    normalise: (text) => moment(`${text}T00:00`)?.slice(0, 10),
  },
  timestamp: { expected: 'a time from 1920 to 2999, such as 2024-02-29T13:45:00.000', normalise: moment },
  instant: {
    expected: 'a time in UTC from 1920 to 2999, such as 2024-02-29T13:45:00.000Z',
    normalise: (text) => (text.endsWith('Z') ? moment(text.slice(0, -1))?.concat('Z') : undefined),
  },
  enum: {
    expected: `one of ${ENUM_NAMES.join(', ')}`,
    normalise: (text) => ENUM_NAMES.find((name) => name === text),
  },
  binary: {
    expected: 'pairs of hexadecimal digits',
    normalise: (text) => /^([\da-f]{2})*$/i.exec(text)?.[0].toLowerCase(),
  },
  json: { expected: 'JSON', normalise: json },
  // Its stored form is two characters longer.
  converted: {
    expected: `text of at most 253 characters that does not begin with "${UNREADABLE}"`,
    normalise: (text) => (text.length <= 253 && !text.startsWith(UNREADABLE) ? text : undefined),
  },
};

/** An array is a JSON list. Its integers are numbers, and its other members text. */
export function arrayText(type: ValueType | undefined, members: (string | null)[]): string {
  return JSON.stringify(
    members.map((member) => (type === 'integer' && member !== null ? Number(member) : member)),
  );
}

export function arrayMembers(text: string): (string | null)[] {
  return (JSON.parse(text) as unknown[]).map((member) => (member === null ? null : String(member)));
}

/** The one form of this value, or nothing if the text is no value of that type. */
export function canonical({ type = 'text', array }: Typed, text: string): string | undefined {
  if (!array) return FORMS[type].normalise(text);
  const list = parsedJson(json(text) ?? '');
  if (!Array.isArray(list) || list.some((member) => member instanceof Object)) return undefined;
  const members = arrayMembers(text).map((member) =>
    member === null ? null : FORMS[type].normalise(member),
  );
  return members.every((member) => member !== undefined) ? arrayText(type, members) : undefined;
}

export function expectedOf({ type = 'text', array }: Typed): string {
  return array ? `a JSON list in which each member is null or ${FORMS[type].expected}` : FORMS[type].expected;
}

export function isTyped({ type = 'text', array }: Typed): boolean {
  return type !== 'text' || !!array;
}
