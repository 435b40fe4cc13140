/** A row is changed or deleted behind the context's back, and the flush must lose neither writer's update. */

import type { StepOf } from '../../scenario/format.js';
import type { Link } from '../../scenario/graph.js';
import { ownFields, withGenerated } from '../../scenario/supplied.js';
import { ANY, sameValue } from '../../scenario/values.js';
import { keyOf } from '../flush/deletion.js';
import type { FlushPlan } from '../flush/plan.js';
import { type Context, hasChanges, hasLinkChanges, type Item, Unsupported } from '../model/context.js';
import type { Situation } from '../sameness/situations.js';
import { withinSight } from '../steps/loading.js';

export function interfere(context: Context, { row, values }: StepOf<'interfere'>): void {
  const { stored: before, transaction } = context;
  const [item, node] = [context.items.get(row), before.nodes.get(row)];
  const refusal = (why: string): Unsupported =>
    new Unsupported(`step ${context.step + 1} has a second writer change ${row}, which ${why}`);
  if (!item || !node || !transaction.committed.nodes.has(row)) throw refusal('has no committed row by then');
  const isWritten =
    transaction.phases.length > 0 &&
    [...transaction.facts].some(
      (fact) => 'link' in fact || (fact.row === row && fact.rule !== 'second-writer'),
    );
  const isLocked =
    (item.since.locked ?? 'optimistic') !== 'optimistic' ||
    item.since.exposed ||
    context.earlyFlushes.length > 0;
  if (isWritten || isLocked) throw refusal('this transaction may have locked');
  const isCertain = item.held === 'loaded' && !item.isExpired && !item.isBehind;
  const inSight = withinSight(context);
  if (isCertain) item.overtaken ??= node.fields;
  else if (inSight.has(item)) item.isBehind = true;

  const nodes = new Map(before.nodes);
  const concerns = (link: Link): boolean => link.owner === row || link.inverse === row;
  if (values) {
    const fields = withGenerated(item.entity.fields, { ...node.fields, ...values });
    nodes.set(row, { ...node, fields });
    const edited = Object.keys(item.since.fields ?? {}).map((field) => [field, item.fields[field] ?? null]);
    item.fields = { ...fields, ...Object.fromEntries(edited) };
  } else {
    const isLeaf = before.links
      .filter(concerns)
      .every((link) => link.relation.storage.kind === 'column' && keyOf(link).to !== row);
    if (!isLeaf || item.entity.collections.some(({ name }) => node.fields[name]))
      throw refusal('other rows point at');
    if (item.state === 'removed' || hasLinkChanges(context, item) || (item.isBehind && hasChanges(item)))
      context.doubt('stale-object', row);
    nodes.delete(row);
    forget(context, item, inSight);
  }
  context.stored = { nodes, links: before.links.filter((link) => values || !concerns(link)) };
  context.revisions.set(row, (context.revisions.get(row) ?? 0) + 1);
  transaction.phases.push({ before, after: context.stored, vanishing: new Set() });
  const text = `a second writer ${values ? 'changes' : 'deletes'} ${row}`;
  context.note({ row, rule: 'second-writer', situation: values ? 'overtaken' : 'deleted-elsewhere', text });
}

function forget(context: Context, gone: Item, inSight: Set<Item>): void {
  gone.state = 'deleted';
  for (const item of context.items.values()) {
    for (const slot of [...item.slots.values()].filter(({ members }) => members.includes(gone.name))) {
      slot.members = slot.members.filter((name) => name !== gone.name);
      slot.base = slot.base.filter((name) => name !== gone.name);
      if (!inSight.has(item)) continue;
      slot.unsure = 'stale-object';
      slot.formerly = [...(slot.formerly ?? []), gone.name];
    }
  }
}

/** A read may bring the new state into an object, or leave the old one there. */
export function blurOvertaken(context: Context, except?: Item): void {
  for (const item of context.items.values()) {
    if (!item.overtaken || item.state === 'deleted' || item === except) continue;
    item.overtaken = undefined;
    item.isBehind = true;
  }
}

