/** The JavaScript values that stand for the text of a typed value. */
import type { ValueType } from '../../../../scenario/format.js';

export interface Form {
  native(text: string): unknown;
  /** Nothing for a value of another JavaScript type. */
  text(value: unknown): string | undefined;
}

function primitive(type: string, native: Form['native']): Form {
  return { native, text: (value) => (typeof value === type ? String(value) : undefined) };
}

/** A `Date` that shows the text as its time in UTC, or on the worker's own clock. A date is at midnight. */
export function dateForm(type: 'date' | 'timestamp' | 'instant', zone: 'utc' | 'local'): Form {
  const rest = { date: 'T00:00:00.000Z', timestamp: 'Z', instant: '' }[type];
  const offset = (date: Date): number => (zone === 'local' ? date.getTimezoneOffset() * 60_000 : 0);
  return {
    native(text) {
      const utc = new Date(text + rest);
      return new Date(utc.getTime() + offset(utc));
    },
    text(value) {
      if (!(value instanceof Date) || Number.isNaN(value.getTime())) return undefined;
      const shown = new Date(value.getTime() - offset(value)).toISOString();
      return shown.endsWith(rest) ? shown.slice(0, shown.length - rest.length) : undefined;
    },
  };
}

export const STRING = primitive('string', String);
export const NUMBER = primitive('number', Number);
export const BIGINT = primitive('bigint', BigInt);

/** They hold where an ORM's context chooses no other. A converted value's class comes with the mapping. */
export const USUAL_FORMS: Record<Exclude<ValueType, 'converted'>, Form> = {
  text: STRING,
  integer: NUMBER,
  bigint: STRING,
  decimal: STRING,
  boolean: primitive('boolean', (text) => text === 'true'),
  date: STRING,
  timestamp: dateForm('timestamp', 'local'),
  instant: dateForm('instant', 'utc'),
  enum: STRING,
  binary: {
    native: (text) => Buffer.from(text, 'hex'),
    text: (value) => (value instanceof Uint8Array ? Buffer.from(value).toString('hex') : undefined),
  },
  json: { native: (text) => JSON.parse(text), text: (value) => JSON.stringify(value) },
};

export function listForm(member: Form): Form {
  return {
    native: (text) =>
      (JSON.parse(text) as unknown[]).map((item) => (item === null ? null : member.native(String(item)))),
    text(value) {
      if (!Array.isArray(value)) return undefined;
      const texts = Array.from(value, (item) => (item === null ? null : member.text(item)));
      return texts.includes(undefined) ? undefined : JSON.stringify(texts);
    },
  };
}
