/** Writes a field: its Java type and the annotations that map it. */

import type { ValueType } from '../../../../scenario/format.js';
import type { EntityLayout, FieldLayout } from '../../../../scenario/layout.js';
import { DECIMAL } from '../../../../scenario/types/canonical.js';
import { annotation, type Elements } from '../java/syntax.js';
import { constraints } from '../validation.js';
import type { Attribute } from './class-source.js';
import { named } from './columns.js';
import type { Printing } from './printing.js';
import { isReserved } from './reserved-words.js';
import { generatedElements, suppliedAnnotations } from './supplied.js';
import { converterName, ownType } from './value-classes.js';

export const AS_JSON = '@JdbcTypeCode(SqlTypes.JSON)';

const JAVA_TYPES: Record<Exclude<ValueType, 'enum' | 'converted'>, string> = {
  text: 'String',
  integer: 'Integer',
  bigint: 'Long',
  decimal: 'BigDecimal',
  boolean: 'Boolean',
  date: 'LocalDate',
  timestamp: 'LocalDateTime',
  instant: 'Instant',
  binary: 'byte[]',
  // Unlike a Map, it can hold any JSON value.
  json: 'JsonNode',
};

/** Of an array, the type of its members. */
export function javaType(printing: Printing, type: ValueType = 'text'): string {
  return type === 'enum' || type === 'converted' ? ownType(printing, type) : JAVA_TYPES[type];
}

/** An array is a List, which can grow and shrink in place. */
export function fieldAttribute(printing: Printing, entity: EntityLayout, field: FieldLayout): Attribute {
  const type = javaType(printing, field.type);
  return {
    property: field.name,
    type: field.array ? `List<${type}>` : type,
    annotations: [
      ...(field.lazy ? ['@Basic(fetch = FetchType.LAZY)'] : []),
      ...(field.array || type === 'String' ? constraints(printing, 'sized') : []),
      ...typeAnnotations(printing, field),
      ...suppliedAnnotations(printing, entity, field),
      ...(field.naturalId ? ['@NaturalId'] : []),
      ...column(printing, field, generatedElements(printing, entity, field)),
    ],
  };
}

function typeAnnotations(printing: Printing, { type, array }: FieldLayout): string[] {
  const { vendor, database } = printing;
  const isMutable = type === 'converted' || type === 'binary';
  return [
    type === 'enum' && '@Enumerated(EnumType.STRING)',
    type === 'json' && AS_JSON,
    type === 'converted' && annotation('Convert', { converter: `${converterName(printing)}.class` }),
    // SQLite's dialect would serialize the list.
    array && database === 'sqlite' && '@JdbcTypeCode(SqlTypes.JSON_ARRAY)',
    isMutable && vendor.name === 'eclipselink' && '@Mutable',
  ].filter((text) => typeof text === 'string');
}

function column({ names, vendor }: Printing, field: FieldLayout, more: Elements): string[] {
  const name = field.jsonPath?.at(-1) ?? field.column;
  // OpenJPA would add a digit to a default name that any SQL standard reserves.
  const isDefault = vendor.name !== 'openjpa' && names.field(field.name) === name && !isReserved(name);
  const text = annotation('Column', {
    name: !isDefault && named(name),
    nullable: field.required && 'false',
    unique: field.unique && !field.deferred && 'true',
    insertable: field.insertable === false && 'false',
    // A natural id is immutable by itself.
    updatable: field.updatable === false && !field.naturalId && 'false',
    ...(field.type === 'decimal' && { precision: `${DECIMAL.precision}`, scale: `${DECIMAL.scale}` }),
    ...more,
  });
  return text === '@Column' ? [] : [text];
}
