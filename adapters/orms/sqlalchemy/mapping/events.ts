/** Callbacks and collection listeners. */

import type { Property } from '../../../../scenario/ends.js';
import { block, text } from '../python/syntax.js';
import type { Printing } from './printing.js';

/** They only print. The worker has listeners of its own, which report. */
export function listeners(printing: Printing): string[] {
  return printing.associations.filter((end) => end.listener).map((end) => listener(printing, end));
}

/** The manual's "Mapper-level Flush Events" forbids edits of relations there, and names `before_flush` for them. */
export function callbacks(printing: Printing): string[] {
  const adding = printing.callbackEnds('add-child').map((end) => addChild(printing, end));
  const leaving = printing.callbackEnds('leave-parent').map((end) => leaveParent(printing, end));
  const loops: string[] = [];
  if (adding.length > 0)
    loops.push(block('for instance in list(session.new)', ['add_children(session, instance)']));
  if (leaving.length > 0) loops.push(block('for instance in list(session.deleted)', leaving));
  if (loops.length === 0) return [];
  return [
    ...(adding.length > 0 ? [block('def add_children(session, instance)', adding)] : []),
    `@event.listens_for(Session, "before_flush")\n${block('def before_flush(session, context, instances)', loops)}`,
  ];
}

function addChild(printing: Printing, { entity, target, collection, property }: Property): string {
  const members = `instance.${printing.attribute(property)}`;
  const add = `${members}.${collection === 'set' ? 'add' : 'append'}(added)`;
  const mayBeEqual = printing.entity(target).equality === 'key';
  return block(`if isinstance(instance, ${printing.className(entity)})`, [
    `added = ${printing.className(target)}(label=f"{instance.label}Child")`,
    mayBeEqual ? block(`if added not in ${members}`, [add]) : add,
    block('if added in session', ['add_children(session, added)']),
  ]);
}

function leaveParent(printing: Printing, { entity, opposite, property }: Property): string {
  const members = `holder.${printing.attribute(opposite.property ?? '')}`;
  return block(`if isinstance(instance, ${printing.className(entity)})`, [
    `holder = instance.${printing.attribute(property)}`,
    block(`if holder is not None and instance in ${members}`, [`${members}.remove(instance)`]),
  ]);
}

function listener(printing: Printing, end: Property): string {
  const holder = printing.className(end.entity);
  return [
    ...['before_update', 'after_update'].map(
      (name) => `@event.listens_for(${holder}, "${name}", propagate=True)`,
    ),
    block(`def ${printing.listener(end)}(mapper, connection, instance)`, [
      `print(inspect(instance).attrs[${text(printing.attribute(end.property))}].history)`,
    ]),
  ].join('\n');
}
