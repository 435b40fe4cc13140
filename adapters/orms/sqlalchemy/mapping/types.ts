/** The Python type and the column type of each field and key, and the classes that some of them need. */

import type { ValueType } from '../../../../scenario/format.js';
import type { FieldLayout, KeyColumn } from '../../../../scenario/layout.js';
import { DECIMAL, ENUM_NAMES } from '../../../../scenario/types/canonical.js';
import type { Dialect } from '../../../worker/protocol.js';
import { block, namesIn, text } from '../python/syntax.js';

export interface Typing {
  annotation: string;
  column: string;
  /** Whether the annotation is enough for SQLAlchemy to choose that column type. */
  isImplied?: boolean;
}

/** These need a length for text, and by default take "a" and "A" for the same. */
const COLLATIONS: Partial<Record<Dialect, string>> = {
  mariadb: 'utf8mb4_nopad_bin',
  // Every MySQL 8 has this one, while utf8mb4_0900_bin came with 8.0.17.
  mysql: 'utf8mb4_0900_as_cs',
};

export function isMySql(database: Dialect): boolean {
  return database === 'mariadb' || database === 'mysql';
}

export function stringType(database: Dialect): string {
  const collation = COLLATIONS[database];
  return collation ? `String(255, collation=${text(collation)})` : 'String';
}

/** By default MySQL keeps whole seconds only. */
function timestampType(database: Dialect): string {
  return isMySql(database) ? 'mysql.DATETIME(fsp=3)' : 'DateTime';
}

/** By default `None` is stored as JSON's null. */
function jsonType(database: Dialect): string {
  return `${database === 'postgres' ? 'postgresql.JSONB' : 'JSON'}(none_as_null=True)`;
}

function scalarTyping(type: ValueType, database: Dialect): Typing {
  switch (type) {
    case 'text':
      return { annotation: 'str', column: stringType(database), isImplied: true };
    case 'integer':
      return { annotation: 'int', column: 'Integer', isImplied: true };
    case 'bigint':
      return { annotation: 'int', column: 'BigInteger' };
    case 'decimal':
      return { annotation: 'Decimal', column: `Numeric(${DECIMAL.precision}, ${DECIMAL.scale})` };
    case 'boolean':
      return { annotation: 'bool', column: 'Boolean', isImplied: true };
    case 'date':
      return { annotation: 'date', column: 'Date', isImplied: true };
    case 'timestamp':
      return { annotation: 'datetime', column: timestampType(database), isImplied: !isMySql(database) };
    case 'instant':
      return {
        annotation: 'datetime',
        column: database === 'postgres' ? 'DateTime(timezone=True)' : 'UtcDateTime',
      };
    case 'enum':
      return { annotation: 'Colour', column: 'Enum(Colour, native_enum=False)' };
    case 'binary':
      return { annotation: 'bytes', column: 'LargeBinary', isImplied: true };
    case 'json':
      return { annotation: 'Any', column: jsonType(database) };
    case 'converted':
      return { annotation: 'Token', column: 'TokenType' };
  }
}

/** JSON has no form for the members of these. */
const JSON_LISTS: Partial<Record<ValueType, string>> = { date: 'DateList', enum: 'ColourList' };

function arrayTyping({ type = 'text' }: FieldLayout, database: Dialect): Typing {
  const member = scalarTyping(type, database);
  return {
    annotation: `list[${member.annotation}]`,
    column:
      database === 'postgres'
        ? `postgresql.ARRAY(${member.column})`
        : (JSON_LISTS[type] ?? jsonType(database)),
  };
}

const TRACKERS: Partial<Record<ValueType, string>> = { json: 'MutableJson', converted: 'Token' };

export function fieldTyping(field: FieldLayout, database: Dialect): Typing {
  const { type = 'text', array, path } = field;
  const typing = array ? arrayTyping(field, database) : scalarTyping(type, database);
  const tracker = array ? 'MutableList' : TRACKERS[type];
  // A composite tracks the assignments of its parts, and nothing inside them.
  return tracker && !path ? { ...typing, column: `${tracker}.as_mutable(${typing.column})` } : typing;
}

export function keyTyping(type: KeyColumn['type'], database: Dialect): Typing {
  if (type === 'uuid') return { annotation: 'str', column: 'String(36)' };
  return type === 'converted' ? { annotation: 'Code', column: 'CodeType' } : scalarTyping(type, database);
}

export const NOTIFYING_SETTER = block('def __setattr__(self, name, value)', [
  'super().__setattr__(name, value)',
  'self.changed()',
]);

/** A load calls `coerce` even for a value of the right class, and by default that raises. */
const KEEPING_COERCE = `@classmethod\n${block('def coerce(cls, key, value)', ['return value'])}`;

function typeDecorator(name: string, impl: string, toColumn: string, fromColumn: string): string {
  const method = (direction: string, result: string): string =>
    block(`def process_${direction}(self, value, dialect)`, [`return None if value is None else ${result}`]);
  const methods = [method('bind_param', toColumn), method('result_value', fromColumn)];
  return block(`class ${name}(TypeDecorator)`, [
    [`impl = ${impl}\ncache_ok = True`, ...methods].join('\n\n'),
  ]);
}

function converter(valueClass: string, database: Dialect): string {
  return typeDecorator(
    `${valueClass}Type`,
    stringType(database),
    'f"<{value.text}>"',
    `${valueClass}(value[1:-1])`,
  );
}

function jsonList(name: string, database: Dialect, toText: string, fromText: string): string {
  const converted = (member: string): string => `[each and ${member} for each in value]`;
  return typeDecorator(name, jsonType(database), converted(toText), converted(fromText));
}

const MUTABLE_JSON = [
  `class MutableJson(Mutable):
    @classmethod
    def coerce(cls, key, value):
        if value is None or isinstance(value, MutableJson):
            return value
        return JsonList(value) if isinstance(value, list) else JsonDict(value)`,
  block('class JsonDict(MutableJson, MutableDict)', []),
  block('class JsonList(MutableJson, MutableList)', []),
];

/** By the name that a mapping uses. */
const DECLARATIONS: Record<string, (database: Dialect) => string[]> = {
  Colour: () => [
    block(
      'class Colour(enum.Enum)',
      ENUM_NAMES.map((name, index) => `${name} = ${index + 1}`),
    ),
  ],
  // The manual's way to keep an instant in a column with no zone.
  UtcDateTime: (database) => [
    typeDecorator(
      'UtcDateTime',
      timestampType(database),
      'value.astimezone(UTC).replace(tzinfo=None)',
      'value.replace(tzinfo=UTC)',
    ),
  ],
  DateList: (database) => [jsonList('DateList', database, 'each.isoformat()', 'date.fromisoformat(each)')],
  ColourList: (database) => [jsonList('ColourList', database, 'each.name', 'Colour[each]')],
  MutableJson: () => MUTABLE_JSON,
  TokenType: (database) => [
    `@dataclass\n${block('class Token(Mutable)', [['text: str', NOTIFYING_SETTER, KEEPING_COERCE].join('\n\n')])}`,
    converter('Token', database),
  ],
  // The identity map hashes keys, and a flush sorts them.
  CodeType: (database) => [
    `@dataclass(frozen=True, order=True)\n${block('class Code', ['text: str'])}`,
    converter('Code', database),
  ],
};

export const TYPE_NAMES = [...Object.keys(DECLARATIONS), 'Code', 'JsonDict', 'JsonList', 'Token'];

export function typesFor(code: string, database: Dialect): string[] {
  const used = namesIn(code);
  return Object.entries(DECLARATIONS).flatMap(([name, source]) => (used.has(name) ? source(database) : []));
}
