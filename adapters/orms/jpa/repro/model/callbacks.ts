/** Writes an entity's lifecycle callbacks. A class may have only one method for each event. */
import { type EntityLayout, LABEL } from '../../../../../scenario/layout.js';
import { block } from '../java/syntax.js';
import type { Subject } from '../subject.js';
import type { Association } from './navigation.js';

export function callbackMethods(subject: Subject, { name, callbacks }: EntityLayout): string[] {
  const ends = (event: string): Association[] =>
    callbacks
      .filter(({ on }) => on === event)
      .map(({ property }) => subject.mapping.association(name, property));
  // The entity's name keeps the method from overriding a base's.
  const method = (event: string, lines: string[]): string[] =>
    lines.length > 0
      ? [block(`@${event}\npublic void on${event}${subject.names.entity(name)}()`, lines)]
      : [];
  return [
    ...method(
      'PrePersist',
      ends('pre-persist').flatMap((end, index) => addChild(subject, end, `child${index || ''}`)),
    ),
    ...method(
      'PreRemove',
      ends('pre-remove').map((end) => leaveParent(subject, end)),
    ),
  ];
}

function addChild({ names }: Subject, { property, far }: Association, child: string): string[] {
  const type = names.entity(far.entity);
  return [
    `${type} ${child} = new ${type}();`,
    `${child}.${names.setter(LABEL)}(${names.getter(LABEL)}() + "Child");`,
    `${child}.${names.setter(far.property ?? '')}(this);`,
    `${names.getter(property)}().add(${child});`,
  ];
}

function leaveParent({ names }: Subject, { property, far }: Association): string {
  const parent = `${names.getter(property)}()`;
  const members = `${parent}.${names.getter(far.property ?? '')}()`;
  return block(`if (${parent} != null && ${members} != null)`, [`${members}.remove(this);`]);
}
