/** The annotations that name columns. */
import type { EntityLayout } from '../../../../scenario/layout.js';
import { annotation, array, type Elements, literal } from '../java/syntax.js';
import { sqlName } from './reserved-words.js';

export function named(name: string): string {
  return literal(sqlName(name));
}

/** The referenced column may be left out only where the key has just one. */
export function joinColumns(
  columns: string[],
  target: EntityLayout,
  elements: Elements = {},
  type = 'JoinColumn',
): string[] {
  return columns.map((column, index) =>
    annotation(type, {
      name: named(column),
      referencedColumnName: columns.length > 1 && named(target.keyColumns[index]?.name ?? ''),
      ...elements,
    }),
  );
}

/** The annotations are repeatable only from version 2.2 of the API. `foreignKey` belongs to them all. */
export function foreignKeyColumns(
  columns: string[],
  target: EntityLayout,
  { foreignKey, ...elements }: Elements = {},
  type = 'JoinColumn',
): string {
  if (columns.length === 1) return joinColumns(columns, target, { ...elements, foreignKey }, type).join();
  return annotation(`${type}s`, { value: array(joinColumns(columns, target, elements, type)), foreignKey });
}

export function uniqueConstraint(columns: string[], name?: string): string {
  return annotation('UniqueConstraint', {
    name: name && named(name),
    columnNames: array(columns.map(named)),
  });
}
