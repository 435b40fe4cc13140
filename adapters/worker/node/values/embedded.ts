/** Steps name a part of an embedded value by its flat name. A program reaches it through the objects around it. */
import { embeddedKey, type Instance, type Shapes, startsUnset } from '../shapes.js';

/**
 * A new embedded value with these parts. Its other parts are null, and so is a nested value with no part here. Supplied
 * parts stay unset, and so do those with a default unless the value is given as a whole.
 */
export function newEmbedded(
  shapes: Shapes,
  entity: string,
  path: string[],
  parts?: Record<string, unknown>,
): Instance {
  const declarer = shapes.declarerOfEmbedded(entity, path);
  const value = new (shapes.classOfValue(embeddedKey(declarer, path)))();
  const content = shapes.contentOf(declarer, path);
  for (const name of content.parts) {
    const field = shapes.property(declarer, name)?.field;
    if (parts && Object.hasOwn(parts, name)) value[name] = parts[name];
    else if (!startsUnset(field) || (parts && field?.default !== undefined)) value[name] = null;
  }
  for (const name of content.nested) {
    const inner = [...path, name];
    const isNamed = Object.keys(parts ?? {}).some((part) =>
      inner.every((step, index) => shapes.placeOf(entity, part)[index] === step),
    );
    value[name] = isNamed ? newEmbedded(shapes, entity, inner, parts) : null;
  }
  return value;
}

/** Values by their flat names, as plain data with an object for each embedded value. */
export function nested(shapes: Shapes, entity: string, flat: Record<string, unknown>): Instance {
  const data: Instance = {};
  for (const [property, value] of Object.entries(flat)) {
    let holder = data;
    for (const name of shapes.placeOf(entity, property).slice(0, -1)) {
      holder[name] ??= {};
      holder = holder[name] as Instance;
    }
    holder[property] = value;
  }
  return data;
}
