/** Writes Hibernate's annotations for the values that it or the database supplies. */

import type { EntityLayout, FieldLayout } from '../../../../scenario/layout.js';
import { GENERATED_SUFFIX } from '../../../../scenario/supplied.js';
import { annotation, type Elements, literal } from '../java/syntax.js';
import { named } from './columns.js';
import type { Printing } from './printing.js';
import { sqlName } from './reserved-words.js';

/** The mark of a soft delete is a column with no attribute. */
export function isMark({ stamp }: FieldLayout): boolean {
  return stamp === 'deleted';
}

export function suppliedAnnotations(printing: Printing, entity: EntityLayout, field: FieldLayout): string[] {
  if (field.stamp) return [field.stamp === 'created' ? '@CreationTimestamp' : '@UpdateTimestamp'];
  if (field.default !== undefined)
    return [
      annotation('ColumnDefault', { value: literal(`'${field.default}'`) }),
      annotation('Generated', { writable: field.insertable !== false && 'true' }),
    ];
  if (!field.generatedFrom) return [];
  return printing.vendor.since('6.0.0')
    ? [annotation('GeneratedColumn', { value: literal(expression(printing, entity, field)) })]
    : ['@Generated(GenerationTime.ALWAYS)'];
}

/** What `@Column` must say of a generated column before version 6. */
export function generatedElements(printing: Printing, entity: EntityLayout, field: FieldLayout): Elements {
  if (!field.generatedFrom || printing.vendor.since('6.0.0')) return {};
  const storage = printing.database === 'h2' ? '' : ' stored';
  const definition = `varchar(256) generated always as (${expression(printing, entity, field)})${storage}`;
  return { insertable: 'false', updatable: 'false', columnDefinition: literal(definition) };
}

function expression({ database, mapping }: Printing, { name }: EntityLayout, field: FieldLayout): string {
  const source = sqlName(mapping.field(name, field.generatedFrom ?? '').column);
  return database === 'mariadb' || database === 'mysql'
    ? `concat(${source.replaceAll('"', '`')}, '${GENERATED_SUFFIX}')`
    : `${source} || '${GENERATED_SUFFIX}'`;
}

/** A subtype does not inherit `@DynamicInsert`, by which a null is left to the default. */
export function suppliedClassAnnotations({ mapping }: Printing, entity: EntityLayout): string[] {
  const fields = mapping.lineage(entity.name).flatMap((name) => mapping.entity(name).fields);
  return [
    ...(fields.some((field) => field.default !== undefined) ? ['@DynamicInsert'] : []),
    ...entity.fields
      .filter(isMark)
      .map(({ column }) =>
        annotation('SoftDelete', { strategy: 'SoftDeleteType.TIMESTAMP', columnName: named(column) }),
      ),
  ];
}
