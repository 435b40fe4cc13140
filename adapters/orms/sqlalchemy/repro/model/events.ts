/** Callbacks and collection listeners, on the events that the worker uses for them. */

import { block, text } from '../python/syntax.js';
import type { Side, Subject } from '../subject.js';

export function events(subject: Subject): string[] {
  const listened = subject.sides.filter(({ end }) => end.listener);
  return [...callbacks(subject), ...listened.map((side) => listener(subject, side))];
}

function callbacks(subject: Subject): string[] {
  const sidesFor = (action: string): Side[] =>
    subject.layout.entities.flatMap(({ name, callbacks: declared }) =>
      declared.flatMap((callback) =>
        callback.do === action ? subject.relationSide(name, callback.property) : [],
      ),
    );
  const adding = sidesFor('add-child').map((side) => addChild(subject, side));
  const leaving = sidesFor('leave-parent').map((side) => leaveParent(subject, side));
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

function addChild(subject: Subject, { end, other, property }: Side): string {
  const members = `instance.${subject.attribute(property)}`;
  const add = `${members}.${end.collection === 'set' ? 'add' : 'append'}(child)`;
  const mayBeEqual = subject.entity(other.entity).equality === 'key';
  return block(`if isinstance(instance, ${subject.className(end.entity)})`, [
    `child = ${subject.className(other.entity)}(label=f"{instance.label}Child")`,
    mayBeEqual ? block(`if child not in ${members}`, [add]) : add,
    block('if child in session', ['add_children(session, child)']),
  ]);
}

function leaveParent(subject: Subject, { end, other, property }: Side): string {
  const members = `parent.${subject.attribute(other.property ?? '')}`;
  return block(`if isinstance(instance, ${subject.className(end.entity)})`, [
    `parent = instance.${subject.attribute(property)}`,
    block(`if parent is not None and instance in ${members}`, [`${members}.remove(instance)`]),
  ]);
}

function listener(subject: Subject, side: Side): string {
  const holder = subject.className(side.end.entity);
  return [
    ...['before_update', 'after_update'].map(
      (name) => `@event.listens_for(${holder}, "${name}", propagate=True)`,
    ),
    block(`def ${subject.listener(side)}(mapper, connection, instance)`, [
      `print(inspect(instance).attrs[${text(subject.attribute(side.property))}].history)`,
    ]),
  ].join('\n');
}
