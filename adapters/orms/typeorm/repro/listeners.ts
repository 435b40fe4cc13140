/** An entity's callbacks as listener methods. */
import type { Classes } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { block, Code, literal } from '../../../repro/node/source.js';
import { fieldsOf, type RelationProperty, type Shape } from '../../../worker/node/shapes.js';

export function listenerSources(shape: Shape, classes: Classes, scope: Scope): string[] {
  const properties = classes.all.flatMap(({ fields, relations }) => [...fields, ...relations]);
  return shape.callbacks.map((callback) => {
    const property = classes.end(shape.name, callback.property);
    const adds = callback.do === 'add-child';
    let method = `${adds ? 'addChildTo' : 'leave'}_${callback.property}`;
    while (properties.some(({ name }) => name === method)) method += '_';
    const body = block(`${method}()`, adds ? addChild(property, classes) : leaveParent(property));
    return `@${scope.imported(adds ? 'BeforeInsert' : 'BeforeRemove')}()\n${body}`;
  });
}

function addChild({ name, opposite }: RelationProperty, classes: Classes): string[] {
  const values = {
    label: new Code("this.label + 'Child'"),
    ...Object.fromEntries(fieldsOf(classes.named(opposite.entity)).map((field) => [field, null])),
    ...(opposite.property !== null && { [opposite.property]: new Code('this') }),
  };
  return [
    `const child = Object.assign(new ${classes.identifier(opposite.entity)}(), ${literal(values)});`,
    `(this.${name} ??= []).push(child);`,
  ];
}

function leaveParent({ name, opposite }: RelationProperty): string[] {
  return [
    `const siblings = this.${name}?.${opposite.property};`,
    'if (siblings?.includes(this)) siblings.splice(siblings.indexOf(this), 1);',
  ];
}
