/** Writes collections of values, and their embeddables. */

import {
  type CollectionLayout,
  ELEMENT,
  type EntityLayout,
  MAP_KEY,
  SPARE,
} from '../../../../scenario/layout.js';
import { annotation, array, block } from '../java/syntax.js';
import { constraints } from '../validation.js';
import { ORDER_COLUMN } from './associations.js';
import { type Attribute, type ClassSource, collectionOf } from './class-source.js';
import { joinColumns, named, uniqueConstraint } from './columns.js';
import { equalityMethods } from './equality.js';
import type { Printing } from './printing.js';

export function elementType({ names }: Printing, { of }: CollectionLayout): string {
  return of === 'text' ? 'String' : names.support(of === 'embeddable' ? 'EqualValue' : 'PlainValue');
}

export function valuesAttribute(
  printing: Printing,
  owner: EntityLayout,
  values: CollectionLayout,
): Attribute {
  const { name, kind, of, table, ownerColumns, unique } = values;
  return {
    property: name,
    ...collectionOf(kind, elementType(printing, values)),
    annotations: [
      '@ElementCollection',
      ...constraints(printing, 'sized'),
      annotation('CollectionTable', {
        name: named(table),
        joinColumns: array(joinColumns(ownerColumns, owner)),
        uniqueConstraints: unique && uniqueConstraint([...ownerColumns, ELEMENT]),
      }),
      ...(kind === 'list' ? [ORDER_COLUMN] : []),
      ...(kind === 'map' ? [annotation('MapKeyColumn', { name: named(MAP_KEY) })] : []),
      ...(of === 'text' ? [annotation('Column', { name: named(ELEMENT), nullable: 'false' })] : []),
    ],
  };
}

export function embeddables(printing: Printing, values: CollectionLayout): ClassSource[] {
  if (values.of === 'text') return [];
  const name = elementType(printing, values);
  const field = printing.names.field(ELEMENT);
  const factory = block(`public static ${name} of(String text)`, [
    `${name} value = new ${name}();`,
    `value.${field} = text;`,
    'return value;',
  ]);
  const equality =
    values.of === 'embeddable' ? equalityMethods(name, [[ELEMENT], [SPARE]], printing.names) : [];
  const attributes = [ELEMENT, SPARE].map((property) => ({
    property,
    type: 'String',
    annotations: [annotation('Column', { name: named(property) })],
  }));
  return [{ name, annotations: ['@Embeddable'], attributes, methods: [factory, ...equality] }];
}
