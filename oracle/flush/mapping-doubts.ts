/** The questions that a flush raises through special kinds of entity, whichever way the ORM flushes. */

import { linkedTo } from '../../scenario/graph.js';
import type { FieldLayout } from '../../scenario/layout.js';
import { type Context, hasChanges, hasLinkChanges, type Item, sameMembers } from '../model/context.js';
import type { QuestionId } from '../questions.js';
import { columnQuestion } from '../values/columns.js';
import { isMisused } from '../values/partial.js';
import { hiddenQuestion } from '../values/soft-delete.js';
import type { FlushPlan } from './plan.js';
import { mayRefuse } from './plan.js';

export function doubtMapping(context: Context, plan: FlushPlan): void {
  for (const item of context.items.values()) {
    const question =
      questionFor(context, plan, item) ??
      columnQuestion(context, plan, item) ??
      hiddenQuestion(context, plan, item);
    if (question) plan.doubts.unshift({ question, object: item.name });
  }
}

function questionFor(context: Context, plan: FlushPlan, item: Item): QuestionId | undefined {
  const { entity, name } = item;
  const was = context.isStored(item);
  const is = plan.after.nodes.has(name);
  const calls = entity.callbacks.filter(({ on }) => (on === 'pre-persist' ? is && !was : was && !is));
  if (calls.some((callback) => callback.do !== 'read')) return 'callback-edit';
  if (calls.length > 0) mayRefuse(plan, { question: 'callback-edit', object: name });
  if (isMisused(context, item) || (item.isReadOnly && was && !is)) return 'read-only-object';
  if (entity.equality === 'key' && !was && hasLinkChanges(context, item)) return 'equality';
  if (entity.readOnly && !ignoresEdits(context, item, was === is)) return 'read-only-object';
  // An ORM may insert a row at `persist`, and may follow any insert with an update.
  const isUnsettled = ({ name: field, insertable = true, updatable = true }: FieldLayout): boolean =>
    insertable
      ? !updatable && item.since.fields?.[field] !== undefined
      : updatable && item.fields[field] !== null;
  if (is && !was && entity.fields.some(isUnsettled)) return 'read-only-object';
  const losesRows = [...context.stored.nodes.keys()].some((row) => !plan.after.nodes.has(row));
  if (losesRows && [...item.slots.values()].some(({ end }) => end.relation.readOnly)) {
    // The ORM does not order its writes by a key that it never writes.
    const text = `${entity.name} has a read-only key`;
    plan.mayFail ??= { rule: 'read-only-relation', situation: 'read-only-relation', step: null, text };
    if ([...item.slots.values()].some(({ unsure }) => unsure === 'read-only-object'))
      return 'read-only-object';
  }
  if (entity.key !== 'derived') return undefined;
  // Where a save goes by keys, the program must have given the object its own.
  const lacksKey = entity.derivedFrom.some((property) => context.slot(item, property).members.length === 0);
  if (!was && is && lacksKey && context.writeModel.savesByKey) return 'changed-key';
  // A save updates the row that has the object's key, so it cannot tell that the object was meant to be another.
  if (!was)
    return is && context.writeModel.savesByKey && sharesKey(context, plan, item) ? 'reused-key' : undefined;
  const keyEnds = entity.derivedFrom.flatMap((property) => entity.properties.get(property) ?? []);
  if (is) {
    const moved = keyEnds.some(
      (end) => !sameMembers(linkedTo(context.stored.links, name, end), linkedTo(plan.after.links, name, end)),
    );
    return moved ? 'changed-key' : undefined;
  }
  return hasHeir(context, plan, item) && (hasDependants(context, item) || context.writeModel.savesByKey)
    ? 'reused-key'
    : undefined;
}

/** Only edits of a read-only object's own fields are documented, as being dropped. */
function ignoresEdits(context: Context, item: Item, keepsState: boolean): boolean {
  if (!keepsState || item.since.removed) return false;
  // The object may come from outside the context, and so may all that is reached through it.
  if (context.semantics.readOnlyEntity !== 'ignored' && item.held !== 'no' && item.slots.size > 0)
    return ![...context.items.values()].some(hasChanges);
  const fields = Object.keys(item.since.fields ?? {});
  const ownsChange = context.edits.some(
    ({ link, through }) =>
      link.owner === item.name ||
      (through && link[through.side] === item.name) ||
      (link.inverse === item.name && link.relation.kind === 'one-to-many'),
  );
  if (ownsChange || fields.some((field) => !item.entity.fields.some(({ name }) => name === field)))
    return false;
  return !hasChanges(item) || fields.length === 0 || context.semantics.readOnlyEntity === 'ignored';
}

function keyIn(links: FlushPlan['after']['links'], { name, entity }: Item): string {
  const partOf = (property: string): string | undefined =>
    links.find((link) => link.owner === name && link.relation.owner.property === property)?.inverse;
  return entity.derivedFrom.map(partOf).join();
}

function sharesKey(context: Context, { after }: FlushPlan, item: Item): boolean {
  const key = keyIn(after.links, item);
  const isTwin = (other: Item): boolean =>
    other !== item && other.entity.root === item.entity.root && keyIn(after.links, other) === key;
  return !key.split(',').includes('') && [...context.items.values()].some(isTwin);
}

/** Whether a new row takes the derived key of this deleted one. */
function hasHeir(context: Context, plan: FlushPlan, item: Item): boolean {
  return [...plan.saved].some(
    (other) =>
      other.entity.root === item.entity.root &&
      !context.isStored(other) &&
      keyIn(plan.after.links, other) === keyIn(context.stored.links, item),
  );
}

/** An ORM may turn that delete and insert into one update, and the rows that point at the key then stay. */
function hasDependants(context: Context, { name, entity }: Item): boolean {
  const isKey = (property: string | null): boolean => entity.derivedFrom.includes(property ?? '');
  return (
    entity.inheritance !== null ||
    entity.collections.length > 0 ||
    entity.ends.some((end) => !isKey(end.property) && linkedTo(context.stored.links, name, end).length > 0)
  );
}
