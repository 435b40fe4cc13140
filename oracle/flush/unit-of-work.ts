/** The flush of an ORM that tracks its objects. */

import { type Graph, linkOf, sameLink } from '../../scenario/graph.js';
import { persistClosure, type Reached, removeClosure } from '../model/cascades.js';
import { type Context, type Item, type Slot, sameMembers } from '../model/context.js';
import { mayBeInContext } from '../steps/loading.js';
import { conclude, deleteRows } from './deletion.js';
import { findOrphans } from './orphans.js';
import { deleteFact, emptyPlan, type FlushPlan, insertFact, mayRefuse, nodeOf, staleReason } from './plan.js';

export function planUnitOfWork(context: Context): FlushPlan {
  const plan = emptyPlan(context);
  const orphans = removeClosure(context, findOrphans(context, plan), plan.doubts);
  const live = reachLive(context, plan, orphans);
  const deleted = new Set<Item>(orphans.keys());
  for (const [item, cause] of orphans) {
    // It is managed until the flush removes it, so the flush may first cascade persist from it.
    if (
      [...item.slots.values()].some(({ end, pinned }) => end.cascade.includes('persist') && pinned.size > 0)
    )
      mayRefuse(plan, { question: 'detached-object', object: item.name });
    if (!cause.via) continue;
    plan.facts.push(deleteFact(item, cause, 'cascaded-from-orphan'));
    const { holder, end } = cause.via;
    // An orphan with no row may just be dropped, and cascade to nothing.
    if (!context.isStored(context.item(holder)))
      plan.doubts.push({ question: 'passing-orphan', object: item.name });
    const link = linkOf(end, holder, item.name);
    const late = context.edits.some(
      (edit) => edit.linked && edit.step > cause.step && sameLink(edit.link, link),
    );
    if (late && context.semantics.removeCascade === 'untimed')
      plan.doubts.push({ question: 'edit-after-remove', object: item.name });
    // The orphan's former holder is still managed until the cascade reaches it, and may persist the orphan again.
    const letGo = context.edits.some(
      ({ link: broken, linked, through }) =>
        !linked && through?.orphanRemoval && broken[through.side] === item.name,
    );
    if (letGo && item.entity.ends.some(({ cascade }) => cascade.includes('persist')))
      plan.doubts.push({ question: 'relinked-orphan', object: item.name });
    if (!context.semantics.orphansCascade)
      plan.doubts.push({ question: 'orphan-cascade', object: item.name });
  }
  for (const item of context.items.values()) {
    const { removed, persisted } = item.since;
    const cause = persisted ?? live.get(item);
    if (item.state === 'removed' && removed && !live.has(item)) {
      deleted.add(item);
      plan.facts.push(deleteFact(item, removed));
    } else if (removed && live.has(item)) {
      const { via } = persisted ?? live.get(item) ?? {};
      const again = via
        ? `${via.holder}.${via.end.property} holds it, and cascades persist`
        : 'persisted again';
      const text = `${item.name} is removed, but ${again}`;
      plan.facts.push({
        row: item.name,
        rule: 'removed-target',
        situation: 'revived',
        step: removed.step,
        text,
      });
    } else if (cause && live.has(item) && !context.isStored(item)) {
      plan.facts.push(insertFact(context, item, cause));
    }
  }
  if (context.semantics.removeCascade === 'untimed') doubtLateEdits(context, plan);
  doubtPassingObjects(context, plan, live);
  doubtUnsavedOwners(context, plan, live);
  // The removal of a new object may be remembered, and keep a later cascade from it.
  for (const doubt of context.refusable.filter(({ question }) => question === 'reversed-lifecycle')) {
    const item = context.item(doubt.object);
    if (live.has(item) && (item.state === 'new' || item.since.persisted?.via)) plan.doubts.push(doubt);
  }
  for (const holder of live.keys()) {
    plan.saved.add(holder);
    for (const slot of holder.slots.values()) checkMembers(context, plan, holder, slot, live, orphans);
  }
  for (const item of context.semantics.requiredRelation ? deleted : []) {
    const lacking = [...item.slots.values()].find(
      ({ end, members }) => end.holdsKey && end.relation.required && members.length === 0,
    );
    if (!lacking) continue;
    const text = `${item.name}.${lacking.end.property} is required, and is null`;
    plan.mayFail ??= { rule: 'constraints', situation: 'breaks-required', step: null, text };
  }
  const names = new Set([...deleted].map((item) => item.name));
  conclude(context, plan, deleteRows(context, plan, graphOf(context, [...live.keys(), ...deleted]), names));
  return plan;
}

