/** `merge`: the state of new and detached objects is copied onto managed ones. */

import { linkedTo } from '../../scenario/graph.js';
import { ANY, sameValue } from '../../scenario/values.js';
import { cascadeClosure } from '../model/cascades.js';
import { type Context, hasChanges, type Item, type Slot, sameMembers } from '../model/context.js';
import { replaceMembers } from '../model/links.js';
import { mayLack } from '../values/lazy.js';
import { retire } from './detachment.js';
import { access } from './loading.js';

/** `name` is the name that the step used, which comes to stand for the managed object. */
export function merge(context: Context, root: Item, name: string): void {
  if (root.state === 'removed' && context.semantics.lifecycle) {
    const text = `${root.name} is removed, and cannot be merged`;
    context.refusal ??= { rule: 'merge', situation: 'merge-refused', step: context.step, text };
    return;
  }
  const reached = cascadeClosure(context, root, 'merge');
  const sources = [...reached.keys()];
  if (!context.semantics.merge) context.doubt('undocumented-merge', root.name);
  // A merge that looks rows up relies on a flush to find a pending object, and the worker has turned that flush off.
  const pending = sources.find((source) => source.state === 'managed' && !context.isStored(source));
  if (pending && context.semantics.merge === 'copies-cascaded')
    context.doubt('undocumented-merge', pending.name);
  for (const { name: row, since, overtaken } of [
    ...sources,
    ...sources.flatMap((source) => context.items.get(source.name) ?? []),
  ])
    if (since.computed || overtaken) context.doubt('stale-copy', row);
  const twin = sources.find((source) =>
    sources.some((other) => other !== source && other.name === source.name),
  );
  if (twin) context.doubt('two-copies', twin.name);
  if (sources.some((source) => !canMerge(context, source))) return;

  const fresh = sources.filter(({ state }) => state === 'new');
  retire(context, fresh);
  for (const source of fresh)
    context.create(source.name, source.entity.name).since.persisted = { step: context.step };
  // All that the merge will overwrite is loaded before any of it changes.
  for (const source of sources) {
    const target = context.item(source.name);
    for (const [end, own] of target.slots) {
      fetchAlong(context, own);
      if (source.slots.get(end)?.loaded) access(context, target, own);
    }
  }
  for (const [source, { via }] of reached) {
    const target = context.item(source.name);
    if (source === target) {
      for (const slot of target.slots.values()) if (slot.end.cascade.includes('merge')) slot.pinned.clear();
      continue;
    }
    const text = via
      ? `${via.holder}.${via.end.property} cascades merge to ${source.name}`
      : `${source.name} is merged`;
    context.note({ row: source.name, rule: 'merge', situation: via ? 'cascaded-merge' : 'merged', text });
    source.isMerged = true;
    target.held = 'loaded';
    copyState(context, source, target, fresh);
  }
  if (name === root.name) context.bindings.delete(name);
  else context.bindings.set(name, context.item(root.name));
}

/** To read the managed object, an ORM may join all that merge cascades to, and all that this cascades to. */
function fetchAlong(context: Context, slot: Slot): void {
  if (!slot.end.cascade.includes('merge') || slot.mayBeFetched) return;
  slot.mayBeFetched = true;
  for (const member of context.membersOf(slot))
    for (const next of member.slots.values()) fetchAlong(context, next);
}

/** Whether the source has a managed counterpart, or will get one. It raises the questions that it leaves open. */
function canMerge(context: Context, source: Item): boolean {
  const { name, origin, state } = source;
  if (state === 'new' || state === 'managed') return true;
  const target = context.items.get(name);
  const row = context.stored.nodes.get(name);
  if (state !== 'detached' || !row || target?.state !== 'managed') {
    context.doubt('stale-copy', name);
    return false;
  }
  const overwrites = context.semantics.merge === 'copies-all';
  if (overwrites && hasOldVersion(context, source)) {
    const text = `${name} has been changed since this copy was read, and has a version`;
    context.refusal ??= { rule: 'version', situation: 'stale-merge', step: context.step, text };
  } else if (!origin || source.held !== 'loaded' || hasChanges(target)) {
    context.doubt('stale-copy', name);
  } else if (origin.revision !== (context.revisions.get(name) ?? 0)) {
    const relinked = [...source.slots.values()].some(
      ({ end, base }) => !sameMembers(base, linkedTo(context.stored.links, name, end)),
    );
    if (relinked || !overwrites || source.entity.version || source.entity.collections.length > 0)
      context.doubt('stale-copy', name);
  }
  return true;
}

