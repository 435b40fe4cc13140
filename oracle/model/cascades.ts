/** What the persist and remove cascades reach. These functions change nothing. */

import type { Property } from '../../scenario/ends.js';
import type { Doubt } from '../questions.js';
import { unsettledIn } from '../steps/loading.js';
import type { Cause, Context, Item, Slot } from './context.js';
import { hasChanges, hasLinkChanges } from './context.js';

export type Reached = Map<Item, Cause>;

/** Follows slots from the roots. `follow` gives the members of a slot that the cascade goes on to. */
function closure(
  context: Context,
  roots: Reached,
  follow: (holder: Item, slot: Slot, members: Item[]) => Item[],
): Reached {
  const reached = new Map(roots);
  for (const [holder, { step }] of reached) {
    for (const slot of holder.slots.values()) {
      const members = context.membersOf(slot);
      for (const member of follow(holder, slot, members)) {
        if (!reached.has(member)) reached.set(member, { step, via: { holder: holder.name, end: slot.end } });
      }
    }
  }
  return reached;
}

/** `passes` says whether the cascade may enter an object. */
export function persistClosure(context: Context, roots: Reached, passes: (item: Item) => boolean): Reached {
  const keyless = context.semantics.unsavedTarget === 'inserted-if-keyless';
  return closure(context, roots, (_holder, slot, all) => {
    if (!slot.loaded || (slot.unsure && context.writeModel.checksForChanges)) return [];
    const members = all.filter(({ name }) => !slot.unsettled?.includes(name));
    if (slot.end.cascade.includes('persist'))
      return members.filter((item) => item.state !== 'detached' && passes(item));
    if (!keyless) return [];
    return members.filter(
      (item) => item.state === 'new' && ['generated', 'sequence'].includes(item.entity.key) && passes(item),
    );
  });
}

/** What a merge, detach or refresh reaches. It raises a question where an unloaded relation would matter. */
export function cascadeClosure(
  context: Context,
  root: Item,
  cascade: keyof typeof CASCADE_QUESTIONS,
): Reached {
  const reach = (isFollowed: (holder: Item, slot: Slot) => boolean): Reached =>
    closure(context, new Map([[root, { step: context.step }]]), (holder, slot, members) => {
      const cascades =
        slot.end.cascade.includes(cascade) && (cascade === 'merge' || holder.state !== 'detached');
      return cascades && isFollowed(holder, slot) ? members : [];
    });
  const { refreshedRelations, lazyLoading } = context.semantics;
  const reached = reach((holder, slot) => {
    if (slot.unsure) context.doubt(slot.unsure, holder.name);
    for (const name of unsettledIn(context, holder, slot)) context.doubt(CASCADE_QUESTIONS[cascade], name);
    // A refresh that reloads relations reaches their members, whether or not they were loaded before.
    return (slot.loaded && !slot.mayBeExpired) || (cascade === 'refresh' && !!refreshedRelations);
  });
  // A merge ignores what was not fetched, but the ORM may have fetched more than it was asked for.
  const mayBeFetched = ({ loaded, end, mayBeFetched }: Slot): boolean =>
    loaded || (!!lazyLoading && (!end.many || end.fetch === 'eager' || !!mayBeFetched));
  for (const item of reach((_, slot) => cascade !== 'merge' || mayBeFetched(slot)).keys()) {
    const matters =
      cascade === 'detach' ? item.held !== 'no' : hasChanges(item) || hasLinkChanges(context, item);
    if (matters && !reached.has(item)) context.doubt(CASCADE_QUESTIONS[cascade], item.name);
    // An unloaded relation may lead to a row's present object, and not to the one that has left the context.
    for (const { end, loaded, pinned } of item.slots.values())
      for (const name of !loaded && cascade !== 'merge' && end.cascade.includes(cascade) ? pinned.keys() : [])
        if (context.items.get(name)?.held !== 'no') context.doubt('two-copies', name);
  }
  return reached;
}

const CASCADE_QUESTIONS = {
  merge: 'stale-copy',
  detach: 'detached-object',
  refresh: 'unsettled-refresh',
} as const;

export function cascadesRemove(context: Context, end: Property): boolean {
  return end.cascade.includes('remove') || (end.orphanRemoval && !!context.semantics.orphanRemovalCascades);
}

/** Whether the ORM leaves this slot's members to the onDelete action of their key. */
export function isPassive(context: Context, { end, loaded }: Slot): boolean {
  return (
    !!context.semantics.removedParent &&
    !loaded &&
    end.opposite.holdsKey &&
    end.relation.onDelete !== 'no-action'
  );
}

export function removeClosure(context: Context, roots: Reached, doubts: Doubt[]): Reached {
  const { unloaded, sharedRemoveCascade } = context.semantics;
  return closure(context, roots, (holder, slot, members) => {
    if (!cascadesRemove(context, slot.end)) return [];
    if (slot.pinned.size > 0) {
      doubts.push({ question: 'detached-object', object: holder.name });
      return [];
    }
    if (slot.unsure) doubts.push({ question: slot.unsure, object: holder.name });
    // Orphan removal cascades only from a managed object, says the specification, which not every provider heeds.
    const byOrphanRemoval = holder.state === 'new' && !slot.end.cascade.includes('remove');
    for (const { name, state } of byOrphanRemoval && context.writeModel.actsAtCall ? members : [])
      if (state === 'managed') doubts.push({ question: 'reversed-lifecycle', object: name });
    if (!slot.loaded && unloaded !== 'loaded-on-access') {
      if (unloaded === 'must-be-loaded' && mayBeKnown(context, slot)) {
        doubts.push({ question: 'unloaded-relation', object: holder.name });
      }
      return [];
    }
    for (const object of unsettledIn(context, holder, slot))
      if (!roots.has(context.item(object)) && context.item(object).state !== 'removed')
        doubts.push({ question: 'load-after-edit', object });
    if (slot.mayBeExpired && isPassive(context, { ...slot, loaded: false }))
      for (const { name } of members) doubts.push({ question: 'unsettled-refresh', object: name });
    if (isPassive(context, slot)) return [];
    if (sharedRemoveCascade === 'not-portable' && slot.end.opposite.many) {
      const shared = members.find((member) => !roots.has(member) && member.state !== 'removed');
      if (shared) doubts.push({ question: 'shared-remove-cascade', object: shared.name });
    }
    return members;
  });
}

/** An unloaded slot may still hold a reference to its target, or members that came from the other side. */
function mayBeKnown(context: Context, slot: Slot): boolean {
  return [...slot.members, ...slot.base].some((name) => !slot.end.many || context.item(name).held !== 'no');
}
