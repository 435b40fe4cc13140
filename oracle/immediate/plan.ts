/** The immediate write model: one call writes the rows that it names. Nothing cascades, and nothing is reordered. */

import { breachOf } from '../../scenario/constraints.js';
import { rowsIn } from '../../scenario/direct-writes.js';
import { withWholeEmbedded } from '../../scenario/embedded.js';
import { type Entity, lookUp } from '../../scenario/ends.js';
import type { DirectStep } from '../../scenario/format.js';
import type { Graph } from '../../scenario/graph.js';
import { breachReason } from '../flush/deletion.js';
import { planFlush } from '../flush/flush.js';
import type { FlushPlan } from '../flush/plan.js';
import { type Context, hasChanges, Unsupported } from '../model/context.js';
import type { QuestionId } from '../questions.js';
import { referencedFields } from '../values/columns.js';
import { isHidden } from '../values/soft-delete.js';
import { supply } from '../values/supplied.js';
import { deleteRow } from './deletion.js';
import { type Call, inserted, type NamedRow, writeRow } from './rows.js';

/** Changes nothing. The call is a transaction of its own, so the context must have nothing to write. */
export function planDirectWrite(context: Context, step: DirectStep): FlushPlan {
  const isPending = [...context.items.values()].some((item) => item.state !== 'new' && hasChanges(item));
  if (isPending || context.edits.length + context.transaction.phases.length > 0 || context.refusal)
    throw new Unsupported(
      `step ${context.step + 1} writes directly, and changes before it are not committed`,
    );
  const { doubts, mayFail } = planFlush(context);
  const { stored: before, semantics } = context;
  const entity = lookUp(context.model.entities, step.entity);
  const raises = ['checked', step.op === 'update' ? 'raised' : 'raised-by-upsert'].includes(
    semantics.directVersion ?? '',
  );
  const plan: FlushPlan = {
    phases: [],
    after: before,
    doubts,
    mayFail,
    facts: [],
    saved: new Set(),
    mayKeepVersions: !raises,
  };
  const call: Call = { context, step, entity, plan };
  const rows = rowsIn(step).map(([name, values]): NamedRow => [name, withWholeEmbedded(entity, values)]);
  const apply = (into: Call, graph: Graph, row: NamedRow): Graph =>
    step.op === 'delete' ? deleteRow(into, graph, row[0]) : writeRow(into, graph, row);

  for (const row of rows) plan.after = apply(call, plan.after, row);
  // The graph may still be the stored one, which no plan changes.
  plan.after = { ...plan.after, nodes: new Map(plan.after.nodes) };
  supply(context, plan, step);
  const gone = [...before.nodes.keys()].filter((name) => !plan.after.nodes.has(name));
  const vanishing = new Set(gone.filter((name) => !rows.some(([own]) => own === name)));
  plan.phases.push({ before, after: plan.after, vanishing });
  plan.mustFail ??= breachReason(context, plan, plan.after);

  const scratch: Call = { ...call, plan: { ...plan, doubts: [], facts: [] } };
  const isIllegal = (graph: Graph): boolean => !!breachOf(context.model, graph);
  const early = rows.find((row) => isIllegal(apply(scratch, before, row)));
  if (early) plan.mayFail ??= refusable(call, `${early[0]} cannot be written before the other rows`);
  const late = rows.find(
    ([name], index) =>
      step.op === 'delete' &&
      rows.slice(0, index).some((row) => !apply(scratch, before, row).nodes.has(name)),
  );
  if (late) plan.mayFail ??= refusable(call, `${late[0]} is gone with an earlier row when its turn comes`);
  // A database checks the row that it would insert before it looks for a conflict.
  const partial = step.op === 'upsert' && rows.find((row) => lacksValue(entity, row));
  if (partial) plan.mayFail ??= refusable(call, `${partial[0]} lacks a value that an insert needs`);

  const question = questionOf(call, rows);
  if (question) plan.doubts.push(...rows.map(([object]) => ({ question, object })));
  // The row with which it conflicts is within the call's reach.
  for (const row of question === 'other-conflict' ? (breachOf(context.model, plan.after)?.objects ?? []) : [])
    plan.facts.push({ row, ...refusable(call, `${row} has a part in the conflict`) });
  return plan;
}

function refusable({ context, step }: Call, text: string): NonNullable<FlushPlan['mayFail']> {
  return { rule: 'direct-write', situation: `direct-${step.op}`, step: context.step, text };
}

function lacksValue(entity: Entity, [, values]: NamedRow): boolean {
  const { fields } = inserted(entity, values);
  const lacksLink = entity.ends.some(
    (end) => end.holdsKey && end.relation.required && !values[end.property ?? ''],
  );
  return lacksLink || entity.fields.some(({ name, required }) => required && fields[name] === null);
}

function questionOf({ context, step, entity, plan }: Call, rows: NamedRow[]): QuestionId | undefined {
  const named = rows.flatMap(([, values]) => Object.keys(values));
  if (entity.readOnly || named.some((name) => entity.properties.get(name)?.relation.readOnly))
    return 'read-only-object';
  if (entity.callbacks.some((callback) => callback.do !== 'read')) return 'callback-edit';
  const hides = [...context.stored.nodes.keys()].some((name) => isHidden(context, name));
  if (
    hides ||
    (step.op === 'delete' &&
      [...context.model.entities.values()].some(({ fields }) =>
        fields.some(({ stamp }) => stamp === 'deleted'),
      ))
  )
    return 'hidden-row';
  const changesReferenced = ([name, values]: NamedRow): boolean =>
    referencedFields({ entity }).some(
      (field) =>
        field in values &&
        context.stored.nodes.has(name) &&
        context.stored.nodes.get(name)?.fields[field] !== values[field],
    );
  if (rows.some(changesReferenced)) return 'changed-key';
  if (step.op !== 'upsert') return undefined;
  if (plan.mustFail?.rule === 'constraints' && (step.keep || plan.mustFail.situation === 'breaks-unique'))
    return 'other-conflict';
  // Where a conflict is ignored, so may be a missing value.
  if (step.keep && plan.mayFail) return 'other-conflict';
  const existing = rows.filter(([name]) => context.stored.nodes.has(name));
  if (!step.keep && existing.some(([, values]) => named.some((name) => !(name in values))))
    return 'uneven-rows';
  // An ORM may hand the values to the object that it has, and leave the write to its flush.
  const isHeld = context.semantics.upserted && existing.some(([name]) => context.item(name).held !== 'no');
  return isHeld && (step.keep || step.where || existing.some(([name]) => context.item(name).isBehind))
    ? 'stale-object'
    : undefined;
}