/** The objects that have a row after the flush: the managed ones, and what their persist cascades reach. */
function reachLive(context: Context, plan: FlushPlan, orphans: Reached): Reached {
  const revives = context.semantics.removedTarget === 'revived-or-rejected';
  const reach = (excluded: Reached): Reached => {
    const roots: Reached = new Map();
    for (const item of context.items.values()) {
      if (item.state === 'managed' && !excluded.has(item)) roots.set(item, { step: context.step });
    }
    if (context.semantics.persistCascade === 'at-call-and-link') return roots;
    return persistClosure(
      context,
      roots,
      (item) => !excluded.has(item) && (revives || item.state !== 'removed'),
    );
  };
  const live = reach(orphans);
  if (orphans.size === 0) return live;
  // Nothing says whether the persist cascade or orphan removal runs first.
  for (const item of reach(new Map()).keys()) {
    if (!live.has(item) && !orphans.has(item))
      plan.doubts.push({ question: 'passing-object', object: item.name });
  }
  return live;
}

function doubtLateEdits(context: Context, plan: FlushPlan): void {
  const roots: Reached = new Map();
  for (const item of context.items.values()) {
    const cause = item.since.removed;
    if (item.state === 'removed' && cause && !cause.via) roots.set(item, cause);
  }
  const now = removeClosure(context, roots, plan.doubts);
  for (const item of context.items.values()) {
    if (item.state !== 'new' && now.has(item) !== (item.state === 'removed')) {
      plan.doubts.push({ question: 'edit-after-remove', object: item.name });
    }
  }
}

/** Where the docs do not say when persist cascades, it may have happened as soon as the link was made. */
function doubtPassingObjects(context: Context, plan: FlushPlan, live: Reached): void {
  if (context.semantics.persistCascade !== 'untimed') return;
  for (const { link } of context.edits) {
    for (const side of ['owner', 'inverse'] as const) {
      const holder = context.item(link[side]);
      const member = context.item(link[side === 'owner' ? 'inverse' : 'owner']);
      const property = link.relation[side].property;
      if (property === null || member.state !== 'new' || live.has(member)) continue;
      const stillHeld = live.has(holder) && context.slot(holder, property).members.includes(member.name);
      if (!stillHeld && (holder.state !== 'new' || live.has(holder))) {
        plan.doubts.push({ question: 'passing-object', object: member.name });
      }
    }
  }
}

/** An ORM that follows edits takes a member for moved, also where its new owner is never saved. */
function doubtUnsavedOwners(context: Context, plan: FlushPlan, live: Reached): void {
  if (context.semantics.sides !== 'propagated') return;
  for (const { link, linked } of context.edits) {
    for (const side of linked ? (['owner', 'inverse'] as const) : []) {
      const { relation } = link;
      const other = side === 'owner' ? 'inverse' : 'owner';
      const owns = relation[side].orphanRemoval || (side === 'owner' && relation.kind === 'one-to-many');
      const holder = context.item(link[side]);
      const hasLeft = context.edits.some(
        (edit) => !edit.linked && edit.link.relation === relation && edit.link[other] === link[other],
      );
      if (owns && hasLeft && holder.state === 'new' && !live.has(holder))
        plan.doubts.push({ question: 'unsaved-target', object: link[other] });
    }
  }
}

