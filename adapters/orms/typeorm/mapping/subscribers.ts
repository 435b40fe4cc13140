/** Subscribers, for the hook that is not the entity's own, and for callbacks that read, which a listener must not. */

import { HOOK_VALUES } from '../../../../scenario/supplied.js';
import type { Classes } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { Code, call, literal } from '../../../repro/node/source.js';
import type { Shape } from '../../../worker/node/shapes.js';
import { keyProperties, treeOf } from '../keys.js';
import type { ClassMember, ClassSource } from './class-source.js';

export function subscriberClasses(classes: Classes, scope: Scope): ClassSource[] {
  return classes.all.flatMap((shape) => {
    const methods = methodsOf(shape, classes, scope);
    if (methods.length === 0) return [];
    const identifier = scope.claim(`${shape.name}Subscriber`);
    const listenTo = {
      name: 'listenTo',
      decorators: [],
      body: [`return ${classes.identifier(shape.name)};`],
    };
    return {
      identifier,
      heading: `class ${identifier}`,
      decorators: [call(scope.imported('EventSubscriber'))],
      members: [listenTo, ...methods],
    };
  });
}

function methodsOf(shape: Shape, classes: Classes, scope: Scope): ClassMember[] {
  const type = classes.identifier(shape.name);
  // The event of an orphan, or of a direct delete, has no entity.
  const method = (name: string, head: string, event: string, body: string[]): ClassMember[] => {
    if (body.length === 0) return [];
    const signature = `${head}${scope.isTyped ? `: ${scope.imported(event)}<${type}>` : ''})`;
    return [{ name, signature, decorators: [], body: ['if (!entity) return;', ...body] }];
  };
  const assignments = shape.fields
    .filter(({ hook }) => hook === 'flush')
    .map(
      ({ name }) => `entity.${classes.placeOf(shape.name, name).join('.')} = ${literal(HOOK_VALUES.flush)};`,
    );
  const where = keyProperties(
    shape,
    shape.keyColumns.map(({ name }) => new Code(`entity.${name}`)),
  );
  const reads = shape.callbacks
    .filter((callback) => callback.do === 'read')
    .map(({ property }) => ({ where, relations: treeOf([classes.fullPath(shape.name, property)]) }))
    .map((options) => `${call('await manager.find', type, literal(options))};`);
  return [
    ...method('beforeUpdate', 'beforeUpdate({ entity }', 'UpdateEvent', assignments),
    ...method('beforeRemove', 'async beforeRemove({ entity, manager }', 'RemoveEvent', reads),
  ];
}
