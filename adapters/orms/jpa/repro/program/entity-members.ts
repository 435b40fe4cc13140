/** A collection of entities. */

import { InputError } from '../../../../../input/input-error.js';
import type { Property } from '../../../../../scenario/ends.js';
import { block } from '../../java/syntax.js';
import { CONTAINERS } from '../../mapping/class-source.js';
import type { Members } from './members.js';
import type { Scope } from './scope.js';

export function entityMembers(scope: Scope, collection: string, end: Property): Members {
  const { mapping, names, vendor } = scope.subject;
  const { target, opposite } = end;
  const object = (name: string): string => scope.object(name, target);
  const list = (members: string[]): string => `List.of(${members.join(', ')})`;

  /** The collection may hold a base's proxy of the named object, or the reverse. */
  const held = (name: string): string => {
    const bases = mapping.lineage(scope.entityOf(name)).slice(1);
    const mayBeProxied = mapping.associations.some((other) => !other.many && bases.includes(other.target));
    return vendor.name === 'hibernate' && mayBeProxied
      ? `heldIn(${collection}, ${object(name)})`
      : object(name);
  };
  const add = (name: string): string =>
    block(`if (!${collection}.contains(${held(name)}))`, [`${collection}.add(${held(name)});`]);

  return {
    kind: end.collection,
    add(name, unchecked) {
      if (!unchecked) return [add(name)];
      // In a hierarchy the worker looks among the members first.
      const load = mapping.entity(target).inheritance ? [`${collection}.size(); // loads it`] : [];
      return [...load, `${collection}.add(${held(name)});`];
    },
    drop: (name) => [`${collection}.remove(${held(name)});`],
    edit() {
      throw new InputError(`${end.property} holds no values`);
    },
    replace: (members) => [
      end.collection === 'list'
        ? `${collection}.clear();`
        : `${collection}.retainAll(${list(members.map(held))});`,
      ...members.map(add),
    ],
    iterate: (each) => [
      block(`for (${names.entity(target)} each : ${collection})`, [
        ...(each === 'unlink' ? [`each.${names.setter(opposite.property ?? '')}(null);`] : []),
        `${collection}.remove(each);`,
      ]),
    ],
    create(members) {
      const { made } = CONTAINERS[end.collection];
      const objects = members.length > 0 ? list([...new Set(members)].map(object)) : '';
      // Objects that compare by key are all equal until they have one.
      const mayRepeat =
        members.length > 1 && made === 'ArrayList' && mapping.entity(target).equality === 'key';
      return `new ${made}<>(${mayRepeat ? `new LinkedHashSet<>(${objects})` : objects})`;
    },
  };
}
