/**
 * The worker adds a member only if it is absent, and drops one only if it is present. Where the earlier steps leave no
 * doubt of that, a test need not ask.
 */

import { DIRECT_OPS } from '../../../../../scenario/direct-writes.js';
import { objectsIn } from '../../../../../scenario/step-names.js';
import type { PlanStep, PlanStepOf, Reach } from '../../../../repro/plan.js';
import type { Subject } from '../subject.js';

type Edit = PlanStepOf<'add' | 'drop'>;

/** These can link objects that they do not name, that they call by another name, or that they name as rows. */
const INDIRECT = new Set<string>(['alias', 'merge', 'share', ...DIRECT_OPS]);
/** These leave a loaded collection as it is. */
const READING = new Set(['load', 'reference', 'persist', 'remove']);

function rereads(step: PlanStep): boolean {
  return step.op === 'load' && !!step.refresh;
}

function named(step: PlanStep): string[] {
  return objectsIn(step as Parameters<typeof objectsIn>[0], () => true);
}

function reachesOf(step: PlanStep, { object, property }: Edit): Reach[] {
  return (step.reached ?? []).filter((reach) => reach.object === object && reach.property === property);
}

function isPredictable(subject: Subject, edit: Edit, earlier: PlanStep[]): boolean {
  const { equality } = subject.entity(subject.entityOf(edit.member));
  const hasCallbacks = subject.layout.entities.some(({ callbacks }) => callbacks.length > 0);
  const { storage } = subject.association(subject.entityOf(edit.object), edit.property).relation;
  return (
    equality === 'identity' &&
    !hasCallbacks &&
    storage.kind !== 'match' &&
    !earlier.some(({ op }) => INDIRECT.has(op))
  );
}

export function isSurelyAbsent(subject: Subject, edit: Edit, earlier: PlanStep[]): boolean {
  const pair = [edit.object, edit.member];
  const seen = earlier.flatMap((step) => reachesOf(step, edit));
  const isNew = earlier.some((step) => step.op === 'new' && pair.includes(step.object));
  // An edit may have hidden a stored member from the load, and a rollback or a refresh brings it back.
  const mayReturn = earlier.some(
    (step) => rereads(step) || ['rollback', 'end', 'reopen', 'refresh', 'flush'].includes(step.op),
  );
  return (
    isPredictable(subject, edit, earlier) &&
    (isNew || (seen.length > 0 && !mayReturn)) &&
    !seen.some(({ members }) => members.includes(edit.member)) &&
    !earlier.some((step) => pair.every((name) => named(step).includes(name)))
  );
}

export function isSurelyPresent(subject: Subject, edit: Edit, earlier: PlanStep[]): boolean {
  const seenAt = earlier.findLastIndex((step) =>
    reachesOf(step, edit).some(({ members }) => members.includes(edit.member)),
  );
  const leavesIt = (step: PlanStep): boolean =>
    (READING.has(step.op) && !rereads(step)) ||
    (['new', 'set', 'add', 'drop'].includes(step.op) && !named(step).includes(edit.member));
  return seenAt >= 0 && isPredictable(subject, edit, earlier) && earlier.slice(seenAt + 1).every(leavesIt);
}
