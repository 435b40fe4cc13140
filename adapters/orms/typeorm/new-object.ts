import type { Instance } from '../../worker/node/shapes.js';
import { fieldsOf, type Shape } from '../../worker/node/shapes.js';

/** Its relations stay undefined: the manual's FAQ warns against initializers. */
export function newObject(shape: Shape, label: string): Instance {
  const object = new shape.type();
  object.label = label;
  for (const name of fieldsOf(shape)) object[name] = null;
  return object;
}
