/** An entity's callbacks as listener methods. */

import type { Property } from '../../../../scenario/ends.js';
import type { Classes } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { Code, call, literal } from '../../../repro/node/source.js';
import { fieldsOf, type Shape } from '../../../worker/node/shapes.js';
import type { ClassMember } from './class-source.js';

export function listenerMembers(shape: Shape, classes: Classes, scope: Scope): ClassMember[] {
  return shape.callbacks.map((callback) => {
    const property = classes.association(shape.name, callback.property);
    const adds = callback.do === 'add-child';
    let method = `${adds ? 'addChildTo' : 'leave'}_${callback.property}`;
    while (classes.property(shape.name, method)) method += '_';
    const body = adds ? addChild(property, classes) : leaveParent(property);
    return { name: method, body, decorators: [call(scope.imported(adds ? 'BeforeInsert' : 'BeforeRemove'))] };
  });
}

function addChild({ property: name, opposite }: Property, classes: Classes): string[] {
  const isOwn = (field: string): boolean => !classes.field(opposite.entity, field).path;
  const values = {
    label: new Code("this.label + 'Child'"),
    ...Object.fromEntries(
      fieldsOf(classes.named(opposite.entity))
        .filter(isOwn)
        .map((field) => [field, null]),
    ),
    ...(opposite.property !== null && { [opposite.property]: new Code('this') }),
  };
  return [
    `const added = Object.assign(new ${classes.identifier(opposite.entity)}(), ${literal(values)});`,
    `(this.${name} ??= []).push(added);`,
  ];
}

function leaveParent({ property: name, opposite }: Property): string[] {
  return [
    `const siblings = this.${name}?.${opposite.property};`,
    'if (siblings?.includes(this)) siblings.splice(siblings.indexOf(this), 1);',
  ];
}
