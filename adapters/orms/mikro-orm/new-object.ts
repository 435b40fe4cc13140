import type { KeyValues } from '../../../scenario/storage/keys.js';
import type { Instance } from '../../worker/node/shapes.js';
import { fieldsOf, relationsOf, type Shape } from '../../worker/node/shapes.js';
import { nextUuid } from '../../worker/node/uuids.js';
import type { Core } from './api.js';

/** What the constructor and property initialisers of an entity class would make. */
export function newObject(core: Core, shape: Shape, label: string, key: KeyValues | null): Instance {
  const object = new shape.type();
  for (const [index, { name }] of shape.keyColumns.entries()) if (key) object[name] = key[index];
  if (shape.key === 'uuid') object.id = nextUuid();
  object.label = label;
  if (shape.inheritance === 'joined') object.dtype = shape.name;
  for (const name of fieldsOf(shape)) object[name] = null;
  for (const { property: name, many } of relationsOf(shape)) {
    // A key is never null: it is undefined until it is given.
    if (!shape.derivedFrom.includes(name)) object[name] = many ? new core.Collection(object) : null;
  }
  return object;
}
