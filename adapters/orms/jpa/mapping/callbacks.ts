/** Writes an entity's lifecycle callbacks. A class may have only one method for each event. */
import type { Property } from '../../../../scenario/ends.js';
import { type EntityLayout, LABEL } from '../../../../scenario/layout.js';
import { HOOK_VALUES } from '../../../../scenario/supplied.js';
import { block, literal } from '../java/syntax.js';
import { assignment } from './access.js';
import type { Printing } from './printing.js';

export function callbackMethods(printing: Printing, { name, fields }: EntityLayout): string[] {
  const ends = (action: 'add-child' | 'leave-parent'): Property[] =>
    printing.mapping.callbackEnds(action).filter(({ entity }) => entity === name);
  const hooks = (event: 'insert' | 'update'): string[] =>
    fields
      .filter(({ hook }) => hook === event)
      .map(({ name: property, path = [] }) =>
        assignment(printing, 'this', { entity: name, path, property }, literal(HOOK_VALUES[event])),
      );
  const bodies = {
    PrePersist: [
      ...hooks('insert'),
      ...ends('add-child').flatMap((end, index) => addChild(printing, end, `child${index || ''}`)),
    ],
    PreUpdate: hooks('update'),
    PreRemove: ends('leave-parent').map((end) => leaveParent(printing, end)),
  };
  // The entity's name keeps the method from overriding a base's.
  return Object.entries(bodies).flatMap(([event, lines]) =>
    lines.length > 0 ? block(`@${event}\npublic void on${event}${printing.names.entity(name)}()`, lines) : [],
  );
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
