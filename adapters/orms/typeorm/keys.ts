/** Every key column is a property of the same name, in a derived key too. */

import type { Property } from '../../../scenario/ends.js';
import { columnsOf, type Instance, type Shape, type Shapes } from '../../worker/node/shapes.js';
import type { Options } from './api.js';

export function keyOf(shapes: Shapes, object: Instance): unknown[] {
  return shapes.of(object).keyColumns.map(({ name }) => object[name]);
}

export function keyProperties({ keyColumns }: Shape, key: unknown[]): Record<string, unknown> {
  return Object.fromEntries(keyColumns.map(({ name }, index) => [name, key[index]]));
}

/** How plain data points at a row: by its key, or by the field that the relation references. */
export function linkProperties(
  { relation }: Property,
  target: Shape,
  key: () => unknown[],
  referenced: unknown,
): Record<string, unknown> {
  return relation.references ? { [relation.references.field]: referenced } : keyProperties(target, key());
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

/** What `update` and `delete` take: ids where a key is a number or a string, and otherwise conditions. */
export function criteriaOf(shape: Shape, keys: unknown[][]): unknown {
  const isPlain = shape.keyColumns.length === 1 && shape.keyColumns[0]?.type !== 'converted';
  const criteria = keys.map((key) => (isPlain ? key[0] : keyProperties(shape, key)));
  return criteria.length === 1 ? criteria[0] : criteria;
}

export function byKey(shapes: Shapes): (a: Instance, b: Instance) => number {
  const text = (part: unknown): string => String(part instanceof Object ? (part as Instance).text : part);
  const compare = (x: unknown, y: unknown): number =>
    typeof x === 'number' ? x - Number(y) : text(x).localeCompare(text(y));
  return (a, b) => {
    const others = keyOf(shapes, b);
    return keyOf(shapes, a).reduce<number>((order, part, index) => order || compare(part, others[index]), 0);
  };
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
