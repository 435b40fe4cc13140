/** Writes `embed` and `mutate`. */
import { mutableKind } from '../../../../../../scenario/types/mutation.js';
import { inexpressible, missing } from '../../../../../navigation.js';
import type { PlanStepOf } from '../../../../../repro/plan.js';
import { literal } from '../../../java/syntax.js';
import { assignment, getters, placeOf } from '../../../mapping/access.js';
import { TEXT } from '../../../mapping/printing.js';
import type { Scope } from '../scope.js';
import { fieldLiteral } from './literals.js';

export function embed(scope: Scope, { object, property, values }: PlanStepOf<'embed'>): void {
  const { subject } = scope;
  const { mapping, names } = subject;
  const path = property.split('.');
  const entity =
    mapping
      .lineage(scope.entityOf(object))
      .find((name) => mapping.entity(name).embedded?.some((value) => value.path.join('.') === property)) ??
    missing(object, 'embedded value', property);
  const made = values ? names.temporary(names.field(path.at(-1) ?? '')) : 'null';
  const type = names.embeddable(entity, path);
  if (values) scope.say(`${type} ${made} = new ${type}();`);
  for (const [part, value] of Object.entries(values ?? {})) {
    const given = scope.value(object, part, Array.isArray(value) ? null : value);
    scope.say(assignment(subject, made, placeOf(scope.propertyOf(object, part), part), given, path.length));
  }
  const place = { entity, path: path.slice(0, -1), property: path.at(-1) ?? '' };
  scope.say(assignment(subject, scope.object(object, entity), place, made));
}

export function mutation(scope: Scope, { object, property, at = [], value }: PlanStepOf<'mutate'>): string {
  const { subject } = scope;
  const { entity, field = missing(object, 'field', property) } = scope.propertyOf(object, property);
  const held = getters(subject, scope.object(object, entity), [...(field.path ?? []), property]);
  const index = Number(at[0]);
  switch (mutableKind(field)) {
    case 'array':
      if (value === undefined) return `${held}.remove(${index});`;
      return `putMember(${held}, ${index}, ${fieldLiteral(subject, { type: field.type }, value)});`;
    case 'binary':
      return `${held}[${index}] = (byte) 0x${Number.parseInt(value ?? '', 16).toString(16)};`;
    case 'converted':
      return `${held}.${subject.names.setter(TEXT)}(${literal(value ?? null)});`;
    case 'json':
      return jsonMutation(held, at, value);
    default:
      return inexpressible(subject.vendor.title, `an edit inside ${property}`);
  }
}

function jsonMutation(document: string, at: (string | number)[], value: string | null | undefined): string {
  const keys = at.map((key) => (typeof key === 'string' ? literal(key) : String(key)));
  const holder = [document, ...keys.slice(0, -1).map((key) => `get(${key})`)].join('.');
  const [key, isEntry] = [keys.at(-1), typeof at.at(-1) === 'string'];
  if (value === undefined) return `((${isEntry ? 'ObjectNode' : 'ArrayNode'}) ${holder}).remove(${key});`;
  const part = `json(${literal(value ?? 'null')})`;
  return isEntry
    ? `((ObjectNode) ${holder}).set(${key}, ${part});`
    : `putNode((ArrayNode) ${holder}, ${key}, ${part});`;
}
