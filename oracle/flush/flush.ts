/** Plans a flush, and moves the model past it. */

import { type Graph, linkedTo } from '../../scenario/graph.js';
import { isSupplied } from '../../scenario/supplied.js';
import { ANY, sameValue } from '../../scenario/values.js';
import { type Context, hasChanges, type Item, sameMembers } from '../model/context.js';
import type { Semantics } from '../profile/semantics.js';
import { writeModelOf } from '../profile/write-model.js';
import { mayBeInContext } from '../steps/loading.js';
import { resolveConflicts } from '../values/second-writer.js';
import { supply } from '../values/supplied.js';
import { editFacts } from './link-facts.js';
import { doubtMapping } from './mapping-doubts.js';
import type { FlushPlan } from './plan.js';
import { savedByName } from './plan.js';
import { planSaveThenRemove } from './save-then-remove.js';
import { planUnitOfWork } from './unit-of-work.js';

const PLANNERS: Record<Semantics['flush'], (context: Context) => FlushPlan> = {
  'unit-of-work': planUnitOfWork,
  'save-then-remove': planSaveThenRemove,
};

/** Changes nothing, so generators can ask at any step what a flush would do. */
export function planFlush(context: Context): FlushPlan {
  const plan = PLANNERS[writeModelOf(context.profile)](context);
  resolveConflicts(context, plan);
  supply(context, plan);
  doubtMapping(context, plan);
  doubtEarlyFlushes(context, plan);
  doubtObjectsBehind(context, plan);
  const stale = [...plan.saved].find(({ isStale }) => isStale);
  if (stale) refuseStale(context, plan, stale);
  if (context.refusal) return { ...plan, mustFail: context.refusal, otherwise: undefined };
  return plan;
}

/** An insert or a delete that a query may have sent cannot always be taken back. */
function doubtEarlyFlushes({ earlyFlushes, stored, items }: Context, plan: FlushPlan): void {
  for (const [name, item] of items) {
    const exists = ({ nodes }: Graph): boolean => nodes.has(name);
    const isTakenBack =
      exists(stored) === exists(plan.after) && earlyFlushes.some((early) => exists(early) !== exists(stored));
    if (isTakenBack && item.state !== 'removed')
      plan.doubts.push({ question: 'optional-flush', object: name });
  }
}

/** What is built on an object that no longer matches its row may write its old state back. */
function doubtObjectsBehind({ items, edits, stored, writeModel }: Context, plan: FlushPlan): void {
  const relinks = edits.length > 0 || [...stored.nodes.keys()].some((name) => !plan.after.nodes.has(name));
  for (const item of [...items.values()].filter(({ isBehind }) => isBehind))
    if (relinks || hasChanges(item) || (!writeModel.checksForChanges && plan.saved.has(item)))
      plan.doubts.push({ question: 'stale-object', object: item.name });
}

/** An edit of a stale object must not be dropped in silence. Without one, its version need not be checked. */
function refuseStale(context: Context, plan: FlushPlan, item: Item): void {
  const { name, since, fields, origin } = item;
  const [step] = Object.entries(since.fields ?? {}).flatMap(([field, at]) =>
    sameValue(fields[field], origin?.fields[field]) ? [] : at,
  );
  if (step === undefined || context.edits.length > 0) {
    plan.doubts.push({ question: 'stale-copy', object: name });
    return;
  }
  const text = `${name} is edited, but its row has changed since it was read, and has a version`;
  plan.mustFail = { rule: 'version', situation: 'stale-edit', step, text };
  plan.otherwise = undefined;
}

/** Writes the plan into the open transaction. */
export function applyFlush(context: Context, plan: FlushPlan): void {
  const after = plan.otherwise ?? plan.after;
  const { transaction } = context;
  transaction.facts.push(...plan.facts, ...editFacts(context, plan));
  for (const name of savedByName(context, plan)) transaction.touched.add(name);
  transaction.phases.push(...plan.phases);
  transaction.mayFail ??= plan.mustFail ?? plan.mayFail;
  const vanished = new Set(plan.phases.flatMap((phase) => [...phase.vanishing]));
  const deleted = new Set(plan.facts.flatMap((fact) => ('row' in fact ? [fact.row] : [])));
  const relinked = new Set(context.edits.flatMap(({ link }) => [link.owner, link.inverse]));
  for (const item of context.items.values()) {
    if (after.nodes.has(item.name)) item.state = 'managed';
    else if (item.state !== 'new' || deleted.has(item.name)) item.state = 'deleted';
    if (vanished.has(item.name) && mayBeInContext(context, item)) item.vanished = true;
    if (vanished.has(item.name) && item.held !== 'no') context.outdated = item.name;
    const losesLink = [...item.slots.values()].some(({ members }) =>
      members.some((name) => !after.nodes.has(name)),
    );
    if (
      item.since.changed !== undefined ||
      item.since.marked ||
      item.since.locked ||
      relinked.has(item.name) ||
      losesLink
    ) {
      context.revisions.set(item.name, (context.revisions.get(item.name) ?? 0) + 1);
    }
    readBack(item, after);
    item.since = {};
  }
  for (const item of context.items.values()) if (item.state !== 'deleted') settle(context, item, after);
  context.stored = after;
  context.forgetChanges();
  context.flushes += 1;
}

/** After a flush the object shows the values that others have supplied. */
function readBack(item: Item, { nodes }: Graph): void {
  const { since, entity } = item;
  if (item.overtaken && since.changed !== undefined)
    Object.assign(item, { overtaken: undefined, isBehind: true });
  const stored = nodes.get(item.name)?.fields;
  for (const field of stored ? entity.fields : []) {
    const [name, value] = [field.name, stored?.[field.name] ?? null];
    const isDefault = field.default !== undefined && value === field.default && item.fields[name] === null;
    if (isSupplied(field) || isDefault || value === ANY || name in (since.computed ?? {}))
      item.fields[name] = value;
  }
}

function settle(context: Context, item: Item, after: Graph): void {
  for (const slot of item.slots.values()) {
    const stored = linkedTo(after.links, item.name, slot.end);
    const alive = slot.members.filter((name) => (context.items.get(name)?.state ?? 'deleted') !== 'deleted');
    const lostMember = alive.length < slot.members.length;
    if (lostMember && slot.end.holdsKey && item.held !== 'no') context.outdated = item.name;
    slot.joined = false;
    if (!slot.loaded) {
      // A to-one with no key of its own is often loaded at once, and then goes stale.
      const eager =
        context.semantics.lazyLoading === 'hint' &&
        (!slot.end.many || slot.end.fetch === 'eager' || slot.mayBeFetched);
      if (eager && (slot.end.side === 'inverse' || slot.end.many) && !sameMembers(slot.base, stored)) {
        slot.unsure = lostMember ? 'stale-object' : 'load-after-edit';
        slot.formerly = [...(slot.formerly ?? []), ...slot.base];
      }
      slot.members = stored;
      slot.unsettled = undefined;
    } else if (lostMember) {
      slot.members = alive;
      slot.unsure = 'stale-object';
    } else if (
      !context.writeModel.checksForChanges &&
      item.state === 'managed' &&
      !sameMembers(alive, stored)
    ) {
      slot.unsure = 'stale-object';
    }
    slot.base = item.state === 'managed' ? [...slot.members] : [];
  }
}