/** A live object may hold one that is new or removed, and so will have no row. */
function checkMembers(
  context: Context,
  plan: FlushPlan,
  holder: Item,
  slot: Slot,
  live: Reached,
  orphans: Reached,
): void {
  const { unsavedTarget, removedTarget } = context.semantics;
  const unchecked = slot.end.side === 'inverse' && context.semantics.inverseSide === 'unchecked';
  if (slot.unsure === 'stale-object') {
    // An object whose row is gone may count as new again, and be inserted or refused like any other.
    if (slot.end.cascade.includes('persist'))
      plan.doubts.push({ question: 'stale-object', object: holder.name });
    plan.mayFail ??= staleReason(holder.name);
  }
  const former = slot.unsure ? (slot.formerly ?? []).flatMap((name) => context.items.get(name) ?? []) : [];
  for (const member of [...context.membersOf(slot), ...former.filter(({ state }) => state === 'removed')]) {
    if (live.has(member)) continue;
    const object = member.name;
    const certain = slot.loaded && !slot.unsure && !slot.unsettled?.includes(object);
    if (member.state === 'detached') {
      checkDetached(
        context,
        plan,
        holder,
        slot,
        live.has(context.items.get(object) ?? member) && !!member.origin,
      );
      continue;
    }
    const held = `${holder.name}.${slot.end.property} holds ${object}`;
    if (member.state === 'new') {
      if (unsavedTarget === 'rejected' && certain && !orphans.has(member)) {
        const text = `${held}, which is new, and does not cascade persist`;
        plan[unchecked ? 'mayFail' : 'mustFail'] ??= {
          rule: 'unsaved-target',
          situation: 'unsaved',
          step: null,
          text,
        };
      } else {
        plan.doubts.push({ question: 'unsaved-target', object });
      }
    } else if (removedTarget === 'deleted') {
      // The removal wins, and the keys that point at the row decide the rest.
    } else if (
      slot.loaded ||
      slot.mayBeFetched ||
      (mayBeInContext(context, holder) && mayHoldUnloaded(context, slot, member))
    ) {
      const text = `${held}, which is removed`;
      const reason = {
        rule: 'removed-target',
        situation: 'removed-but-held',
        step: null,
        text,
        onInverse: slot.end.side === 'inverse',
      } as const;
      // Mapping a key's action asks the ORM to leave the holder's fate to the database.
      const delegated = slot.end.holdsKey && slot.end.relation.onDelete !== 'no-action';
      if (slot.end.cascade.includes('persist')) plan.doubts.push({ question: 'removed-target', object });
      else if (removedTarget && certain && !unchecked && !delegated && !orphans.has(member))
        plan.mustFail =
          !plan.mustFail || (plan.mustFail.onInverse && !reason.onInverse) ? reason : plan.mustFail;
      else if (removedTarget) plan.mayFail ??= reason;
    }
  }
}

/** The link to a detached object is written, unless a cascade would take it for a new one. */
function checkDetached(context: Context, plan: FlushPlan, holder: Item, slot: Slot, hasRow: boolean): void {
  if (!hasRow || !context.semantics.detachedTarget || slot.end.cascade.includes('persist')) {
    plan.doubts.push({ question: 'detached-object', object: holder.name });
  } else if (slot.end.side === 'owner' && !sameMembers(slot.members, slot.base)) {
    const text = `${holder.name}.${slot.end.property} links a detached object`;
    plan.facts.push({
      row: holder.name,
      rule: 'detached-target',
      situation: 'detached-target',
      step: null,
      text,
      weighty: true,
    });
  }
}

/** An unloaded to-one may hold a reference, and an unloaded collection what propagation has put into it. */
function mayHoldUnloaded(context: Context, slot: Slot, member: Item): boolean {
  if (!slot.end.many || slot.end.fetch === 'eager') return true;
  return (
    context.semantics.sides === 'propagated' &&
    !!member.slots.get(slot.end.opposite)?.loaded &&
    slot.end.opposite.many
  );
}

/** The owning ends decide the links. Where edits propagate, the other ends agree with them already. */
function graphOf(context: Context, items: Item[]): Graph {
  const graph: Graph = { nodes: new Map(), links: [] };
  for (const item of items) graph.nodes.set(item.name, nodeOf(context, item));
  for (const item of items) {
    for (const { end, members } of item.slots.values()) {
      if (end.side !== 'owner') continue;
      for (const member of members)
        if (graph.nodes.has(member)) graph.links.push(linkOf(end, item.name, member));
    }
  }
  return graph;
}
