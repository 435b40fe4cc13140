/** Makes and breaks links in memory, on one side or, where the ORM propagates, on both. */

import type { End } from '../../scenario/ends.js';
import { linkOf, sameLink } from '../../scenario/graph.js';
import { cascadeOnLink, expungePendingOrphans } from '../steps/lifecycle.js';
import { access } from '../steps/loading.js';
import { requireReferenced } from '../values/columns.js';
import type { Context, Item, Slot } from './context.js';

export function link(context: Context, item: Item, slot: Slot, object: Item): void {
  requireReferenced(context, item, slot, object);
  const member = object.name;
  const present = slot.members.includes(member);
  if (!present) slot.members.push(member);
  else if (slot.end.many) doubtOtherCopy(context, slot, object);
  if (object.state === 'detached' || item.state === 'detached') slot.pinned.set(member, object);
  else slot.pinned.delete(member);
  const holders = markSharers(context, item, slot);
  if (isApart(context, item, object)) return;
  if (context.writeModel.actsAtCall && !present) {
    const removed = [item, object].find(({ state }) => state === 'removed');
    if (removed) context.doubt('removed-target', removed.name);
  }
  if (slot.unsure && slot.end.many) context.doubt(slot.unsure, item.name);
  // A collection that still has the member takes an add for no change, and propagates nothing.
  if (!present && context.semantics.sides === 'propagated' && slot.unsettled?.includes(member))
    context.doubt('load-after-edit', member);
  if (slot.end.side === 'inverse' && slot.end.opposite.many && wasDropped(context, item, slot, member))
    needLoaded(context, item.name, [slot], slot);
  settle(slot, member);
  for (const [holder, { end }] of holders) record(context, end, holder.name, member, true, slot);
  if (!present) cascadeOnLink(context, item, slot, object);
  const opposite = context.oppositeSlot(member, slot.end);
  if (context.semantics.sides !== 'propagated' || !opposite || opposite.members.includes(item.name)) return;
  if (!opposite.end.many) displace(context, member, opposite);
  opposite.members.push(item.name);
}

export function unlink(context: Context, item: Item, slot: Slot, object: Item): void {
  const { end } = slot;
  const member = object.name;
  if (slot.unsure && end.many) context.doubt(slot.unsure, item.name);
  if (slot.members.includes(member)) doubtOtherCopy(context, slot, object);
  settle(slot, member);
  const present = take(slot, member);
  const holders = markSharers(context, item, slot);
  if (isApart(context, item, object)) return;
  if (!present && !slot.base.includes(member)) {
    context.strays.push({ step: context.step, link: linkOf(end, item.name, member) });
    return;
  }
  // Orphan removal does not apply to a detached member, but its row may be found all the same.
  if (end.orphanRemoval && object.state === 'detached') context.doubt('detached-object', member);
  if (
    item.state === 'removed' &&
    context.writeModel.actsAtCall &&
    (end.orphanRemoval || end.cascade.includes('remove'))
  ) {
    context.doubt('edit-after-remove', member);
  }
  for (const [holder, sharer] of holders) record(context, sharer.end, holder.name, member, false, slot);
  const opposite = context.oppositeSlot(member, end);
  if (context.semantics.sides !== 'propagated' || !opposite || !present) return;
  take(opposite, item.name);
  if (end.side === 'inverse')
    needLoaded(context, item.name, opposite.end.many ? [slot, opposite] : [slot], opposite);
}

/** Gives a slot exactly these members, in this order. */
export function replaceMembers(context: Context, item: Item, slot: Slot, members: Item[]): void {
  access(context, item, slot);
  if (slot.unsure && context.writeModel.checksForChanges) context.doubt(slot.unsure, item.name);
  if (!slot.loaded && context.semantics.unloaded === 'must-be-loaded')
    context.doubt('unloaded-relation', item.name);
  const names = members.map(({ name }) => name);
  doubtUnsettled(context, slot, names);
  for (const old of context.membersOf(slot)) if (!names.includes(old.name)) unlink(context, item, slot, old);
  for (const member of members) {
    if (slot.members.includes(member.name)) {
      doubtOtherCopy(context, slot, member);
      // Propagation may have put it there, but only an edit of this side cascades.
      cascadeOnLink(context, item, slot, member);
    } else link(context, item, slot, member);
  }
  if (slot.end.collection === 'list' && slot.members.join() !== names.join()) {
    item.since.fields = { ...item.since.fields, [slot.end.property]: context.step };
  }
  slot.members.splice(0, slot.members.length, ...names);
  slot.loaded = true;
  slot.unsure = undefined;
}

