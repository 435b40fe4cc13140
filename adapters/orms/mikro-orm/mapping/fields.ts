/** The options that give a field or a key column its type, and the custom type of converted values. */

import type { ValueType } from '../../../../scenario/format.js';
import type { KeyColumn } from '../../../../scenario/layout.js';
import { DECIMAL, ENUM_NAMES, type Typed } from '../../../../scenario/types/canonical.js';
import type { Classes } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { block, Code } from '../../../repro/node/source.js';
import { type NativeChoice, ValueSource } from '../../../repro/node/values.js';
import type { Dialect } from '../../../worker/protocol.js';
import type { Options } from '../api.js';

export const CONVERTER = 'WrapperType';

/** The manual names these types by their classes. */
export const TYPE_CLASSES = ['BigIntType', 'BlobType', 'DateType', 'DecimalType'];

const TYPES: Record<ValueType, Options> = {
  text: { type: 'string' },
  integer: { type: 'integer' },
  bigint: { type: 'BigIntType' },
  decimal: { type: 'DecimalType', ...DECIMAL },
  boolean: { type: 'boolean' },
  date: { type: 'DateType' },
  timestamp: { type: 'Date', length: 3 },
  instant: { type: 'Date', length: 3 },
  enum: { enum: true, items: ENUM_NAMES },
  binary: { type: 'BlobType' },
  json: { type: 'json' },
  converted: { type: new Code(CONVERTER) },
};

export function typeOptions({ type = 'text', array }: Typed, dialect: Dialect, scope: Scope): Options {
  const onPostgres = (columnType: string): Options => (dialect === 'postgres' ? { columnType } : {});
  // There the column of a `Date` has a zone.
  if (type === 'timestamp') return { ...TYPES[type], ...onPostgres('timestamp(3)') };
  const typeClass = TYPE_CLASSES.find((name) => name === TYPES[type].type);
  if (!array) return { ...TYPES[type], ...(typeClass && { type: new Code(scope.imported(typeClass)) }) };
  if (type === 'enum') return { type: 'string[]', ...TYPES[type], array };
  if (type === 'integer') return { type: 'number[]', ...onPostgres('integer[]') };
  return { type: 'string[]', ...(type === 'date' && onPostgres('date[]')) };
}

export function keyType({ type }: KeyColumn): Typed {
  return { type: type === 'uuid' ? 'text' : type };
}

/** Under `forceUtcTimezone`, a column with no zone shows a `Date` in UTC. */
const NATIVES: NativeChoice = ({ type }) => (type === 'timestamp' ? 'utc-date' : undefined);

export function valueSource(classes: Classes): ValueSource {
  return new ValueSource(classes, NATIVES);
}

/** Version 6 hands null to both methods. Any other value of the wrong side is converted all the same. */
export function converterSource(classes: Classes, scope: Scope): string[] {
  const { valueClass } = classes;
  const typed = (text: string): string => (scope.isTyped ? text : '');
  return classes
    .valueClassSource(scope)
    .flatMap((declaration) => [
      declaration,
      block(
        `class ${CONVERTER} extends ${scope.imported('Type')}${typed(`<${valueClass} | null, string | null>`)}`,
        [
          block(`convertToDatabaseValue(value${typed(`: ${valueClass} | null`)})`, [
            "return value == null ? null : '<' + value.text + '>';",
          ]),
          block(`convertToJSValue(value${typed(': string | null')})`, [
            `return value == null ? null : new ${valueClass}(value.slice(1, -1));`,
          ]),
          block('compareAsType()', ["return 'string';"]),
          block('getColumnType()', ["return 'varchar(255)';"]),
        ],
      ),
    ]);
}
