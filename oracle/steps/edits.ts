/** The steps that change objects in memory. */

import { omit } from '../../base/collections.js';
import type { Step, StepOf } from '../../scenario/format.js';
import { namesIn } from '../../scenario/graph.js';
import type { CollectionLayout } from '../../scenario/layout.js';
import type { Member } from '../../scenario/values.js';
import { collectionOf, fromWritten, memberOf, membersIn, sameMember } from '../../scenario/values.js';
import type { Context, Item, Slot } from '../model/context.js';
import { doubtUnsettled, link, markSharers, replaceMembers, unlink } from '../model/links.js';
import { mayLack } from '../values/lazy.js';
import { cascadeOnLink } from './lifecycle.js';
import { access } from './loading.js';

export type EditStep = Exclude<Extract<Step, { property: string }>, StepOf<'embed' | 'mutate'>>;

export function create(context: Context, step: StepOf<'new'>): void {
  const item = context.create(step.object, step.entity);
  item.state = 'new';
  item.held = 'loaded';
  item.present = Object.keys(step.values ?? {});
  if (step.reuses) {
    context.firstWithKey.set(item.name, context.keyHolder(step.reuses));
    // A copy of the old row would now be taken for the new one.
    for (const copy of context.bindings.values()) if (copy.name === step.reuses) copy.origin = undefined;
  }
  // A field that the program leaves alone will have its default.
  for (const field of item.entity.fields) item.fields[field.name] = field.default ?? null;
  for (const slot of item.slots.values()) slot.loaded = context.semantics.collections !== 'arrays';
  for (const [property, value] of Object.entries(step.values ?? {})) {
    const values = item.entity.collections.find(({ name }) => name === property);
    if (!item.entity.properties.has(property)) {
      item.fields[property] = fromWritten(value, values?.kind);
      continue;
    }
    const slot = context.slot(item, property);
    slot.loaded = true;
    for (const member of namesIn(value).map((name) => context.named(name))) {
      if (slot.end.relation.readOnly) setReadOnly(context, item, slot, member);
      else link(context, item, slot, member);
    }
  }
}

export function edit(context: Context, item: Item, step: EditStep): void {
  item.since.changed ??= context.step;
  const end = item.entity.properties.get(step.property);
  // Some ORMs take an edit of an inverse collection for a change of its holder.
  if (!end || end.side === 'owner' || end.many) context.transaction.touched.add(item.name);
  if (step.op === 'iterate') context.doubt('changed-while-iterating', item.name);
  if (step.op === 'assign' && step.unmodifiable) context.doubt('unmodifiable-collection', item.name);
  if (item.entity.properties.has(step.property)) {
    editRelation(context, item, context.slot(item, step.property), step);
    return;
  }
  const values = item.entity.collections.find(({ name }) => name === step.property);
  if (values)
    item.fields[step.property] = collectionOf(values.kind, editedValues(context, item, values, step));
  else if (step.op === 'set') item.fields[step.property] = step.value;
  item.since.computed &&= omit(item.since.computed, step.property);
  item.since.mutated &&= item.since.mutated.filter((name) => name !== step.property);
  // A reference that has left its context can no longer load the state that it is asked to change.
  if (item.state === 'detached' && (values || item.held !== 'loaded' || mayLack(item, step.property)))
    context.doubt('detached-object', item.name);
  item.present = [...(item.present ?? []), step.property];
  item.since.fields = { ...item.since.fields, [step.property]: context.step };
}

