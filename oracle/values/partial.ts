/** The loads that bring only some state, or bring it again or for reading alone, and patches from plain data. */

import type { StepOf } from '../../scenario/format.js';
import { namesIn } from '../../scenario/graph.js';
import { type Context, hasChanges, hasLinkChanges, type Item, Unsupported } from '../model/context.js';
import { set } from '../steps/inner-edits.js';
import { type Expected, load, withinSight } from '../steps/loading.js';
import { refresh } from '../steps/refresh.js';
import { forgetLazyFields } from './lazy.js';

function requireUnknown(context: Context, item: Item, what: string): void {
  if (withinSight(context).has(item))
    throw new Unsupported(
      `step ${context.step + 1} ${what} ${item.name}, which the context may have already`,
    );
}

export function specialLoad(context: Context, step: StepOf<'load'>): Expected[] {
  const { object, only, readOnly } = step;
  const item = context.items.get(object);
  if (item && readOnly) requireUnknown(context, item, 'asks for a read-only');
  const wasHeld = item?.held !== 'no';
  if (item && only && !withinSight(context).has(item)) item.present = only;
  // An object that lacks some of its state is, to the model, a reference.
  const seen = load(context, only ? { op: 'reference', object } : step);
  if (!item) return seen;
  if (only && !wasHeld) item.known = only;
  if (readOnly) item.isReadOnly = true;
  if (step.refresh) rereadCompanions(context, item);
  if (step.refresh && wasHeld) {
    if (item.state === 'managed') refresh(context, item, false);
    else context.doubt('unsettled-refresh', object);
  }
  return seen;
}

/** Such a load may write over every object that it reads, and eager relations bring others at any depth. */
function rereadCompanions(context: Context, root: Item): void {
  forgetLazyFields(context);
  const read = new Set([root]);
  for (const item of read) {
    if (item !== root && (hasChanges(item) || hasLinkChanges(context, item)))
      context.doubt('unsettled-refresh', item.name);
    for (const slot of item.slots.values()) {
      if (item !== root && !context.semantics.refreshedRelations) slot.mayBeExpired = true;
      if (slot.end.fetch === 'eager') for (const member of context.membersOf(slot)) read.add(member);
    }
  }
}

export function preload(context: Context, { object }: StepOf<'patch'>): void {
  const item = context.items.get(object);
  if (item) requireUnknown(context, item, 'preloads');
  load(context, { op: 'reference', object });
  if (item) item.held = 'loaded';
}

export function patch(context: Context, item: Item, { object, values, unmapped }: StepOf<'patch'>): void {
  if (unmapped?.length) item.since.unmapped = context.step;
  for (const [property, value] of Object.entries(values))
    set(context, item, { op: 'set', object, property, value: namesIn(value)[0] ?? null });
}

/** Only edits of its own fields are documented, as being dropped. */
export function isMisused(context: Context, item: Item): boolean {
  if (!item.isReadOnly || !(hasChanges(item) || hasLinkChanges(context, item))) return false;
  const edited = Object.keys(item.since.fields ?? {});
  const isPlain = edited.every((name) => item.entity.fields.some((field) => field.name === name));
  return !isPlain || item.state !== 'managed' || hasLinkChanges(context, item) || !!item.since.locked;
}
