/**
 * The columns of typed values. Each is read as text of one form, so that no driver's own conversions come into it:
 * a boolean as 0 or 1, a decimal with all its places, a time with milliseconds, binary data as hexadecimal digits, and
 * an array as JSON. An instant is in UTC.
 */
import type { ColumnType } from '../../../scenario/storage/encoding.js';
import { arrayMembers, DECIMAL } from '../../../scenario/types/canonical.js';

type Name = Exclude<ColumnType['type'], 'integer' | 'text' | 'uuid'>;
type Quote = (text: string) => string;

export interface Handling {
  column: string;
  read(column: string): string;
  /** By default it is quoted text. */
  literal?(stored: string, quote: Quote): string;
}

export interface TypeSyntax {
  types: Record<Name, Handling>;
  /** `member` is the type of a member's column. */
  array(member: string): Handling;
  /** The scalar at these keys of a JSON column, as text. */
  jsonPart(column: string, keys: string[]): string;
  /** A condition that holds whatever the order of the keys. `literal` is quoted text. */
  jsonEquals(column: string, literal: string): string;
}

const NUMERIC = `NUMERIC(${DECIMAL.precision}, ${DECIMAL.scale})`;

const castTo =
  (type: string) =>
  (column: string): string =>
    `cast(${column} as ${type})`;
const number: Handling['literal'] = (stored, quote) => (/^-?[\d.]+$/.test(stored) ? stored : quote(stored));
const truth: Handling['literal'] = (stored) => String(stored === '1');
const bytes: Handling['literal'] = (stored, quote) => `X${quote(stored)}`;
const dotted = (keys: string[]): string => `'$.${keys.join('.')}'`;

const asText = castTo('text');
const asVarchar = castTo('varchar');
const asChar = castTo('char');

const sqliteTime: Handling = {
  column: 'TEXT',
  read: (column) => `coalesce(strftime('%Y-%m-%d %H:%M:%f', ${column}), ${column})`,
};
const sqliteText: Handling = { column: 'TEXT', read: asText };

export const SQLITE_TYPES: TypeSyntax = {
  types: {
    bigint: { column: 'BIGINT', read: asText, literal: number },
    decimal: {
      column: NUMERIC,
      read: (column) =>
        `iif(typeof(${column}) in ('integer', 'real'), printf('%.${DECIMAL.scale}f', ${column}), ${column})`,
      literal: number,
    },
    boolean: { column: 'BOOLEAN', read: asText, literal: truth },
    date: { ...sqliteText },
    timestamp: sqliteTime,
    instant: sqliteTime,
    binary: {
      column: 'BLOB',
      read: (column) => `iif(${column} is null, null, lower(hex(${column})))`,
      literal: bytes,
    },
    json: sqliteText,
  },
  array: () => sqliteText,
  jsonPart: (column, keys) => asText(`json_extract(${column}, ${dotted(keys)})`),
  jsonEquals(column, literal) {
    const parts = (json: string): string => `select fullkey, type, atom from json_tree(${json})`;
    const lacksNothing = (a: string, b: string): string => `not exists (${parts(a)} except ${parts(b)})`;
    return `${lacksNothing(column, literal)} and ${lacksNothing(literal, column)}`;
  },
};

/** PostgreSQL and H2 differ only in their word for milliseconds. */
function standardTypes(millis: string): Omit<TypeSyntax['types'], 'binary' | 'json'> {
  const time = (column: string): string => `to_char(${column}, 'YYYY-MM-DD HH24:MI:SS.${millis}')`;
  return {
    bigint: { column: 'BIGINT', read: asVarchar, literal: number },
    decimal: { column: NUMERIC, read: asVarchar, literal: number },
    boolean: { column: 'BOOLEAN', read: (column) => asVarchar(`cast(${column} as integer)`), literal: truth },
    date: { column: 'DATE', read: (column) => `to_char(${column}, 'YYYY-MM-DD')` },
    timestamp: { column: 'TIMESTAMP(3)', read: time },
    instant: {
      column: 'TIMESTAMP(3) WITH TIME ZONE',
      read: (column) => time(`${column} at time zone 'UTC'`),
      literal: (stored, quote) => quote(`${stored}+00`),
    },
  };
}

export const POSTGRES_TYPES: TypeSyntax = {
  types: {
    ...standardTypes('MS'),
    binary: {
      column: 'BYTEA',
      read: (column) => `encode(${column}, 'hex')`,
      literal: (stored, quote) => `decode(${quote(stored)}, 'hex')`,
    },
    json: { column: 'JSONB', read: asText },
  },
  array: (member) => ({
    column: `${member}[]`,
    read: (column) => asText(`to_json(${column})`),
    literal(stored, quote) {
      const members = arrayMembers(stored).map((one) =>
        one === null ? 'NULL' : `"${one.replace(/["\\]/g, '\\$&')}"`,
      );
      return quote(`{${members.join(',')}}`);
    },
  }),
  jsonPart: (column, keys) => `cast(${column} as jsonb) #>> '{${keys.join(',')}}'`,
  jsonEquals: (column, literal) => `cast(${column} as jsonb) = ${literal}`,
};

export const H2_TYPES: TypeSyntax = {
  types: {
    ...standardTypes('FF3'),
    binary: { column: 'VARBINARY(255)', read: (column) => `lower(rawtohex(${column}))`, literal: bytes },
    json: { column: 'JSON', read: asVarchar, literal: (stored, quote) => `json ${quote(stored)}` },
  },
  array: (member) => ({
    column: `${member} ARRAY`,
    read: (column) => asVarchar(`cast(${column} as json)`),
    literal: (stored, quote) =>
      `array[${arrayMembers(stored)
        .map((one) => (one === null ? 'null' : quote(one)))
        .join(', ')}]`,
  }),
  // H2 has no function that takes the quotes off a JSON string, and compares JSON as it was written.
  jsonPart: (column, keys) =>
    `nullif(trim(both '"' from ${asVarchar(`(${column})${keys.map((key) => `."${key}"`).join('')}`)}), 'null')`,
  jsonEquals: (column, literal) => `${column} = json ${literal}`,
};

const mysqlTime: Handling = {
  column: 'DATETIME(3)',
  read: (column) => asChar(`cast(${column} as datetime(3))`),
};
const mysqlJson: Handling = { column: 'JSON', read: asChar };

export const MYSQL_TYPES: TypeSyntax = {
  types: {
    bigint: { column: 'BIGINT', read: asChar, literal: number },
    decimal: { column: NUMERIC, read: asChar, literal: number },
    // Some ORMs make a BIT column, which only arithmetic turns into a number.
    boolean: { column: 'BOOLEAN', read: (column) => asChar(`${column} + 0`), literal: truth },
    date: { column: 'DATE', read: asChar },
    timestamp: mysqlTime,
    instant: mysqlTime,
    binary: {
      column: 'VARBINARY(255)',
      read: (column) => `lower(hex(${column}))`,
      literal: (stored) => `X'${stored.replace(/[^\da-f]/g, '')}'`,
    },
    json: mysqlJson,
  },
  array: () => mysqlJson,
  jsonPart(column, keys) {
    const part = `json_extract(${column}, ${dotted(keys)})`;
    return `if(json_type(${part}) = 'NULL', null, ${asChar(`json_unquote(${part})`)})`;
  },
  jsonEquals: (column, literal) => `${column} = cast(${literal} as json)`,
};

export const MARIADB_TYPES: TypeSyntax = {
  ...MYSQL_TYPES,
  jsonEquals: (column, literal) => `json_equals(${column}, ${literal})`,
};