function editedValues(
  context: Context,
  item: Item,
  { name, kind, of }: CollectionLayout,
  step: EditStep,
): Member[] {
  const values = membersIn(item.fields[name]);
  const index = 'member' in step ? values.findIndex((value) => sameMember(value, memberOf(step.member))) : -1;
  if (kind === 'set' && of === 'embeddable-without-equality' && step.op === 'add' && index >= 0) {
    context.doubt('equality', item.name);
  }
  switch (step.op) {
    case 'add':
      return [...values, memberOf(step.member)];
    case 'drop':
      return index < 0 ? values : values.toSpliced(index, 1);
    case 'edit':
      if (index < 0) return values;
      return kind === 'map'
        ? [...values.toSpliced(index, 1), memberOf(step.to)]
        : values.with(index, memberOf(step.to));
    case 'replace':
    case 'assign':
      if (step.members === null) context.doubt('assigned-collection', item.name);
      return (step.members ?? []).map(memberOf);
    case 'share':
      if (step.from !== step.object || (step.fromProperty ?? name) !== name)
        context.doubt('shared-collection', item.name);
      return membersIn(context.named(step.from).fields[step.fromProperty ?? name]);
    default:
      return [];
  }
}

function editRelation(context: Context, item: Item, slot: Slot, step: EditStep): void {
  for (const list of ['doubts', 'refusable'] as const)
    context[list] = context[list].filter(({ settledBy }) => settledBy !== slot || step.op === 'add');
  if (slot.end.many) useCollection(context, item, slot);
  // The specification has merge ignore what was not fetched before its object was detached.
  if (item.state === 'detached' && item.origin && !slot.loaded && context.semantics.merge === 'copies-all')
    context.doubt('detached-object', item.name);
  if (!context.isStored(item)) slot.loaded = true;
  const members = (names: string[] | null): Item[] => (names ?? []).map((name) => context.named(name));
  switch (step.op) {
    case 'set':
      set(context, item, slot, members(namesIn(step.value))[0]);
      break;
    case 'add':
      if (!slot.loaded) context.require('add-to-unloaded');
      if (step.unchecked && mayHold(slot, context.named(step.member))) context.doubt('two-copies', item.name);
      add(context, item, slot, context.named(step.member));
      break;
    case 'drop':
      if (!slot.loaded) context.require('drop-from-unloaded');
      unlink(context, item, slot, context.named(step.member));
      break;
    case 'clear':
      markSharers(context, item, slot);
      replaceMembers(context, item, slot, []);
      break;
    case 'iterate':
      if (step.each === 'unlink') {
        for (const member of context.membersOf(slot))
          set(context, member, context.slot(member, slot.end.opposite.property ?? ''), undefined);
      }
      replaceMembers(context, item, slot, []);
      break;
    case 'replace':
      // Where a collection is a plain array, the usual way to replace its members is to assign another.
      if (context.semantics.collections === 'arrays') slot.members = [...slot.members];
      replaceMembers(context, item, slot, members(step.members));
      break;
    case 'assign':
      doubtAssignment(context, item, slot, step.members);
      slot.shared = undefined;
      slot.members = [...slot.members];
      replaceMembers(context, item, slot, members(step.members));
      if (step.members === null) slot.unsure = 'assigned-collection';
      break;
    case 'share':
      share(context, item, slot, step);
      break;
    case 'edit':
      break;
  }
}

function add(context: Context, item: Item, slot: Slot, member: Item): void {
  // Propagation may have put the member there already, but only this step cascades.
  if (slot.members.includes(member.name) && item.state !== 'detached')
    cascadeOnLink(context, item, slot, member);
  link(context, item, slot, member);
}

/** A bag that has a member already, or may load it from an early insert, takes it a second time. */
function mayHold(slot: Slot, { name, state }: Item): boolean {
  return slot.members.includes(name) || (state === 'managed' && !!slot.unsettled?.includes(name));
}

/** Where nothing is documented, a new collection counts by its members or is refused, and the fate of orphans is open. */
function doubtAssignment(context: Context, item: Item, slot: Slot, members: string[] | null): void {
  const { assignedCollection, nullCollection } = context.semantics;
  const { orphanRemoval } = slot.end;
  const isDocumented = members
    ? assignedCollection === 'compared'
    : nullCollection === 'empty' || (!!nullCollection && orphanRemoval);
  if (isDocumented || (members && !assignedCollection && !orphanRemoval)) return;
  const leaves = [...slot.base, ...slot.members].some((name) => !members?.includes(name));
  context[leaves || assignedCollection === 'reserved' ? 'doubt' : 'mayRefuse'](
    'assigned-collection',
    item.name,
  );
}

