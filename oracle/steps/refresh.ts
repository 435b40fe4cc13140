/** `refresh`: objects take their rows' state again, and lose their unflushed edits. */

import { linkedTo } from '../../scenario/graph.js';
import { cascadeClosure, type Reached } from '../model/cascades.js';
import { type Context, hasChanges, hasLinkChanges, type Item } from '../model/context.js';
import { forgetLazyFields, lazyFieldsOf } from '../values/lazy.js';
import { blurOvertaken } from '../values/second-writer.js';
import { forgetEdits } from './detachment.js';

export function refresh(context: Context, root: Item, cascades = true): void {
  const { refresh: semantics, lifecycle, sides } = context.semantics;
  // What is read along with the object may be brought up to date too.
  blurOvertaken(context, root);
  forgetLazyFields(context);
  // A load leaves a lazy field out, so one that refreshes may leave its edit alone.
  if (!cascades && lazyFieldsOf(root).some((field) => field in (root.since.fields ?? {})))
    context.doubt('unsettled-refresh', root.name);
  if (root.state !== 'managed' && lifecycle) {
    const text = `${root.name} is ${root.state}, and only a managed object can be refreshed`;
    context.refusal ??= { rule: 'refresh', situation: 'refresh-refused', step: context.step, text };
    return;
  }
  const reached: Reached = cascades
    ? cascadeClosure(context, root, 'refresh')
    : new Map([[root, { step: context.step }]]);
  const outsider = [...reached.keys()].find(({ entity }) => entity.readOnly);
  if (outsider && context.semantics.readOnlyEntity !== 'ignored')
    context.doubt('read-only-object', outsider.name);
  // Where no cascade is documented, a refresh may still read again what is loaded together with the object.
  const joined = [...root.slots.values()].filter(
    ({ end }) => end.fetch === 'eager' || (!end.many && !end.holdsKey),
  );
  const companion = joined.flatMap((slot) => context.membersOf(slot)).find(hasChanges);
  if (companion && (semantics !== 'cascades' || !cascades))
    context.doubt('unsettled-refresh', companion.name);
  for (const [item, { via }] of reached) {
    const row = context.stored.nodes.get(item.name);
    const undecided = via ? semantics !== 'cascades' && hasChanges(item) : !semantics;
    if (
      !row ||
      item.state !== 'managed' ||
      undecided ||
      item.since.exposed ||
      (sides !== 'owner' && hasLinkChanges(context, item))
    ) {
      context.doubt('unsettled-refresh', item.name);
      continue;
    }
    // An orphan may have been marked already, and a cascade may follow the edited members or the stored ones.
    const acts = [...item.slots.values()].some(
      ({ end }) =>
        (end.orphanRemoval || end.cascade.includes('refresh')) &&
        context.edits.some(({ link }) => link.relation === end.relation && link[end.side] === item.name),
    );
    if (acts) context.doubt('unsettled-refresh', item.name);
    const text = via
      ? `${via.holder}.${via.end.property} cascades refresh to ${item.name}`
      : `${item.name} is refreshed`;
    context.note({
      row: item.name,
      rule: 'refresh',
      situation: via ? 'cascaded-refresh' : 'refreshed',
      text,
    });
    item.fields = { ...row.fields };
    // A refresh may keep the lock, or let go of it.
    if (item.since.locked) context.doubt('unsettled-refresh', item.name);

    item.overtaken = undefined;
    item.present = undefined;
    item.since = {};
    forgetEdits(context, item);
    if (!via) item.held = 'loaded';
    if (!context.semantics.refreshedRelations) {
      for (const slot of item.slots.values()) slot.mayBeExpired = true;
      continue;
    }
    for (const slot of item.slots.values()) {
      slot.base = linkedTo(context.stored.links, item.name, slot.end);
      slot.members = [...slot.base];
      slot.pinned.clear();
      slot.unsure = undefined;
      slot.keyed = false;
      slot.unsettled = undefined;
      slot.mayBeFetched ||= slot.loaded || slot.end.cascade.includes('refresh');
      slot.loaded = false;
    }
  }
}
