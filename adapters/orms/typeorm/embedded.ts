/** To TypeORM an embedded value is a group of columns and relations, which is always there. */

import {
  embeddedKey,
  type Instance,
  type Shape,
  type Shapes,
  startsUnset,
} from '../../worker/node/shapes.js';
import { newEmbedded } from '../../worker/node/values/embedded.js';

/** What a new object starts as null: the program's fields outside embedded values, and the outermost of those. */
export function blankProperties({ lineage }: Shape): string[] {
  return lineage.flatMap(({ fields, embedded = [] }) => [
    ...fields.flatMap((field) => (field.path || startsUnset(field) ? [] : field.name)),
    ...embedded.flatMap(({ path }) => (path.length === 1 ? path : [])),
  ]);
}

/**
 * Gives the object all of its embedded values. One that was null gets null parts, since `save` would skip it. One that
 * was not loaded gets none.
 */
export function completeEmbedded(shapes: Shapes, object: Instance): Instance {
  for (const { name: entity, embedded = [] } of shapes.of(object).lineage) {
    for (const { path } of embedded) {
      const [holder, name] = [shapes.at(object, path.slice(0, -1)) as Instance, path.at(-1) ?? ''];
      if (holder[name] === null) holder[name] = newEmbedded(shapes, entity, path);
      holder[name] ??= new (shapes.classOfValue(embeddedKey(entity, path)))();
    }
  }
  return object;
}

/** The object itself, or the embedded value in it that has this property. */
export function holderOf(shapes: Shapes, object: Instance, property: string): Instance {
  const around = shapes.placeOf(object.constructor.name, property).slice(0, -1);
  // A reference to a base type lacks the embedded values of its row's subtype.
  return around.reduce(
    (holder, name) => {
      holder[name] ??= {};
      return holder[name] as Instance;
    },
    completeEmbedded(shapes, object),
  );
}