/** Replacing all that a slot holds takes out the members that only the ORM may have found there, or finds them in place. */
export function doubtUnsettled(context: Context, slot: Slot, kept: string[]): void {
  const propagates = context.semantics.sides === 'propagated';
  for (const name of slot.unsettled ?? []) {
    const hasEffect = kept.includes(name)
      ? propagates && !slot.members.includes(name)
      : propagates || slot.end.orphanRemoval;
    if (hasEffect && context.items.get(name)?.state !== 'removed') context.doubt('load-after-edit', name);
  }
  slot.unsettled = undefined;
}

/** A drop reaches the other side only if that is loaded, so an add there may find nothing to take back. */
function wasDropped({ edits }: Context, { name }: Item, { end }: Slot, member: string): boolean {
  return edits.some((edit) => !edit.linked && sameLink(edit.link, linkOf(end, name, member)));
}

function settle(slot: Slot, member: string): void {
  slot.unsettled = slot.unsettled?.filter((name) => name !== member);
}

/** An edit of a detached object is no change of the context, unless propagation carries it there. */
function isApart(context: Context, item: Item, member: Item): boolean {
  const detached = [item, member].find(({ state }) => state === 'detached');
  if (detached && context.semantics.sides !== 'owner') context.doubt('detached-object', detached.name);
  return item.state === 'detached' || !context.items.has(member.name);
}

/** Collections compare objects, so a second copy of a member's row is a stranger to them. */
function doubtOtherCopy(context: Context, slot: Slot, object: Item): void {
  if (!context.membersOf(slot).includes(object)) context.doubt('two-copies', object.name);
}

/** An edit in place counts for every holder of the collection, even where it changes no member. */
export function markSharers(context: Context, item: Item, slot: Slot): [Item, Slot][] {
  const holders = sharers(context, item, slot);
  for (const other of slot.shared ? context.items.values() : [])
    if ([...other.slots.values()].some((twin) => twin !== slot && twin.shared === slot.shared))
      for (const { name } of [item, other]) context.doubt('shared-collection', name);
  for (const [holder] of holders) holder.since.changed ??= context.step;
  return holders;
}

/** Every slot that has this slot's collection object, with its holder. */
function sharers(context: Context, item: Item, slot: Slot): [Item, Slot][] {
  if (!slot.end.many) return [[item, slot]];
  return [...context.items.values()].flatMap((holder) =>
    [...holder.slots.values()]
      .filter((other) => other.members === slot.members)
      .map((other): [Item, Slot] => [holder, other]),
  );
}

/** Propagation points `member` at a new partner, so its old partner loses it. */
function displace(context: Context, member: string, slot: Slot): void {
  for (const partner of slot.members.splice(0)) {
    const partnerSlot = context.oppositeSlot(partner, slot.end);
    if (!partnerSlot) continue;
    take(partnerSlot, member);
    record(context, slot.end, member, partner, false);
    if (partnerSlot.end.side !== 'owner') continue;
    // The join has only told the ORM the old owner's key, so it need not unlink that owner.
    needLoaded(context, member, [{ ...slot, joined: false }], partnerSlot);
    if (partnerSlot.loaded && !context.semantics.displacedOwner)
      context.mayRefuse('contradictory-sides', partner, partnerSlot);
  }
}

/** Propagation can change the owning slot only if the slots on the way to it are loaded. */
function needLoaded(context: Context, object: string, way: Slot[], owning: Slot): void {
  const isKnown = ({ loaded, joined, unsure }: Slot): boolean => (loaded || !!joined) && !unsure;
  if (context.semantics.unloaded === 'must-be-loaded' && !way.every(isKnown))
    context.doubt('unloaded-relation', object, owning);
}

function take(slot: Slot, member: string): boolean {
  const index = slot.members.indexOf(member);
  if (index >= 0) slot.members.splice(index, 1);
  slot.pinned.delete(member);
  return index >= 0;
}

function record(
  context: Context,
  end: End,
  holder: string,
  member: string,
  linked: boolean,
  by?: Slot,
): void {
  if (!linked) expungePendingOrphans(context, end, context.item(holder), context.item(member));
  context.edits.push({
    step: context.step,
    link: linkOf(end, holder, member),
    linked,
    through: by && end,
    // An object that a commit has expired no longer knows the old target of a to-one.
    witnessed:
      [holder, member].every((name) => context.item(name).held !== 'no') &&
      (context.flushes === 0 || !!by?.loaded),
    loaded: by?.loaded ?? true,
  });
}
