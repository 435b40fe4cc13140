/** Each type's native value, from and to the text of the protocol and the text of its column. */
import type { ValueType } from '../../../scenario/format.js';
import type { FieldLayout } from '../../../scenario/layout.js';
import { WORKER_ZONE } from '../../../scenario/types/zone.js';
import type { Fault } from '../faults.js';
import { type Native, Ticket } from './native.js';

type Typed = Pick<FieldLayout, 'type' | 'array'>;

interface Codec<Value extends Native = Native> {
  parse(text: string): Value;
  show(value: Value): string;
  /** These two are for a type whose column has another form than the protocol. */
  read?(cell: string, fault: Fault | undefined): Value;
  write?(value: Value, fault: Fault | undefined): string;
}

const PLACES = 4;

const text: Codec<string> = { parse: String, show: String };

const bigint: Codec<bigint> = {
  parse: BigInt,
  show: String,
  read: (cell, fault) => BigInt(fault === 'bigint-read-as-float' ? Number(cell) : cell),
};

/** A whole number of ten-thousandths. */
const decimal: Codec<bigint> = {
  parse(written) {
    const [units = '', places = ''] = written.split('.');
    return BigInt(units + places.padEnd(PLACES, '0'));
  },
  show(value) {
    const digits = String(value < 0n ? -value : value).padStart(PLACES + 1, '0');
    return `${value < 0n ? '-' : ''}${digits.slice(0, -PLACES)}.${digits.slice(-PLACES)}`;
  },
};

const boolean: Codec<boolean> = {
  parse: (written) => written === 'true',
  show: String,
  read: (cell) => cell === '1',
  write: (value) => (value ? '1' : '0'),
};

const date: Codec<Date> = {
  parse: (written) => new Date(written),
  show: (value) => value.toISOString().slice(0, 10),
};

/** Its time of day is that of the `Date` in UTC, so the zone of the process plays no part. */
const timestamp: Codec<Date> = {
  parse: timeAt,
  show: (value) => value.toISOString().slice(0, -1),
  write: timeCell,
};

const instant: Codec<Date> = {
  parse: (written) => new Date(written),
  show: (value) => value.toISOString(),
  read: timeAt,
  write: (value, fault) =>
    timeCell(fault === 'instant-loses-zone' ? new Date(value.getTime() + WORKER_ZONE.offsetMs) : value),
};

const binary: Codec<Uint8Array> = {
  parse: (written) => Uint8Array.from(Buffer.from(written, 'hex')),
  show: (value) => Buffer.from(value).toString('hex'),
};

const json: Codec = {
  parse: (written) => JSON.parse(written),
  show: (value) => JSON.stringify(value),
  write: (value, fault) =>
    JSON.stringify(value, (key, inner) =>
      fault === 'json-drops-proto-key' && key === '__proto__' ? undefined : inner,
    ),
};

const converted: Codec<Ticket> = {
  parse: (written) => new Ticket(written),
  show: (value) => value.text,
  read: (cell) => new Ticket(cell.slice(1, -1)),
  write: (value, fault) => (fault === 'value-converted-twice' ? `<<${value.text}>>` : `<${value.text}>`),
};

const CODECS: Record<ValueType, Codec> = {
  text,
  enum: text,
  integer: { parse: Number, show: String },
  bigint,
  decimal,
  boolean,
  date,
  timestamp,
  instant,
  binary,
  json,
  converted,
};

function timeAt(written: string): Date {
  return new Date(`${written.replace(' ', 'T')}Z`);
}

function timeCell(value: Date): string {
  return value.toISOString().slice(0, -1).replace('T', ' ');
}

function listOf(member: Codec): Codec<Native[]> {
  const show = (list: Native[]): string =>
    JSON.stringify(list.map((one) => (one === null || typeof one === 'number' ? one : member.show(one))));
  return {
    parse: (written) =>
      (JSON.parse(written) as Native[]).map((one) => (one === null ? null : member.parse(String(one)))),
    show,
    write: (list, fault) => show(fault === 'array-drops-nulls' ? list.filter((one) => one !== null) : list),
  };
}

function codecOf({ type = 'text', array }: Typed): Codec {
  return array ? listOf(CODECS[type]) : CODECS[type];
}

export function parsed(field: Typed, written: string | null): Native {
  return written === null ? null : codecOf(field).parse(written);
}

export function shown(field: Typed, value: Native): string {
  return codecOf(field).show(value);
}

export function fromCell(field: Typed, cell: string, fault: Fault | undefined): Native {
  const { parse, read = parse } = codecOf(field);
  return read(cell, fault);
}

/** Numbers are text too, since a negative number in a row is a provisional key. */
export function toCell(field: Typed, value: Native, fault: Fault | undefined): string | null {
  if (value === null || (fault === 'zero-stored-as-null' && !value)) return null;
  const { show, write = show } = codecOf(field);
  return write(value, fault);
}
