/** Which members a unit of work must remove as orphans. */
import { linkOf, sameLink } from '../../scenario/graph.js';
import type { Reached } from '../model/cascades.js';
import type { Context, Edit, Item, Slot } from '../model/context.js';
import type { QuestionId } from '../questions.js';
import type { FlushPlan } from './plan.js';

export function findOrphans(context: Context, plan: FlushPlan): Reached {
  const orphans: Reached = new Map();
  for (const holder of context.items.values()) {
    for (const slot of holder.slots.values()) {
      if (!slot.end.orphanRemoval) continue;
      for (const [member, departures] of departuresFrom(context, holder, slot)) {
        const fate = fateOf(context, holder, slot, member, departures);
        if (fate === 'stays') continue;
        if (fate !== 'orphan') plan.doubts.push({ question: fate, object: member.name });
        if (fate === 'relinked-orphan') continue;
        const step = departures.at(-1)?.step ?? context.step;
        orphans.set(member, { step });
        plan.facts.push({
          row: member.name,
          rule: 'orphan-removal',
          situation: slot.end.many ? 'orphaned' : 'one-to-one-orphaned',
          step,
          text: `${member.name} leaves ${holder.name}.${slot.end.property}, which removes orphans`,
        });
      }
    }
  }
  return orphans;
}

/** The edits by which each member left the slot since the last flush. */
function departuresFrom(context: Context, holder: Item, { end }: Slot): Map<Item, Edit[]> {
  const departures = new Map<Item, Edit[]>();
  for (const edit of context.edits) {
    const name = edit.link[end.opposite.side];
    if (edit.linked || !sameLink(edit.link, linkOf(end, holder.name, name))) continue;
    if (context.semantics.sides !== 'propagated' && edit.through !== end) continue;
    const member = context.item(name);
    departures.set(member, [...(departures.get(member) ?? []), edit]);
  }
  return departures;
}

function fateOf(
  context: Context,
  holder: Item,
  slot: Slot,
  member: Item,
  departures: Edit[],
): 'orphan' | 'stays' | QuestionId {
  const { relinkedOrphan, replacedTarget } = context.semantics;
  const isBack = slot.members.includes(member.name);
  // Orphans are removed at the flush, so one that is put straight back is none.
  if (isBack && !hasStrayed(context, holder, slot, member)) return 'stays';
  if (isBack || hasOtherHolder(context, holder, slot, member)) {
    return relinkedOrphan === 'not-portable' && member.state !== 'new' ? 'relinked-orphan' : 'stays';
  }
  if (member.state === 'removed') return 'stays';
  if (!slot.base.includes(member.name)) return 'passing-orphan';
  const explicit = departures.find((edit) => edit.through === slot.end);
  if (!explicit) return 'orphan-by-other-side';
  if ((member.since.persisted?.step ?? -1) > explicit.step) return 'relinked-orphan';
  if (!slot.end.many && slot.members.length > 0 && !replacedTarget) return 'replaced-target';
  return 'orphan';
}

function hasOtherHolder(context: Context, holder: Item, { end }: Slot, member: Item): boolean {
  if (member.slots.get(end.opposite)?.members.some((name) => name !== holder.name)) return true;
  return [...context.items.values()].some((other) => other.slots.get(end)?.members.includes(member.name));
}

function hasStrayed({ edits }: Context, holder: Item, { end }: Slot, member: Item): boolean {
  return edits.some(
    ({ link, linked }) =>
      linked &&
      link.relation === end.relation &&
      link[end.opposite.side] === member.name &&
      link[end.side] !== holder.name,
  );
}
