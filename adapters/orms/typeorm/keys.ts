/** Every key column is a property of the same name, in a derived key too. */

import { columnsOf, type Instance, type Shape, type Shapes } from '../../worker/node/shapes.js';
import type { Options } from './api.js';

export function keyOf(shapes: Shapes, object: Instance): unknown[] {
  return shapes.of(object).keyColumns.map(({ name }) => object[name]);
}

export function keyProperties({ keyColumns }: Shape, key: unknown[]): Record<string, unknown> {
  return Object.fromEntries(keyColumns.map(({ name }, index) => [name, key[index]]));
}

/** Copies into the key columns of a new object what its relations already know of them. */
export function deriveKey(shapes: Shapes, object: Instance): void {
  for (const property of shapes.keyRelations(shapes.of(object))) {
    const target = object[property.property] as Instance | null | undefined;
    if (!target) continue;
    deriveKey(shapes, target);
    const key = keyOf(shapes, target);
    for (const [index, column] of columnsOf(property).entries()) object[column] = key[index];
  }
}

export function byKey(shapes: Shapes): (a: Instance, b: Instance) => number {
  const text = (object: Instance): string =>
    keyOf(shapes, object)
      .map((part) => String(part).padStart(36, '0'))
      .join();
  return (a, b) => Number(text(a) > text(b)) - Number(text(a) < text(b));
}

/** Dotted paths as the nested object that `relations` takes. */
export function treeOf(paths: string[]): Options {
  const groups = new Map<string, string[]>();
  for (const [first = '', ...rest] of paths.map((path) => path.split('.')))
    groups.set(first, [...(groups.get(first) ?? []), ...(rest.length > 0 ? [rest.join('.')] : [])]);
  return Object.fromEntries(
    [...groups].map(([name, further]) => [name, further.length === 0 || treeOf(further)]),
  );
}
