/** A mapping's callbacks as one event subscriber. */

import type { Property } from '../../../../scenario/ends.js';
import type { Classes } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { block, Code, literal } from '../../../repro/node/source.js';
import { hookStatements } from './supplied.js';

export function subscriberSource(classes: Classes, scope: Scope): string[] {
  const additions = classes.callbackEnds('add-child').map((end) => addition(end, classes));
  const departures = classes.callbackEnds('leave-parent').map((end) => departure(end, classes));
  const reads = classes.callbackEnds('read').map((end) => reading(end, classes));
  const onFlush = [...(additions.length > 0 ? ADD_CHILDREN : []), ...markChanged(classes)];
  const beforeDelete = reads.length > 0 ? 'async beforeDelete({ entity, em })' : 'beforeDelete({ entity })';
  const methods = [
    ...(onFlush.length > 0 ? [block('onFlush({ uow })', onFlush, ',')] : []),
    ...(reads.length + departures.length > 0 ? [block(beforeDelete, [...reads, ...departures], ',')] : []),
  ];
  if (methods.length === 0) return [];
  const typed = (type: string): string =>
    scope.isTyped ? `: ${scope.imported(`type ${type}`).slice(5)}` : '';
  const subscriber = block(`const subscriber${typed('EventSubscriber')} =`, methods, ';');
  if (additions.length === 0) return [subscriber];
  const parameters = `holder${scope.isTyped ? ': object' : ''}, uow${typed('UnitOfWork')}`;
  return [subscriber, block(`function addChildren(${parameters})`, additions)];
}

/** The manual forbids new entities in `beforeCreate`, and makes one for an inserted row in this way. */
const ADD_CHILDREN = [
  "const inserts = uow.getChangeSets().filter(({ type }) => type === 'create');",
  'for (const holder of new Set(inserts.map(({ entity }) => entity))) addChildren(holder, uow);',
];

function markChanged(classes: Classes): string[] {
  const edits = classes.all.flatMap((shape) => {
    const statements = hookStatements(shape, 'flush');
    const head = `if (type === 'update' && entity instanceof ${classes.identifier(shape.name)})`;
    return statements.length > 0 ? block(head, [...statements, 'uow.recomputeSingleChangeSet(entity);']) : [];
  });
  return edits.length > 0 ? [block('for (const { type, entity } of uow.getChangeSets())', edits)] : [];
}

function reading({ entity, property }: Property, classes: Classes): string {
  const paths = literal([classes.fullPath(entity, property)]);
  return `if (entity instanceof ${classes.identifier(entity)}) await em.populate(entity, ${paths});`;
}

function addition({ entity, property: name, opposite }: Property, classes: Classes): string {
  const values = {
    label: new Code("holder.label + 'Child'"),
    dtype: classes.named(opposite.entity).inheritance === 'joined' ? opposite.entity : undefined,
  };
  return block(`if (holder instanceof ${classes.identifier(entity)})`, [
    `const added = Object.assign(new ${classes.identifier(opposite.entity)}(), ${literal(values)});`,
    `holder.${name}.add(added);`,
    ...(opposite.property === null ? [] : [`added.${opposite.property} = holder;`]),
    'uow.computeChangeSet(added);',
    'addChildren(added, uow);',
  ]);
}

/** A collection that is not loaded holds no member to take out, and would throw. */
function departure({ entity, property: name, opposite }: Property, classes: Classes): string {
  const isLoaded = `entity.${name}?.${opposite.property}?.isInitialized()`;
  return `if (entity instanceof ${classes.identifier(entity)} && ${isLoaded}) entity.${name}.${opposite.property}.remove(entity);`;
}
