/** Callbacks, hooks and collection listeners. */

import type { Property } from '../../../../scenario/ends.js';
import type { EntityLayout, FieldLayout } from '../../../../scenario/layout.js';
import { HOOK_VALUES } from '../../../../scenario/supplied.js';
import { block, text } from '../python/syntax.js';
import type { Printing } from './printing.js';
import { now } from './supplied.js';

/** They only print. The worker has listeners of its own, which report. */
export function listeners(printing: Printing): string[] {
  return printing.associations.filter((end) => end.listener).map((end) => listener(printing, end));
}

export function callbacks(printing: Printing): string[] {
  const hooks = printing.layout.entities.flatMap((entity) =>
    entity.fields.flatMap((field) => mapperHook(printing, entity, field)),
  );
  return [...hooks, ...beforeFlush(printing)];
}

function mapperHook(printing: Printing, { name, inheritance }: EntityLayout, field: FieldLayout): string[] {
  const { hook, stamp } = field;
  const listening = (moment: string, line: string): string[] => [
    `@event.listens_for(${printing.className(name)}, "before_${moment}", propagate=True)\n` +
      block(`def ${printing.hook(name, field)}(mapper, connection, instance)`, [line]),
  ];
  const set = (value: string): string => `instance.${printing.attribute(field.name)} = ${value}`;
  // The manual's test for a net change, since `before_update` fires for every dirty object.
  const onChange = (value: string): string[] =>
    listening(
      'update',
      block('if object_session(instance).is_modified(instance, include_collections=False)', [set(value)]),
    );
  if (hook === 'insert') return listening('insert', set(text(HOOK_VALUES.insert)));
  if (hook === 'update') return onChange(text(HOOK_VALUES.update));
  // `onupdate` belongs to one table, and an update may touch only another of the hierarchy.
  return stamp === 'updated' && inheritance === 'joined' ? onChange(now(printing)) : [];
}

/** The manual's "Mapper-level Flush Events" keeps those to the object's own row, and names `before_flush` for the rest. */
function beforeFlush(printing: Printing): string[] {
  const adding = printing.callbackEnds('add-child').map((end) => addChild(printing, end));
  const removing = [
    ...printing.callbackEnds('leave-parent').map((end) => leaveParent(printing, end)),
    ...printing.layout.entities.flatMap((entity) => reads(printing, entity)),
  ];
  const marking = printing.layout.entities.flatMap((entity) => flushHooks(printing, entity));
  const loops: string[] = [];
  if (adding.length > 0)
    loops.push(block('for instance in list(session.new)', ['add_children(session, instance)']));
  if (removing.length > 0) loops.push(block('for instance in list(session.deleted)', removing));
  if (marking.length > 0) loops.push(block('for instance in session.dirty', marking));
  if (loops.length === 0) return [];
  return [
    ...(adding.length > 0 ? [block('def add_children(session, instance)', adding)] : []),
    `@event.listens_for(Session, "before_flush")\n${block('def before_flush(session, context, instances)', loops)}`,
  ];
}

function reads(printing: Printing, { name, callbacks }: EntityLayout): string[] {
  return callbacks
    .filter((callback) => callback.do === 'read')
    .map(({ property }) =>
      block(`if isinstance(instance, ${printing.className(name)})`, [
        `instance.${printing.attribute(property)}  # loads it`,
      ]),
    );
}

function flushHooks(printing: Printing, { name, fields }: EntityLayout): string[] {
  return fields
    .filter(({ hook }) => hook === 'flush')
    .map((field) =>
      block(`if isinstance(instance, ${printing.className(name)}) and session.is_modified(instance)`, [
        `instance.${printing.attribute(field.name)} = ${text(HOOK_VALUES.flush)}`,
      ]),
    );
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
