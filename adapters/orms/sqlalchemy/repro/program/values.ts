/** Fields and embedded values: their literals, their edits, and where a check finds them. */

import type { Values } from '../../../../../scenario/format.js';
import type { FieldLayout } from '../../../../../scenario/layout.js';
import { mutableKind } from '../../../../../scenario/types/mutation.js';
import { inexpressible, missing } from '../../../../navigation.js';
import type { PlanStep, PlanStepOf } from '../../../../repro/plan.js';
import { allCompositesOf, type Composite, partsIn } from '../../mapping/composites.js';
import { block, call, literal } from '../../python/syntax.js';
import { valueLiteral } from '../../python/values.js';
import type { Script } from '../script.js';
import type { Subject } from '../subject.js';

export type Argument = [attribute: string, expression: string];

export function keywords(items: Argument[]): string[] {
  return items.map(([attribute, expression]) => `${attribute}=${expression}`);
}

export function fieldOf(subject: Subject, entity: string, name: string): FieldLayout | undefined {
  return subject.fieldsOf(entity).find((field) => field.name === name);
}

/** Those of these fields that `values` names. */
export function fieldArguments(subject: Subject, fields: FieldLayout[], values: Values): Argument[] {
  return fields.flatMap((field): Argument[] => {
    const value = values[field.name];
    if (value === undefined || Array.isArray(value)) return [];
    return [[subject.attribute(field.name), valueLiteral(field, value)]];
  });
}

/** Those of these embedded values of which `values` names a part. */
export function compositeArguments(subject: Subject, composites: Composite[], values: Values): Argument[] {
  return composites
    .filter((composite) => partsIn(composite).some(({ name }) => name in values))
    .map((composite) => [composite.attribute, construction(subject, composite, values)]);
}

function construction(subject: Subject, { className, fields, nested }: Composite, values: Values): string {
  const items = [...fieldArguments(subject, fields, values), ...compositeArguments(subject, nested, values)];
  return call(className, ...keywords(items));
}

/** The embedded values along a path, from the outermost. */
function along(subject: Subject, object: string, path: string[]): Composite[] {
  const entity = subject.entityOf(object);
  const found: Composite[] = [];
  for (const name of path) {
    const candidates = found.at(-1)?.nested ?? allCompositesOf(subject, entity);
    found.push(candidates.find((one) => one.path.at(-1) === name) ?? missing(entity, 'embedded value', name));
  }
  return found;
}

/** A loaded object has an embedded value even if all of its columns are null. */
function mayLackValue(earlier: PlanStep[]): boolean {
  return earlier.some((step) => step.op === 'new' || (step.op === 'embed' && step.values === null));
}

/** The object that has this field: the entity, or an embedded value. */
export function holderOf(script: Script, object: string, { path = [] }: FieldLayout): string {
  const [outer, ...inner] = along(script.subject, object, path);
  if (!outer) return script.read(object);
  const place = `${script.read(object)}.${outer.attribute}`;
  const value = mayLackValue(script.subject.plan.steps) ? `(${place} or ${outer.className}())` : place;
  return [value, ...inner.map(({ attribute }) => attribute)].join('.');
}

/** Sets an attribute of the object, or of the last of `holders`. A frozen value is replaced by a copy. */
function assignment(variable: string, holders: Composite[], [attribute, expression]: Argument): string {
  const place = [variable, ...holders.map((holder) => holder.attribute)].join('.');
  const holder = holders.at(-1);
  if (!holder?.isFrozen) return `${place}.${attribute} = ${expression}`;
  const copy = `replace(${place}, ${attribute}=${expression})`;
  return assignment(variable, holders.slice(0, -1), [holder.attribute, copy]);
}

function assign(script: Script, object: string, path: string[], item: Argument, earlier: PlanStep[]): string {
  const [variable, holders] = [script.read(object), along(script.subject, object, path)];
  const [outer] = holders;
  const line = assignment(variable, holders, item);
  if (!outer || !mayLackValue(earlier)) return line;
  const place = `${variable}.${outer.attribute}`;
  return `${block(`if ${place} is None`, [`${place} = ${outer.className}()`])}\n${line}`;
}

export function setField(
  script: Script,
  { object, value }: PlanStepOf<'set'>,
  field: FieldLayout,
  earlier: PlanStep[],
): string {
  const item: Argument = [script.subject.attribute(field.name), valueLiteral(field, value)];
  return assign(script, object, field.path ?? [], item, earlier);
}

export function embed(
  script: Script,
  { object, property, values }: PlanStepOf<'embed'>,
  earlier: PlanStep[],
): string {
  const path = property.split('.');
  const [composite] = along(script.subject, object, path).slice(-1) as [Composite];
  // A nested value is never `None`, since its holder must give a value for each column.
  const value =
    values === null && path.length === 1 ? 'None' : construction(script.subject, composite, values ?? {});
  return assign(script, object, path.slice(0, -1), [composite.attribute, value], earlier);
}

export function mutate(script: Script, { object, property, at = [], value }: PlanStepOf<'mutate'>): string {
  const entity = script.subject.entityOf(object);
  const field = fieldOf(script.subject, entity, property) ?? missing(entity, 'field', property);
  const [place, kind, [key]] = [script.property(object, property), mutableKind(field), at];
  if (field.path || at.length > 1 || (kind !== 'array' && kind !== 'json' && kind !== 'converted'))
    inexpressible('SQLAlchemy', `this edit inside ${property}`);
  if (key === undefined) return `${place}.text = ${valueLiteral({}, value ?? null)}`;
  if (value === undefined) return `del ${place}[${literal(key)}]`;
  const member = valueLiteral({ type: field.type }, value);
  return typeof key === 'number'
    ? `put(${place}, ${key}, ${member})`
    : `${place}[${literal(key)}] = ${member}`;
}