function hasOldVersion({ stored }: Context, { name, entity, held, origin }: Item): boolean {
  const fields = Object.entries(stored.nodes.get(name)?.fields ?? {});
  return (
    entity.version &&
    held === 'loaded' &&
    !!origin &&
    fields.some(
      ([field, value]) =>
        !sameValue(origin.fields[field], value) && ![origin.fields[field], value].includes(ANY),
    )
  );
}

function copyState(context: Context, source: Item, target: Item, fresh: Item[]): void {
  for (const [field, value] of Object.entries(source.fields)) {
    // What the copy holds there is not known, and so neither is whether it differs.
    if (value === ANY || target.fields[field] === ANY) context.transaction.touched.add(target.name);
    if (sameValue(target.fields[field], value)) continue;
    // It is copied only if the ORM happened to fetch it.
    if (source.state === 'detached' && mayLack(source, field)) context.doubt('stale-copy', source.name);
    target.fields[field] = value;
    target.since.fields = { ...target.since.fields, [field]: context.step };
    target.since.changed ??= context.step;
  }
  for (const [end, slot] of source.slots) {
    const own = target.slots.get(end);
    if (!own || !slot.loaded) continue;
    if (slot.unsure) context.doubt(slot.unsure, source.name);
    const cascades = end.cascade.includes('merge');
    const unknown = context.membersOf(slot).find((member) => {
      const isMerged = cascades && fresh.includes(member);
      // A new object that an earlier merge has copied never got a row, nor perhaps a key.
      const isUnsaved = fresh.includes(member) || (member.state === 'detached' && !member.origin);
      return !isMerged && (context.items.get(member.name)?.state !== 'managed' || isUnsaved);
    });
    if (unknown) {
      context.doubt('unsaved-target', unknown.name);
      // The ORM may put a copy of its own making in that object's place.
      context.doubt('undocumented-merge', source.name);
    } else if (own.members.join() !== slot.members.join() || !context.isStored(target)) {
      const differs = !sameMembers(own.members, slot.members);
      if (differs && !cascades && context.semantics.merge !== 'copies-all')
        context.doubt('undocumented-merge', source.name);
      replaceMembers(
        context,
        target,
        own,
        slot.members.map((member) => context.item(member)),
      );
    }
  }
}

/** `persist` and `remove` of a detached object. Returns the managed object, where the ORM takes it back. */
export function reattach(context: Context, copy: Item, op: 'persist' | 'remove'): Item | undefined {
  const { name } = copy;
  const semantics = context.semantics[op === 'persist' ? 'detachedPersist' : 'detachedRemove'];
  if (semantics === 'rejected' && copy.origin && context.stored.nodes.has(name)) {
    const text = `${name} is detached, and is passed to ${op}`;
    context.refusal ??= { rule: 'detached-object', situation: `detached-${op}`, step: context.step, text };
    return undefined;
  }
  const isAlone = [...copy.slots.values()].every((slot) => !slot.loaded && !slot.wasLoaded);
  if (semantics !== 'reattached' || !isAlone || context.items.get(name)?.held !== 'no') {
    context.doubt('detached-object', name);
    return undefined;
  }
  const isStale = op === 'persist' && hasOldVersion(context, copy);
  if (!isStale && !canMerge(context, copy)) return undefined;
  const target = context.item(name);
  context.note({
    row: name,
    rule: 'detached-object',
    situation: 'reattached',
    text: `${name} is attached again`,
  });
  if (isStale)
    Object.assign(target, { isStale, origin: copy.origin, fields: copy.fields, since: copy.since });
  else copyState(context, copy, target, []);
  target.held = 'loaded';
  for (const [bound, item] of context.bindings) if (item === copy) context.bindings.set(bound, target);
  if (context.bindings.get(name) === target) context.bindings.delete(name);
  return target;
}
