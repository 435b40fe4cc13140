/** Moves the model through any step, those that flush or end a transaction included. */

import { isDirect } from '../../scenario/direct-writes.js';
import type { Step, StepOf } from '../../scenario/format.js';
import { commits } from '../../scenario/step-names.js';
import { applyFlush, planFlush } from '../flush/flush.js';
import type { FlushPlan } from '../flush/plan.js';
import { applyDirectWrite } from '../immediate/apply.js';
import { planDirectWrite } from '../immediate/plan.js';
import { type Context, hasChanges, transactionOn } from '../model/context.js';
import { blurOvertaken, interfere } from '../values/second-writer.js';
import { rollBack } from './detachment.js';
import { enterFork, leaveFork } from './forks.js';
import { type Expected, query } from './loading.js';
import { applyStep } from './steps.js';

/** Whether the model can follow an ORM past this flush. */
export function isFinal(plan: FlushPlan): boolean {
  return plan.doubts.length > 0 || (!!plan.mustFail && !plan.otherwise);
}

/** The flush that this step causes, if any. Pass it on to `advance`. */
export function flushAt(context: Context, step: Step): FlushPlan | undefined {
  if (isDirect(step)) return planDirectWrite(context, step);
  const flushes =
    step.op === 'flush' ||
    step.op === 'begin' ||
    (step.op === 'end' && !step.rollback) ||
    (step.op === 'query' && queryFlushes(context, step));
  return flushes ? planFlush(context) : undefined;
}

/** An ORM need flush only what a query could see. */
function queryFlushes(context: Context, { entity }: StepOf<'query'>): boolean {
  const { autoFlush } = context.semantics;
  if (!context.writeModel.checksForChanges) return false;
  const changed = [...context.items.values()].filter((item) => item.state !== 'new' && hasChanges(item));
  const seen = changed.filter((item) => item.entity.lineage.includes(entity));
  const isQueued = seen.some(
    ({ since: { persisted, removed } }) => (persisted && !persisted.via) || (removed && !removed.via),
  );
  const addsOrRemoves = seen.some((item) => context.isStored(item) === (item.state === 'removed'));
  return autoFlush === 'always' || (!!autoFlush && isQueued && addsOrRemoves);
}

/** A query that need not flush may do so all the same. */
function mayFlush(context: Context): void {
  const changed = [...context.items.values()].filter((item) => item.state !== 'new' && hasChanges(item));
  // From here on, taking these edits back by detach or refresh may come too late.
  for (const item of changed) item.since.exposed = true;
  if (context.edits.length === 0 && changed.every(({ since }) => !since.persisted && !since.removed)) return;
  const { after, doubts } = planFlush(context);
  context.doubts = doubts;
  context.earlyFlushes.push(after);
}

export function advance(context: Context, step: Step, plan: FlushPlan | undefined): Expected[] {
  const returned = plan && isDirect(step) ? applyDirectWrite(context, step, plan) : undefined;
  if (plan && !returned) applyFlush(context, plan);
  const { transaction, semantics } = context;
  const keepsObjects = semantics.afterCommit === 'expired';
  if (commits(step)) context.transaction = transactionOn(context.stored);
  switch (step.op) {
    case 'flush':
    case 'insert':
    case 'update':
    case 'upsert':
    case 'delete':
      if (commits(step) && keepsObjects) expire(context);
      return returned ?? [];
    case 'begin':
      transaction.savepoints.push(context.stored);
      if (step.fork === 'fresh') enterFork(context);
      return [];
    case 'end': {
      leaveFork(context, !!step.rollback);
      const savepoint = transaction.savepoints.pop();
      if (!step.rollback || !savepoint) return [];
      rollBack(context, savepoint, keepsObjects);
      // The end of a block expires only the objects that it changed. The others keep what they had loaded.
      for (const { held, slots } of context.items.values())
        for (const slot of held === 'no' ? [] : slots.values()) slot.mayBeFetched = true;
      return [];
    }
    case 'rollback':
    case 'reopen':
      rollBack(context, transaction.committed, keepsObjects && step.op === 'rollback');
      transaction.phases = [];
      return [];
    case 'interfere':
      interfere(context, step);
      return [];
    case 'query':
      blurOvertaken(context);
      if (!plan && context.writeModel.checksForChanges) mayFlush(context);
      return query(context, step);
    default:
      return applyStep(context, step);
  }
}

function expire(context: Context): void {
  context.outdated = undefined;
  for (const item of context.items.values()) {
    if (item.state !== 'managed') continue;
    const fresh = context.create(item.name, item.entity.name);
    item.fields = fresh.fields;
    Object.assign(item, {
      isBehind: undefined,
      overtaken: undefined,
      isExpired: true,
      known: undefined,
      present: undefined,
    });
    for (const [end, slot] of fresh.slots) {
      const { loaded, wasLoaded } = item.slots.get(end) ?? {};
      item.slots.set(end, Object.assign(slot, { wasLoaded: loaded || wasLoaded }));
    }
    context.items.set(item.name, item);
  }
}
