/** The steps that change something inside a value: a part of an embedded one, or a typed one in place. */

import { assignmentsOf, hasSuppliedPart, pathOf } from '../../scenario/embedded.js';
import type { StepOf } from '../../scenario/format.js';
import { mutated } from '../../scenario/types/mutation.js';
import { scalarIn } from '../../scenario/values.js';
import { nodeOf } from '../flush/plan.js';
import { type Context, type Item, Unsupported } from '../model/context.js';
import { setByKey } from '../values/columns.js';
import { mayLack } from '../values/lazy.js';
import { edit } from './edits.js';

/** A reference, an expired object or a lazy field has no value to reach into, unless the ORM loads it when the program looks. */
function requireState(context: Context, item: Item, field = ''): void {
  if (item.isMerged) context.doubt('two-copies', item.name);
  const canLoad = context.semantics.unloaded === 'loaded-on-access' && item.state !== 'detached';
  if ((item.held === 'reference' || item.isExpired || mayLack(item, field)) && !canLoad)
    throw new Unsupported(`step ${context.step + 1} edits a value of ${item.name}, which is not loaded`);
}

export function set(context: Context, item: Item, step: StepOf<'set'>): void {
  if (pathOf(item.entity, step.property).length > 0) requireState(context, item);
  if (step.byKey) setByKey(context, item, step);
  else edit(context, item, step);
  if (step.sql) compute(context, item, step);
}

function compute(context: Context, item: Item, { property, value, sql }: StepOf<'set'>): void {
  const isAppended = sql === 'appended';
  if (isAppended && !context.isStored(item))
    throw new Unsupported(
      `step ${context.step + 1} appends to a column of ${item.name}, which has no row by then`,
    );
  // A query may have flushed the value that it is appended to.
  if (item.state === 'detached' || (isAppended && item.since.exposed)) context.doubt('stale-copy', item.name);
  item.since.computed = { ...item.since.computed, [property]: isAppended ? value : null };
  // The result need not be read back into a lazy field.
  item.present &&= item.present.filter((name) => name !== property);
  if (isAppended) item.fields[property] = nodeOf(context, item).fields[property] ?? null;
}

export function embed(context: Context, item: Item, step: StepOf<'embed'>): void {
  if (hasSuppliedPart(item.entity, step.property))
    throw new Unsupported(`step ${context.step + 1} replaces a value that has a supplied part`);
  if (step.property.includes('.')) requireState(context, item);
  for (const assignment of assignmentsOf(item.entity, step)) edit(context, item, assignment);
}

export function mutate(context: Context, item: Item, step: StepOf<'mutate'>): void {
  const { object, property } = step;
  requireState(context, item, property);
  const field = item.entity.fields.find(({ name }) => name === property) ?? {};
  const current = scalarIn(item.fields[property]);
  const value = current === null ? undefined : mutated(field, current, step);
  if (value === undefined)
    throw new Unsupported(
      `step ${context.step + 1} edits a part that ${object}.${property} does not have by then`,
    );
  // The worker would fail on an object that does not hold what the model has.
  if (item.isBehind || (item.state === 'detached' && !item.origin) || !isOpen(item, property))
    throw new Unsupported(
      `step ${context.step + 1} edits ${object}.${property} in place, when its value is not certain`,
    );
  edit(context, item, { op: 'set', object, property, value });
  item.since.mutated = [...(item.since.mutated ?? []), property];
}

function isOpen({ entity }: Item, property: string): boolean {
  const isClosed = entity.fields.some(
    ({ name, insertable, updatable }) => name === property && (insertable === false || updatable === false),
  );
  return !isClosed && !entity.readOnly;
}
