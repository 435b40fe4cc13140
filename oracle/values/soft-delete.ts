/** A soft delete is an update of a stamp, after which loads leave the row out. */
import type { Entity } from '../../scenario/ends.js';
import { NOW } from '../../scenario/supplied.js';
import type { FlushPlan } from '../flush/plan.js';
import { type Context, hasLinkChanges, type Item, Unsupported } from '../model/context.js';
import type { QuestionId } from '../questions.js';

function markOf({ fields }: Entity): string | undefined {
  return fields.find(({ stamp }) => stamp === 'deleted')?.name;
}

export function isHidden({ items, stored }: Context, name: string): boolean {
  const item = items.get(name);
  const mark = item && markOf(item.entity);
  return !!mark && (!!stored.nodes.get(name)?.fields[mark] || !!item.since.marked);
}

export function mark(context: Context, item: Item, op: 'soft-remove' | 'restore'): void {
  const { name, entity } = item;
  const isDue = isHidden(context, name) === (op === 'restore') && !item.since.marked;
  if (!isDue || item.state !== 'managed' || item.held !== 'loaded' || !context.isStored(item))
    throw new Unsupported(
      `step ${context.step + 1} needs ${name} loaded, and ${op === 'restore' ? '' : 'not '}soft-deleted at the last flush`,
    );
  item.since.marked = op;
  item.fields[markOf(entity) ?? ''] = op === 'restore' ? null : NOW;
  context.transaction.touched.add(name);
  context.transaction.called.add(name);
  const text = `${name} is ${op === 'restore' ? 'restored' : 'soft-deleted'}`;
  context.note({
    row: name,
    rule: 'soft-delete',
    situation: op === 'restore' ? 'restore' : 'soft-delete',
    text,
  });
}

export function hiddenQuestion(context: Context, plan: FlushPlan, item: Item): QuestionId | undefined {
  const { name, entity, since } = item;
  if (!markOf(entity)) return undefined;
  // To some ORMs, every remove of such an entity is a soft one.
  const mayHaveRow = context.isStored(item) || item.state === 'removed';
  if (mayHaveRow && !plan.after.nodes.has(name) && context.semantics.softDelete !== 'keeps-links')
    return 'hidden-row';
  if (!isHidden(context, name)) return undefined;
  const isEdited =
    since.changed !== undefined || !!since.persisted || !!since.removed || hasLinkChanges(context, item);
  if (isEdited || entity.readOnly || item.overtaken) return 'hidden-row';
  const links = context.stored.links.filter(({ owner, inverse }) => owner === name || inverse === name);
  const hasDependants = links.length > 0 || entity.collections.some((values) => item.fields[values.name]);
  if (!hasDependants) return undefined;
  if (since.marked && context.semantics.softDelete !== 'keeps-links') return 'hidden-row';
  const neighbours = links
    .flatMap(({ owner, inverse }) => [owner, inverse])
    .filter((other) => other !== name);
  const isDisturbed = (other: Item): boolean =>
    // Its own mark leaves the links alone too.
    Object.keys(other.since).some((change) => change !== 'marked') ||
    hasLinkChanges(context, other) ||
    !plan.after.nodes.has(other.name) ||
    (!context.writeModel.checksForChanges && plan.saved.has(other));
  return neighbours.some((other) => isDisturbed(context.item(other))) ? 'hidden-row' : undefined;
}
