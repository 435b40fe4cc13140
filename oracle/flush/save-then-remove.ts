/** The flush of an ORM with no unit of work: one call saves the changed objects, and another removes. */

import { type Graph, type Link, linkedTo, linkOf, sameLink } from '../../scenario/graph.js';
import { cascadesRemove, persistClosure, type Reached, removeClosure } from '../model/cascades.js';
import type { Context, Item, Slot } from '../model/context.js';
import { callOrderReason, savedOrphanReason } from './call-order.js';
import { breachReason, conclude, deleteRows } from './deletion.js';
import { deleteFact, emptyPlan, type FlushPlan, insertFact, mayRefuse, nodeOf } from './plan.js';

export function planSaveThenRemove(context: Context): FlushPlan {
  const plan = emptyPlan(context);
  const changed: Reached = new Map();
  const removed: Reached = new Map();
  for (const item of context.items.values()) {
    const step = item.since.persisted?.step ?? item.since.changed;
    if (item.state === 'removed' && item.since.removed) removed.set(item, item.since.removed);
    else if (item.state === 'managed' && step !== undefined) changed.set(item, { step });
  }
  for (const [item, cause] of persistClosure(context, changed, () => true)) {
    plan.saved.add(item);
    if (!context.isStored(item)) plan.facts.push(insertFact(context, item, cause));
  }

  const wanted = savedGraph(context, plan);
  const orphans = orphansOf(context, plan, wanted);
  const saving = deleteRows(context, plan, wanted, orphans);
  plan.mayFail ??= callOrderReason(context, [...changed.keys()], wanted);
  plan.mayFail ??= savedOrphanReason(context, wanted, orphans);
  if (removed.size === 0) {
    conclude(context, plan, saving);
    return plan;
  }
  plan.phases.push(saving);
  const between = breachReason(context, plan, saving.after);
  if (between) {
    plan.mayFail ??= { ...between, rule: 'call-order', text: `until the remove call runs, ${between.text}` };
  }
  const deleted = new Set<string>();
  for (const [item, cause] of removeClosure(context, removed, plan.doubts)) {
    deleted.add(item.name);
    plan.facts.unshift(deleteFact(item, cause));
    const holder = cause.via && context.item(cause.via.holder);
    if (holder && !wanted.nodes.has(holder.name)) {
      plan.doubts.push({ question: 'reversed-lifecycle', object: item.name });
    }
  }
  conclude(context, plan, deleteRows(context, plan, saving.after, deleted));
  return plan;
}

function claimsOf(plan: FlushPlan): [Item, Slot][] {
  return [...plan.saved].flatMap((item) =>
    [...item.slots.values()]
      .filter((slot) => slot.loaded && (!slot.end.relation.readOnly || slot.keyed))
      .map((slot): [Item, Slot] => [item, slot]),
  );
}

/** Each loaded relation of a saved object replaces its stored links, on either side. */
function savedGraph(context: Context, plan: FlushPlan): Graph {
  const nodes = new Map(context.stored.nodes);
  const marked = [...context.items.values()].filter(({ since }) => since.marked);
  for (const item of [...plan.saved, ...marked]) nodes.set(item.name, nodeOf(context, item));
  const made: Link[] = [];
  let kept = context.stored.links;
  for (const [item, slot] of claimsOf(plan)) {
    const { end } = slot;
    if (slot.pinned.size > 0) plan.doubts.push({ question: 'detached-object', object: item.name });
    if (slot.unsure) plan.doubts.push({ question: slot.unsure, object: item.name });
    if (opponentsOf(plan, item, slot).length > 0)
      plan.doubts.push({ question: 'contradictory-sides', object: item.name });
    kept = kept.filter((link) => link.relation !== end.relation || link[end.side] !== item.name);
    for (const member of slot.members) {
      const link = linkOf(end, item.name, member);
      if (!nodes.has(member)) leaveOut(context, plan, item, slot, member);
      else if (!made.some((other) => sameLink(other, link))) made.push(link);
    }
  }
  // A key column holds one value, so a new link overwrites the stored one.
  const rivals = (a: Link, b: Link): boolean =>
    a.relation === b.relation &&
    a.owner === b.owner &&
    (a.inverse === b.inverse || !a.relation.kind.endsWith('many'));
  for (const link of made) {
    if (made.some((other) => other !== link && rivals(other, link))) {
      plan.doubts.push({ question: 'contradictory-sides', object: link.owner });
    }
  }
  return { nodes, links: [...kept.filter((link) => !made.some((other) => rivals(other, link))), ...made] };
}

/** A member that gets no row gets no link. The old target of a to-one may then be kept or dropped. */
function leaveOut(context: Context, plan: FlushPlan, holder: Item, { end }: Slot, object: string): void {
  const member = context.items.get(object);
  const replaces = !end.many && linkedTo(context.stored.links, holder.name, end).length > 0;
  // A derived key may be that of another row, which the link then reaches.
  const isUnsaved =
    (member?.state === 'new' || member?.state === 'removed') && member.entity.key !== 'derived';
  const doubt = { question: 'unsaved-target', object } as const;
  if (context.semantics.unsavedTarget === 'not-inserted' && isUnsaved && !replaces) mayRefuse(plan, doubt);
  else plan.doubts.push(doubt);
}

/** The saved objects whose side of a link disagrees with this slot. The ORM is not told of the others. */
function opponentsOf(plan: FlushPlan, item: Item, slot: Slot): Item[] {
  return [...plan.saved].filter((other) => {
    const opposite = other.slots.get(slot.end.opposite);
    return opposite?.loaded && slot.members.includes(other.name) !== opposite.members.includes(item.name);
  });
}

/** An orphan is a stored member that a saved collection lacks, and that has no other holder. */
function orphansOf(context: Context, plan: FlushPlan, wanted: Graph): Set<string> {
  const orphans = new Set<string>();
  for (const [holder, { end }] of claimsOf(plan)) {
    const byKey = end.many && end.relation.required && context.semantics.requiredOrphan === 'deleted';
    if (!end.orphanRemoval && !byKey) continue;
    for (const row of linkedTo(context.stored.links, holder.name, end)) {
      if (linkedTo(wanted.links, row, end.opposite).length > 0) continue;
      orphans.add(row);
      const left = `${row} leaves ${holder.name}.${end.property}`;
      plan.facts.unshift({
        row,
        rule: end.orphanRemoval ? 'orphan-removal' : 'required-orphan',
        situation: 'orphaned',
        step:
          context.edits.findLast((edit) => sameLink(edit.link, linkOf(end, holder.name, row)))?.step ?? null,
        text: end.orphanRemoval ? `${left}, which removes orphans` : `${left}, and its key is required`,
      });
      doubtOrphan(context, plan, context.item(row), end.relation.required);
    }
  }
  return orphans;
}

function doubtOrphan(context: Context, plan: FlushPlan, orphan: Item, required: boolean): void {
  const object = orphan.name;
  // The same call is asked to write the row with no key, and to delete it.
  if (required && plan.saved.has(orphan)) mayRefuse(plan, { question: 'contradictory-sides', object });
  if (claimsOf(plan).some(([item, slot]) => item !== orphan && slot.members.includes(object))) {
    plan.doubts.push({ question: 'removed-target', object });
  }
  for (const slot of orphan.slots.values()) {
    const [member] = slot.members;
    if (member === undefined || !slot.loaded) continue;
    if (cascadesRemove(context, slot.end) && !context.semantics.orphansCascade) {
      plan.doubts.push({ question: 'orphan-cascade', object: member });
    }
  }
}
