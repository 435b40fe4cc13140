/** Writes the steps that change objects and call no EntityManager. */

import { InputError } from '../../../../../input/input-error.js';
import { LABEL } from '../../../../../scenario/layout.js';
import type { PlanStepOf } from '../../../../repro/plan.js';
import { block, literal } from '../../java/syntax.js';
import { CONTAINERS } from '../../mapping/class-source.js';
import { entityMembers } from './entity-members.js';
import { keyOf, keyValues } from './lookup.js';
import type { Members } from './members.js';
import type { Scope } from './scope.js';
import { mapMembers, valueMembers } from './value-members.js';

export function create(scope: Scope, step: PlanStepOf<'new'>): void {
  const { names, mapping } = scope.subject;
  const { object, entity } = step;
  const { keyColumns } = mapping.entity(entity);
  scope.bind(object, `new ${names.entity(entity)}()`);
  scope.current.add(object);
  const setOwn = (property: string, value: string): void =>
    scope.say(`${scope.object(object)}.${names.setter(property)}(${value});`);
  for (const [index, value] of keyValues(scope.subject, entity, step.key).entries())
    setOwn(keyColumns[index]?.name ?? '', value);
  setOwn(LABEL, literal(object));
  for (const [property, value] of Object.entries(step.values ?? {})) {
    if (!Array.isArray(value)) set(scope, object, property, value);
    else {
      const members = membersOf(scope, object, property);
      scope.say(...value.flatMap((member) => members.add(member)));
    }
  }
}

export function set(scope: Scope, object: string, property: string, value: string | null): void {
  scope.say(scope.set(object, property, scope.value(object, property, value)));
}

export function setByKey(scope: Scope, { object, property, target }: PlanStepOf<'set'>): void {
  const { mapping, names } = scope.subject;
  const { entity } = scope.propertyOf(object, property);
  const setter = names.setter(mapping.placeOfKeyField(entity, property).join());
  scope.say(`${scope.object(object, entity)}.${setter}(${target ? keyOf(scope, target) : 'null'});`);
}

function membersOf(scope: Scope, object: string, property: string): Members {
  const { association, values } = scope.propertyOf(object, property);
  const collection = scope.collection(object, property);
  if (values) return (values.kind === 'map' ? mapMembers : valueMembers)(scope.subject, collection, values);
  if (association?.many) return entityMembers(scope, collection, association);
  throw new InputError(`${object}.${property} is no collection`);
}

/** A program that has assigned null makes a new collection before it edits one. */
export function editable(scope: Scope, { object, property }: { object: string; property: string }): Members {
  const members = membersOf(scope, object, property);
  if (scope.mayBeNull(property)) {
    const renewal = scope.set(object, property, members.create([]));
    scope.say(block(`if (${scope.get(object, property)} == null)`, [renewal]));
  }
  const { association } = scope.propertyOf(object, property);
  if (!association || !mayReplaceOnLoad(scope)) return members;
  const kept = scope.subject.names.temporary('members');
  scope.say(`var ${kept} = ${scope.collection(object, property)};`);
  return entityMembers(scope, kept, association);
}

/** EclipseLink defers a refresh to a lazy load, which can replace the collection that the worker goes on to edit. */
function mayReplaceOnLoad({ subject, past }: Scope): boolean {
  return subject.vendor.name === 'eclipselink' && past.some(({ op }) => op === 'refresh');
}

export function assign(scope: Scope, step: PlanStepOf<'assign'>): void {
  const members = membersOf(scope, step.object, step.property);
  const made = step.members && members.create(step.members);
  const view =
    made && step.unmodifiable && `Collections.unmodifiable${CONTAINERS[members.kind].type}(${made})`;
  scope.say(scope.set(step.object, step.property, view || made || 'null'));
}
