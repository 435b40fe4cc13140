/** Keys that are set as plain values or used again, and fields that identify a row. */
import type { StepOf } from '../../scenario/format.js';
import { linkedTo, linkOf } from '../../scenario/graph.js';
import { isSupplied } from '../../scenario/supplied.js';
import { sameValue } from '../../scenario/values.js';
import type { FlushPlan } from '../flush/plan.js';
import { type Context, type Item, type Slot, Unsupported } from '../model/context.js';
import type { QuestionId } from '../questions.js';

/** The ORM is told of a column, and of no link. So the relation's property is left holding whatever it held. */
export function setByKey(context: Context, item: Item, { property, value }: StepOf<'set'>): void {
  const slot = context.slot(item, property);
  const { end } = slot;
  const target = value === null ? undefined : context.items.get(value);
  if (value !== null && !context.transaction.committed.nodes.has(value))
    throw new Unsupported(
      `step ${context.step + 1} takes the key of ${value}, which has no committed row by then`,
    );
  const acts = [end, end.opposite].some(({ cascade, orphanRemoval }) => cascade.length > 0 || orphanRemoval);
  const isPlain =
    !acts &&
    !end.opposite.property &&
    end.opposite.many &&
    item.state !== 'detached' &&
    item.state !== 'removed';
  // Where the program passes whole objects, a loaded relation speaks against the key.
  const isContested =
    !end.relation.readOnly &&
    (slot.loaded || end.fetch === 'eager') &&
    !slot.keyed &&
    context.isStored(item) &&
    !context.writeModel.checksForChanges;
  const wasLinked =
    context.edits.some(({ link, through }) => through === end && link.owner === item.name) &&
    !item.since.byKey?.includes(property);
  if (!isPlain || isContested || wasLinked || (target && target.state !== 'managed'))
    context.doubt('contradictory-sides', item.name);
  const record = (member: string, linked: boolean): void => {
    context.edits.push({
      step: context.step,
      link: linkOf(end, item.name, member),
      linked,
      through: end,
      witnessed: false,
      loaded: true,
    });
  };
  for (const old of slot.members.filter((name) => name !== value)) record(old, false);
  if (value !== null) record(value, true);
  slot.formerly = [...(slot.formerly ?? []), ...slot.members];
  slot.members = value === null ? [] : [value];
  slot.pinned.clear();
  // The slot now stands for the column, which is written with the object.
  slot.loaded = true;
  slot.keyed = true;
  item.since.changed ??= context.step;
  item.since.byKey = [...(item.since.byKey ?? []), property];
  context.transaction.touched.add(item.name);
}

/** A link by a field needs that field's value, which a reference lacks. */
export function requireReferenced(context: Context, holder: Item, { end }: Slot, member: Item): void {
  const target = end.side === 'owner' ? member : holder;
  if (
    end.relation.references &&
    target.held === 'reference' &&
    context.semantics.unloaded !== 'loaded-on-access'
  )
    throw new Unsupported(`step ${context.step + 1} links ${target.name} by a field that is not loaded`);
}

export function columnQuestion(context: Context, plan: FlushPlan, item: Item): QuestionId | undefined {
  const { entity, name, since } = item;
  const isEdited = (field: string): boolean => field in (since.fields ?? {});
  if (context.isStored(item) && entity.fields.some((field) => field.naturalId && isEdited(field.name))) {
    const text = `the natural id of ${name} is edited`;
    plan.mayFail ??= { rule: 'closed-field', situation: 'natural-id', step: null, text };
  }
  // An expression that is never sent stays in the object, or is replaced by whatever the ORM reads back.
  const holdsSql = entity.fields.some(
    (field) =>
      field.name in (since.computed ?? {}) &&
      (field.updatable === false || entity.readOnly || item.isReadOnly),
  );
  if (holdsSql && context.isStored(item)) return 'read-only-object';
  if (referencedFields(item).some(isEdited)) return 'changed-key';
  // The property of a link that was set by its key may still hold the old target, which the ORM then sees removed.
  const holdsRemoved = ({ keyed, formerly = [] }: Slot): boolean =>
    !!keyed && formerly.some((target) => !plan.after.nodes.has(target));
  if (plan.after.nodes.has(name) && [...item.slots.values()].some(holdsRemoved)) return 'contradictory-sides';
  if (context.isStored(item) || !plan.after.nodes.has(name)) return undefined;
  const formerly = [...context.transaction.committed.nodes].filter(
    ([, node]) => context.model.entities.get(node.entity)?.root === entity.root,
  );
  const takesValue = formerly.some(([, node]) =>
    referencedFields(item).some((field) => sameValue(node.fields[field], item.fields[field])),
  );
  return takesValue ? 'reused-key' : reuseQuestion(context, plan, item);
}

export function referencedFields({ entity }: Pick<Item, 'entity'>): string[] {
  return entity.ends.flatMap(
    ({ side, relation }) => (side === 'inverse' && relation.references?.field) || [],
  );
}

function reuseQuestion(context: Context, plan: FlushPlan, { name, entity }: Item): QuestionId | undefined {
  if (!context.firstWithKey.has(name)) return undefined;
  const holders = [...context.items.values()].filter(
    (other) => other.name !== name && context.keyHolder(other.name) === context.keyHolder(name),
  );
  const old = holders.find((other) => context.isStored(other) || plan.after.nodes.has(other.name));
  if (!old) return undefined;
  const hasDependants =
    old.entity.inheritance !== null ||
    entity.collections.length > 0 ||
    entity.fields.some(
      (field) => isSupplied(field) || field.default !== undefined || field.updatable === false,
    ) ||
    [[old.name, context.stored] as const, [name, plan.after] as const].some(([row, graph]) =>
      entity.ends.some((end) => !end.holdsKey && linkedTo(graph.links, row, end).length > 0),
    );
  // An ORM may turn the delete and the insert into one update, or take the new object for the old row.
  if (plan.after.nodes.has(old.name) || hasDependants || context.writeModel.savesByKey) return 'reused-key';
  const text = `${name} takes the key of ${old.name}, which the same flush deletes`;
  plan.mayFail ??= { rule: 'flush-order', situation: 'reused-key', step: null, text };
  return undefined;
}
