/** Moves the model past a direct write. The context's objects are not told of it. */

import { rowsIn } from '../../scenario/direct-writes.js';
import type { DirectStep } from '../../scenario/format.js';
import { type Graph, linkedTo, sameLink } from '../../scenario/graph.js';
import { KEY } from '../../scenario/layout.js';
import type { FlushPlan } from '../flush/plan.js';
import { type Context, type Item, sameMembers } from '../model/context.js';
import { type Expected, withinSight } from '../steps/loading.js';
import { forgetLazyFields } from '../values/lazy.js';

/** Returns what the call must hand back. */
export function applyDirectWrite(context: Context, step: DirectStep, { after }: FlushPlan): Expected[] {
  const before = context.stored;
  const named = rowsIn(step).map(([name]) => name);
  const handsOver = step.op === 'upsert' && !!context.semantics.upserted;
  if (handsOver) forgetLazyFields(context);
  const isWide = writtenPast(context, after, handsOver ? [] : named);
  for (const name of named) {
    if (!before.nodes.has(name)) context.create(name, step.entity);
    if (!handsOver) continue;
    context.item(name).held = 'loaded';
    context.bindings.delete(name);
  }
  // Nothing says that the versions have risen, by which an ORM could tell these copies from fresh ones.
  for (const copy of context.bindings.values())
    if (isWide || named.includes(copy.name)) copy.origin = undefined;
  context.forgetChanges();
  const returned = step.op === 'insert' && step.returning ? named : [];
  return returned.map((object) => ({
    step: context.step,
    object,
    property: KEY,
    members: [object],
    rule: 'returned-key',
  }));
}

/**
 * Takes the model to rows that were written past its objects. `changed` are the rows whose objects no longer match.
 * Returns whether links or rows have come or gone, which puts every object in doubt.
 */
export function writtenPast(
  context: Context,
  after: Graph,
  changed: string[],
  isWide = differsInShape(context.stored, after),
): boolean {
  const stored = [...context.items.values()].filter(({ state }) => state === 'managed');
  const held = [...withinSight(context)].filter(({ state }) => state === 'managed');
  const before = context.stored;
  context.stored = after;
  // Which objects know of a link, or of a row that is gone, depends on how the ORM has loaded them.
  for (const item of held)
    if (isWide || changed.includes(item.name) || item.overtaken)
      Object.assign(item, { isBehind: true, overtaken: undefined });
  if (isWide) context.outdated ??= held[0]?.name;
  for (const item of stored) catchUp(context, before, item, held.includes(item));
  return isWide;
}

export function differsInShape(before: Graph, after: Graph): boolean {
  const keepsLinks = before.links.every((link) => after.links.some((other) => sameLink(link, other)));
  return !keepsLinks || before.links.length !== after.links.length || before.nodes.size > after.nodes.size;
}

/** An object that is behind has no changes, so a flush leaves its row as it now is. */
function catchUp({ stored }: Context, before: Graph, item: Item, isHeld: boolean): void {
  const node = stored.nodes.get(item.name);
  if (!node) {
    item.state = 'deleted';
    return;
  }
  // An object whose row has not changed still holds the edits that no flush writes, as those of a read-only one.
  if (!isHeld || JSON.stringify(before.nodes.get(item.name)) !== JSON.stringify(node))
    item.fields = { ...node.fields };
  for (const slot of item.slots.values()) {
    const members = linkedTo(stored.links, item.name, slot.end);
    if (isHeld && !sameMembers(members, slot.members)) slot.unsure = 'stale-object';
    slot.members = members;
    slot.base = [...members];
  }
}
