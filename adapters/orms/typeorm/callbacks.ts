/** An entity's callbacks, as the listener methods that a user would write on its class. */
import type { Instance, RelationProperty, Shape, Shapes } from '../../worker/node/shapes.js';
import type { TypeOrm } from './api.js';
import { newObject } from './new-object.js';

export function addCallbacks(orm: TypeOrm, shape: Shape, shapes: Shapes): void {
  const { prototype } = shape.type;
  for (const callback of shape.callbacks) {
    // No property can have a name with a space.
    const method = `${callback.do} ${callback.property}`;
    prototype[method] = function (this: Instance): void {
      const property = shapes.relation(this, callback.property);
      if (callback.do === 'add-child') addChild(this, property, shapes);
      else leaveParent(this, property);
    };
    (callback.on === 'pre-persist' ? orm.BeforeInsert() : orm.BeforeRemove())(prototype, method);
  }
}

function addChild(holder: Instance, { name, opposite }: RelationProperty, shapes: Shapes): void {
  const child = newObject(shapes.named(opposite.entity), `${holder.label}Child`);
  child[opposite.property ?? ''] = holder;
  holder[name] ??= [];
  (holder[name] as Instance[]).push(child);
}

function leaveParent(child: Instance, { name, opposite }: RelationProperty): void {
  const siblings = (child[name] as Instance | null | undefined)?.[opposite.property ?? ''];
  if (Array.isArray(siblings) && siblings.includes(child)) siblings.splice(siblings.indexOf(child), 1);
}
