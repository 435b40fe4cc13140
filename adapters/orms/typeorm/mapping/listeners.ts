/** An entity's callbacks and hooks as listener methods. */

import type { Property } from '../../../../scenario/ends.js';
import { HOOK_VALUES } from '../../../../scenario/supplied.js';
import type { Classes } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { Code, call, literal } from '../../../repro/node/source.js';
import { fieldsOf, type Shape, startsUnset } from '../../../worker/node/shapes.js';
import type { ClassMember } from './class-source.js';

export function listenerMembers(shape: Shape, classes: Classes, scope: Scope): ClassMember[] {
  const listener = (event: string, wanted: string, body: string[]): ClassMember => {
    let name = wanted;
    while (classes.property(shape.name, name)) name += '_';
    return { name, body, decorators: [call(scope.imported(event))] };
  };
  const callbacks = shape.callbacks.flatMap(({ do: action, property }) => {
    const end = classes.association(shape.name, property);
    if (action === 'add-child')
      return listener('BeforeInsert', `addChildTo_${property}`, addChild(end, classes));
    return action === 'leave-parent' ? listener('BeforeRemove', `leave_${property}`, leaveParent(end)) : [];
  });
  const hooks = shape.fields.flatMap(({ name, hook }) => {
    if (hook !== 'insert' && hook !== 'update') return [];
    const assignment = `this.${classes.placeOf(shape.name, name).join('.')} = ${literal(HOOK_VALUES[hook])};`;
    return listener(hook === 'insert' ? 'BeforeInsert' : 'BeforeUpdate', `set_${name}`, [assignment]);
  });
  return [...callbacks, ...hooks];
}

function addChild({ property: name, opposite }: Property, classes: Classes): string[] {
  const isOwn = (flat: string): boolean => {
    const field = classes.field(opposite.entity, flat);
    return !field.path && !startsUnset(field);
  };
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