function useCollection(context: Context, item: Item, slot: Slot): void {
  if (item.held === 'reference' && !slot.loaded) context.require('collection-of-reference');
  if (item.state === 'detached' && !slot.loaded) context.doubt('detached-object', item.name);
  access(context, item, slot);
}

function set(context: Context, item: Item, slot: Slot, value: Item | undefined): void {
  if (slot.keyed) context.doubt('contradictory-sides', item.name);
  if (slot.end.relation.readOnly) {
    setReadOnly(context, item, slot, value);
    return;
  }
  if (
    item.state !== 'new' &&
    item.entity.derivedFrom.includes(slot.end.property) &&
    slot.members[0] !== value?.name
  ) {
    context.doubt('changed-key', item.name);
  }
  if (item.state === 'detached' && item.held !== 'loaded') context.doubt('detached-object', item.name);
  if (context.semantics.afterCommit !== 'expired') access(context, item, slot);
  doubtUnsettled(context, slot, value ? [value.name] : []);
  const orphans = slot.end.orphanRemoval && slot.base.some((member) => member !== value?.name);
  if (orphans && slot.unsure) context.doubt(slot.unsure, item.name);
  if (orphans && !slot.loaded && context.semantics.unloaded === 'must-be-loaded')
    context.doubt('unloaded-relation', item.name);
  // The stored target counts too: propagation may have taken it out already.
  const stored = slot.base
    .filter((name) => !slot.members.includes(name))
    .flatMap((name) => context.items.get(name) ?? []);
  for (const old of [...context.membersOf(slot), ...stored])
    if (old.name !== value?.name) unlink(context, item, slot, old);
  if (value) link(context, item, slot, value);
  slot.loaded = true;
  slot.unsure = undefined;
}

/** The slot keeps what is stored, and the object is left holding something else. */
function setReadOnly(context: Context, item: Item, slot: Slot, value: Item | undefined): void {
  if (
    !context.semantics.readOnlyRelation ||
    (value && (value.state !== 'managed' || !context.isStored(value)))
  ) {
    context.doubt('read-only-object', item.name);
  }
  const text = `${item.name}.${slot.end.property} is read-only`;
  context.note({ row: item.name, rule: 'read-only-relation', situation: 'read-only-relation', text });
  slot.loaded = true;
  slot.unsure = 'read-only-object';
}

function share(context: Context, item: Item, slot: Slot, step: StepOf<'share'>): void {
  const from = context.named(step.from);
  const source = context.slot(from, step.fromProperty ?? step.property);
  if (source === slot) return;
  useCollection(context, from, source);
  // An undefined array cannot be shared any more than it can be added to.
  if (!source.loaded) context.require('add-to-unloaded');
  const apart = item.state === 'detached' || from.state === 'detached' || source.pinned.size > 0;
  const { assignedCollection, collections } = context.semantics;
  // Sharing a plain array is the language's affair.
  const sharing = context.semantics.sharedCollection ?? (collections === 'arrays' ? 'aliased' : undefined);
  const isDocumented = sharing === 'aliased' || sharing === 'copied';
  const isBound = sharing === 'owned' || (!isDocumented && assignedCollection === 'reserved');
  if (apart || isBound || source.unsettled?.length)
    for (const { name } of [item, from]) context.doubt('shared-collection', name);
  if (source.unsure) context.doubt(source.unsure, from.name);
  const members = context.membersOf(source);
  if (!isDocumented) {
    context.mayRefuse('shared-collection', item.name);
    doubtAssignment(context, item, slot, source.members);
  }
  slot.members = [...slot.members];
  slot.shared = undefined;
  replaceMembers(context, item, slot, members);
  if (sharing === 'aliased' && !apart) slot.members = source.members;
  if (isDocumented) return;
  source.shared ??= {};
  slot.shared = source.shared;
}
