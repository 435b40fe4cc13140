/** What moves an object between the states new, managed and removed before a flush. */
import type { End } from '../../scenario/ends.js';
import { cascadesRemove, isPassive, persistClosure, type Reached, removeClosure } from '../model/cascades.js';
import type { Cause, Context, Item, Slot } from '../model/context.js';
import { access } from './loading.js';

/** Where the program keeps its calls for the flush, the ORM never hears of one that was taken back. */
function isReversible({ semantics, writeModel }: Context): boolean {
  return !!semantics.lifecycle || !writeModel.actsAtCall;
}

export function persist(context: Context, item: Item, via?: Cause['via']): void {
  const { persistCascade } = context.semantics;
  const root = new Map([[item, { step: context.step, via }]]);
  // An ORM that cascades as links are made has no need to look behind an object that it manages already.
  const passes = ({ state }: Item): boolean => persistCascade !== 'at-call-and-link' || state !== 'managed';
  const reached = persistCascade === 'at-flush' ? root : persistClosure(context, root, passes);
  for (const [target, cause] of reached) {
    if (target.state === 'removed' && !isReversible(context))
      context[cause.via ? 'doubt' : 'mayRefuse']('reversed-lifecycle', target.name);
    const slots = [...target.slots.values()];
    // A derived key cannot be known until its relations are set.
    const lacksKey = slots.some(
      ({ end, members }) => target.entity.derivedFrom.includes(end.property) && members.length === 0,
    );
    if (lacksKey && context.writeModel.actsAtCall && !via) context.doubt('changed-key', target.name);
    if (slots.some(({ end, pinned }) => end.cascade.includes('persist') && pinned.size > 0))
      context.doubt('detached-object', target.name);
    if (target !== item && (persistCascade === 'untimed' || target.state === 'managed')) continue;
    target.state = 'managed';
    target.since.persisted = cause;
  }
}

export function remove(context: Context, item: Item): void {
  const { removeCascade } = context.semantics;
  if (item.state === 'removed') return;
  const root: Reached = new Map([[item, { step: context.step }]]);
  const reached = removeCascade === 'at-flush' ? root : removeClosure(context, root, context.doubts);
  for (const [target, cause] of reached) {
    for (const slot of target.slots.values())
      if (cascadesRemove(context, slot.end) && !isPassive(context, slot)) access(context, target, slot);
    // Removing an object with no row may just cancel its insert, and cascade to nothing.
    const cancels = !!cause.via && !context.isStored(context.item(cause.via.holder));
    if (!isReversible(context) && cancels) context.doubt('reversed-lifecycle', target.name);
    else if (
      (!isReversible(context) && target.state === 'new') ||
      (context.semantics.removable && !context.isStored(target))
    )
      context.mayRefuse('reversed-lifecycle', target.name);
    if (target.state === 'removed' || (target.state === 'new' && context.writeModel.actsAtCall)) continue;
    target.state = 'removed';
    target.since.removed = cause;
  }
}

/** Some ORMs cascade when a managed object is given a member, and only from the side that was edited. */
export function cascadeOnLink(context: Context, holder: Item, { end }: Slot, member: Item): void {
  if (context.semantics.persistCascade !== 'at-call-and-link' || !end.cascade.includes('persist')) return;
  if (holder.state !== 'new' && member.state === 'new')
    persist(context, member, { holder: holder.name, end });
}

export function expungePendingOrphans(context: Context, end: End, holder: Item, member: Item): void {
  if (context.semantics.pendingOrphan !== 'expunged') return;
  const leaves = (side: End, parent: Item, orphan: Item): void => {
    if (!side.orphanRemoval || orphan.state !== 'managed' || context.isStored(orphan)) return;
    // A parent that was never persisted has no context to expunge it from, but the flush may still do so.
    if (parent.state === 'new') context.doubt('passing-orphan', orphan.name);
    else orphan.state = 'new';
  };
  leaves(end, holder, member);
  leaves(end.opposite, member, holder);
}
