/** How objects leave a context: one by one, or all together when a transaction is rolled back. */

import type { Graph } from '../../scenario/graph.js';
import { cascadeClosure } from '../model/cascades.js';
import { type Context, hasChanges, hasLinkChanges, type Item } from '../model/context.js';
import { mayBeInContext } from './loading.js';

/** Turns items into detached copies. Whatever holds one of them goes on holding that very object. */
export function retire(context: Context, items: Item[]): void {
  for (const holder of context.items.values()) {
    const leaves = items.includes(holder);
    for (const slot of holder.slots.values()) {
      const mayHold = (): boolean =>
        (!slot.end.many || slot.end.fetch === 'eager') && mayBeInContext(context, holder);
      if (!leaves && !slot.loaded && !mayHold()) continue;
      for (const member of context.membersOf(slot))
        if (leaves || items.includes(member)) slot.pinned.set(member.name, member);
    }
  }
  for (const item of items) {
    const row = context.stored.nodes.get(item.name);
    if (
      row &&
      item.state !== 'removed' &&
      !item.isBehind &&
      !item.overtaken &&
      !item.since.computed &&
      ![...item.slots.values()].some(({ keyed }) => keyed)
    )
      item.origin = { fields: row.fields, revision: context.revisions.get(item.name) ?? 0 };
    if (item.held !== 'no' && !context.bindings.has(item.name)) context.bindings.set(item.name, item);
    item.state = 'detached';
  }
}

/** Forgets what the program did to an item's own relations. */
export function forgetEdits(context: Context, item: Item): void {
  context.edits = context.edits.filter(({ link, through }) => !through || link[through.side] !== item.name);
}

export function detach(context: Context, root: Item): void {
  if (root.state === 'new' || root.state === 'detached') {
    if (!context.semantics.lifecycle) context.mayRefuse('reversed-lifecycle', root.name);
    return;
  }
  const reached = cascadeClosure(context, root, 'detach');
  const items = [...reached.keys()].filter(({ state }) => state === 'managed' || state === 'removed');
  for (const item of items) {
    // An insert may have been sent already, and the other side of a propagated edit is still managed.
    const mayOrphan = item.entity.ends.some((end) => end.orphanRemoval || end.opposite.orphanRemoval);
    const entangled = (context.semantics.sides !== 'owner' || mayOrphan) && hasLinkChanges(context, item);
    if (!context.isStored(item) || entangled || item.since.exposed || item.state === 'removed')
      context.doubt('detached-object', item.name);
    const via = reached.get(item)?.via;
    const text = via
      ? `${via.holder}.${via.end.property} cascades detach to ${item.name}`
      : `${item.name} is detached`;
    context.note({ row: item.name, rule: 'detach', situation: via ? 'cascaded-detach' : 'detached', text });
    if (item.since.locked) context.transaction.raised.delete(item.name);
    forgetEdits(context, item);
  }
  retire(context, items);
  for (const item of items) {
    context.create(item.name, item.entity.name).state = context.isStored(item) ? 'managed' : 'deleted';
  }
}

/** Takes the transaction back to `data`. With `keepsObjects`, the stored ones stay managed and are expired. */
export function rollBack(context: Context, data: Graph, keepsObjects: boolean): void {
  const items = [...context.items.values()];
  const lostWrites = data !== context.stored;
  for (const { name } of items.filter((item) => item.held !== 'no' && (lostWrites || hasChanges(item)))) {
    context.note({
      row: name,
      rule: 'rollback',
      situation: 'rolled-back',
      text: `what was done to ${name} is rolled back`,
    });
  }
  const kept = keepsObjects ? items.filter((item) => item.held !== 'no' && data.nodes.has(item.name)) : [];
  const free = kept.filter((item) => !context.bindings.has(item.name) && item.state !== 'deleted');
  retire(
    context,
    items.filter(({ state }) => state !== 'deleted'),
  );
  // What a rollback leaves in the objects that it has touched differs from one ORM to the next.
  // An open question or a refusal that may have waited ends with the context, but what it did to the objects does not.
  const isUnsettled = lostWrites || context.doubts.length > 0 || !!context.refusal;
  for (const item of items) if (isUnsettled || hasChanges(item)) item.origin = undefined;
  if (keepsObjects) {
    for (const slot of items.flatMap((item) => [...item.slots.values()])) slot.loaded = false;
  }
  context.stored = data;
  context.transaction.raised.clear();
  context.open();
  for (const { name } of free) {
    context.bindings.delete(name);
    Object.assign(context.item(name), { held: 'loaded', isExpired: true });
  }
}
