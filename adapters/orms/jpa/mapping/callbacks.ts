/** Writes an entity's lifecycle callbacks. A class may have only one method for each event. */
import type { Property } from '../../../../scenario/ends.js';
import { type EntityLayout, LABEL } from '../../../../scenario/layout.js';
import { block } from '../java/syntax.js';
import type { Printing } from './printing.js';

export function callbackMethods(printing: Printing, { name, callbacks }: EntityLayout): string[] {
  const ends = (event: string): Property[] =>
    callbacks
      .filter(({ on }) => on === event)
      .map(({ property }) => printing.mapping.association(name, property));
  // The entity's name keeps the method from overriding a base's.
  const method = (event: string, lines: string[]): string[] =>
    lines.length > 0
      ? [block(`@${event}\npublic void on${event}${printing.names.entity(name)}()`, lines)]
      : [];
  return [
    ...method(
      'PrePersist',
      ends('pre-persist').flatMap((end, index) => addChild(printing, end, `child${index || ''}`)),
    ),
    ...method(
      'PreRemove',
      ends('pre-remove').map((end) => leaveParent(printing, end)),
    ),
  ];
}

function addChild({ names }: Printing, { property, target, opposite }: Property, child: string): string[] {
  const type = names.entity(target);
  return [
    `${type} ${child} = new ${type}();`,
    `${child}.${names.setter(LABEL)}(${names.getter(LABEL)}() + "Child");`,
    `${child}.${names.setter(opposite.property ?? '')}(this);`,
    `${names.getter(property)}().add(${child});`,
  ];
}

function leaveParent({ names }: Printing, { property, opposite }: Property): string {
  const parent = `${names.getter(property)}()`;
  const members = `${parent}.${names.getter(opposite.property ?? '')}()`;
  return block(`if (${parent} != null && ${members} != null)`, [`${members}.remove(this);`]);
}
