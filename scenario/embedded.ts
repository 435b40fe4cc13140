/** An embedded value is the fields and links of an entity that name it. It is null when all of them are. */

import type { Entity } from './ends.js';
import type { StepOf, Values } from './format.js';
import { isSupplied, ownFields } from './supplied.js';

/** The fields and to-ones in the embedded value at this dotted path, those of nested values included. */
export function partsOf({ fields, properties }: Entity, embedded: string): string[] {
  const isInside = (path: string[] = []): boolean => `${path.join('.')}.`.startsWith(`${embedded}.`);
  return [
    ...ownFields({ fields }).flatMap(({ name, path }) => (isInside(path) ? name : [])),
    ...[...properties].flatMap(([name, { path }]) => (isInside(path) ? name : [])),
  ];
}

/** The embedded values around a field or a to-one, from the outermost. */
export function pathOf({ fields, properties }: Entity, property: string): string[] {
  return (fields.find(({ name }) => name === property) ?? properties.get(property))?.path ?? [];
}

/** A new embedded value sets every one of its parts. */
export function assignmentsOf(
  entity: Entity,
  { object, property, values }: StepOf<'embed'>,
): StepOf<'set'>[] {
  return partsOf(entity, property).map((part) => {
    const value = values?.[part] ?? null;
    return { op: 'set', object, property: part, value: Array.isArray(value) ? null : value };
  });
}

/** A direct write that names a part writes the whole embedded value. */
export function withWholeEmbedded(entity: Entity, values: Values): Values {
  const parts = Object.keys(values).flatMap((name) =>
    pathOf(entity, name)
      .slice(0, 1)
      .flatMap((outer) => partsOf(entity, outer)),
  );
  return { ...Object.fromEntries(parts.map((part) => [part, null])), ...values };
}

/** A new value at this path would come without such a part, and so write null over it. */
export function hasSuppliedPart({ fields }: Entity, embedded: string): boolean {
  return fields.some((field) => isSupplied(field) && `${field.path?.join('.')}.`.startsWith(`${embedded}.`));
}