export function lock(context: Context, item: Item, { mode }: StepOf<'lock'>): void {
  if (item.state !== 'managed' || item.held !== 'loaded' || !context.isStored(item))
    throw new Unsupported(
      `step ${context.step + 1} locks ${item.name}, which is no loaded object with a row`,
    );
  // A stronger lock may replace a weaker one, or be left in its place.
  if (item.since.locked && item.since.locked !== mode)
    throw new Unsupported(`step ${context.step + 1} locks ${item.name} in a second mode`);
  item.since.locked = mode;
  context.transaction.touched.add(item.name);
  // A copy that was read earlier is then out of date, although no value differs.
  if (mode === 'force-increment')
    context.revisions.set(item.name, (context.revisions.get(item.name) ?? 0) + 1);
  if (mode === 'force-increment' && context.semantics.locks && !item.entity.readOnly && !item.isReadOnly)
    context.transaction.raised.add(item.name);
}

/** Decides what the flush does about each object that a second writer has overtaken. */
export function resolveConflicts(context: Context, plan: FlushPlan): void {
  const { staleVersion, locks } = context.semantics;
  for (const item of context.items.values()) {
    const { name, overtaken: seen, entity, since } = item;
    if (!seen) continue;
    const edited = ownFields(entity).filter((field) => field.name in (since.fields ?? {}));
    const changed = edited.filter(
      ({ name: field, updatable, lazy }) =>
        updatable !== false &&
        !sameValue(item.fields[field], seen[field]) &&
        // A lazy field may have been read only after the second writer's change.
        !(lazy && sameValue(item.fields[field], context.stored.nodes.get(name)?.fields[field])),
    );
    const isUpdated =
      changed.length > 0 &&
      !entity.readOnly &&
      !item.isReadOnly &&
      !changed.some((field) => seen[field.name] === ANY);
    const isRemoved = item.state !== 'deleted' && !plan.after.nodes.has(name);
    const isSaved = !context.writeModel.checksForChanges && plan.saved.has(item);
    const isTouched =
      hasChanges(item) ||
      hasLinkChanges(context, item) ||
      isRemoved ||
      isSaved ||
      context.transaction.touched.has(name);
    if (!isTouched) continue;
    const conflict = (situation: Situation, what: string): NonNullable<FlushPlan['mustFail']> => ({
      rule: situation === 'overtaken' ? 'lock' : 'second-writer',
      situation,
      step: null,
      text: `${name} ${what}, but a second writer has changed its row, which has a version`,
    });
    const isChecked = entity.version && !!staleVersion;
    let refusal = isChecked && isUpdated && !isRemoved ? conflict('overtaken-edit', 'is edited') : undefined;
    if (isChecked && staleVersion === 'checked' && item.state === 'removed' && isRemoved)
      refusal = conflict('overtaken-delete', 'is removed');
    if (entity.version && locks && since.locked && since.locked !== 'pessimistic' && !isRemoved)
      refusal ??= conflict('overtaken', 'is locked');
    if (refusal) Object.assign(plan, { mustFail: refusal, otherwise: undefined });
    else if (item.state === 'deleted') plan.doubts.push({ question: 'stale-object', object: name });
    else if (entity.version) plan.mayFail ??= conflict('overtaken-edit', 'is touched');
    if (!refusal)
      blurLostUpdates(
        context,
        plan,
        item,
        changed.map((field) => field.name),
      );
  }
}

/** An ORM may write all that the object holds, unless its manual says that it writes only what has changed. */
function blurLostUpdates(
  { stored, semantics }: Context,
  { after }: FlushPlan,
  item: Item,
  changed: string[],
): void {
  const [row, node] = [stored.nodes.get(item.name), after.nodes.get(item.name)];
  if (!row || !node) return;
  const isOpen = (field: string): boolean =>
    !changed.includes(field) &&
    !sameValue(item.overtaken?.[field], row.fields[field]) &&
    (!semantics.updatedColumns || field in (item.since.fields ?? {}));
  const open = ownFields(item.entity).flatMap(({ name }) => (isOpen(name) ? [[name, ANY]] : []));
  after.nodes.set(item.name, { ...node, fields: { ...node.fields, ...Object.fromEntries(open) } });
}
