/** Judges a step or a flush that failed. */

import type { Reason } from '../model/facts.js';
import { type FailedSnapshot, type Failure, isBreakdown } from '../observation.js';
import { findOrder } from '../order/solver.js';
import type { Checkpoint } from '../predict.js';
import type { Judgement, Write } from '../verdict.js';
import { reasonsForFailure } from './blame.js';
import { type CaseFile, permitted } from './case-file.js';
import { idleReasons } from './commit.js';
import { judgeOpen, regardless } from './open.js';
import { documentedLimit, mayBeOrder } from './order-fault.js';

export function judgeFailure(file: CaseFile, checkpoint: Checkpoint, snapshot: FailedSnapshot): Judgement {
  const { failure, step } = snapshot;
  const { before } = checkpoint;
  if (file.compare(checkpoint, before, snapshot.rows).length > 0 && failure.kind !== 'hang') {
    const text = 'the flush failed, so none of its writes may remain';
    const reasons: Reason[] = [{ rule: 'atomic-flush', situation: 'failed-flush', step, text }];
    return file.explain(checkpoint, snapshot, { reasons, symptom: 'partial-commit', expected: before });
  }
  if (checkpoint.kind === 'again' && step > checkpoint.step) {
    const reasons: Reason[] = [
      { rule: 'load', situation: 'reload', step: null, text: 'a new context cannot read what was stored' },
    ];
    return file.explain(checkpoint, snapshot, { reasons, symptom: failure.kind, expected: before });
  }
  return checkpoint.kind !== 'end' && step >= checkpoint.step
    ? failedFlush(file, checkpoint, snapshot)
    : wordedForRead(file, snapshot, failedStep(file, checkpoint, snapshot));
}

/** A read is weighed as a flush, but writes explain its failure only if it is a query that has some to send. */
function wordedForRead(file: CaseFile, { step }: FailedSnapshot, judgement: Judgement): Judgement {
  const read = file.scenario.steps[step];
  if (judgement.verdict !== 'violation' || (read?.op !== 'load' && read?.op !== 'query')) return judgement;
  if (read.op === 'query' && file.flushAfter(step)?.facts.length) return judgement;
  const text =
    read.op === 'load'
      ? `${read.object} has a row, so a load must be able to read it`
      : `nothing is left to write, so a query must be able to read ${read.entity}`;
  return { ...judgement, reasons: judgement.reasons.slice(0, 1).map((first) => ({ ...first, step, text })) };
}

function failedFlush(file: CaseFile, checkpoint: Checkpoint, snapshot: FailedSnapshot): Judgement {
  const { failure } = snapshot;
  const open = permitted(checkpoint, 'open');
  const isExcused = open?.latitude.isForbidden && failure.kind !== 'hang';
  if (open && (isExcused || !isBreakdown(failure.kind))) return judgeOpen(file, checkpoint, snapshot, open);
  const fails = permitted(checkpoint, 'fails');
  if (fails && !isBreakdown(failure.kind)) return { verdict: 'conforms' };
  const commits = permitted(checkpoint, 'commits')?.graph;
  const charge = { symptom: failure.kind, expected: commits, mayRefuse: !!open || !!(fails && commits) };
  if (checkpoint.kind === 'again')
    return file.explain(checkpoint, snapshot, { ...charge, reasons: idleReasons(checkpoint) });
  const causes = fails && !commits ? [fails.reason] : likelyCauses(file, checkpoint, failure);
  const order = solve(file, checkpoint);
  if (isBreakdown(failure.kind)) {
    const questions = open?.doubts.slice(0, 1).map(({ question }) => question) ?? [];
    const circumstances = [...questions, ...checkpoint.circumstances];
    const reasons = [...causes, ...questions.map(regardless)];
    const expected = order || fails ? commits : undefined;
    return file.explain({ ...checkpoint, circumstances }, snapshot, {
      ...charge,
      expected,
      rule: 'no-crash',
      reasons,
    });
  }
  if (!order || isSqlitesFault(file, checkpoint, snapshot)) return { verdict: 'conforms' };
  if (mayBeOrder(file, checkpoint, snapshot))
    return file.explain(checkpoint, snapshot, {
      ...charge,
      verdict: 'limitation',
      reasons: causes,
      order,
      documented: documentedLimit(file, checkpoint, snapshot),
    });
  const text = 'the writes that these steps need would succeed in any order';
  const needless: Reason = { rule: 'no-false-failure', situation: 'no-change', step: null, text };
  return file.explain(checkpoint, snapshot, {
    ...charge,
    rule: needless.rule,
    reasons: [...causes, needless],
  });
}

/** An upsert may set the key to the value that it has. SQLite 3.54 can refuse that for a row that points at itself. */
function isSqlitesFault(file: CaseFile, { before }: Checkpoint, { failure, step }: FailedSnapshot): boolean {
  const call = file.scenario.steps[step];
  if (call?.op !== 'upsert' || !failure.message.includes('FOREIGN KEY constraint failed')) return false;
  return before.links.some(({ owner, inverse }) => owner === inverse && owner in call.rows);
}

/** An ORM may check or write at any step, so a failed step is weighed as a flush at that moment would be. */
function failedStep(file: CaseFile, checkpoint: Checkpoint, snapshot: FailedSnapshot): Judgement {
  const { steps } = file.scenario;
  const { failure, step } = snapshot;
  const moment = file.flushAfter(step) ?? checkpoint;
  if (['flush', 'begin', 'end', 'query'].includes(steps[step]?.op ?? ''))
    return failedFlush(file, moment, snapshot);

  const isTakenBack = steps
    .slice(step, checkpoint.step)
    .some((later) => ['reopen', 'rollback'].includes(later.op) || 'rollback' in later);
  const leadsToFlush = checkpoint.kind === 'flush' && !isTakenBack;
  const decided = leadsToFlush && !permitted(checkpoint, 'open');
  if (isBreakdown(failure.kind)) return failedFlush(file, decided ? checkpoint : moment, snapshot);
  if (mayBeGuarded(file, step, moment)) return { verdict: 'conforms' };
  const verdict = failedFlush(file, moment, snapshot);
  if (verdict.verdict === 'conforms' || !leadsToFlush) return verdict;
  // The rest of the program may settle a question that is open on the way.
  const later = failedFlush(file, checkpoint, snapshot);
  return later.verdict === 'conforms' && verdict.verdict === 'unspecified' ? later : verdict;
}

/** An ORM may refuse at once an edit that leaves a required key without a value, and any edit of a removed object. */
function mayBeGuarded(file: CaseFile, index: number, moment: Checkpoint): boolean {
  const { facts } = moment;
  const step = file.scenario.steps[index];
  if (!step || !('property' in step)) return false;
  const isRemoved = facts.some(
    (fact) =>
      'row' in fact &&
      fact.row === step.object &&
      ['removed', 'cascaded-remove', 'revived'].includes(fact.situation),
  );
  const lacksValue = facts.some(
    (fact) => 'link' in fact && fact.link.relation.required && /unlinked|passing/.test(fact.situation),
  );
  return isRemoved || (lacksValue && !!file.relationAt(step.object, step.property)?.required);
}

function likelyCauses(file: CaseFile, checkpoint: Checkpoint, failure: Failure): Reason[] {
  const reasons = [...file.orderReasons(checkpoint), ...checkpoint.facts];
  if (reasons.length > 0) return reasonsForFailure(failure.kind, reasons);
  return [{ rule: 'stored-graph', situation: 'no-change', step: null, text: 'no step has changed anything' }];
}

function solve(file: CaseFile, { phases }: Checkpoint): Write[] | undefined {
  const orders = phases.map(({ before, after, vanishing }) =>
    findOrder(file.tables, file.rows(before), file.rows(after), vanishing),
  );
  return orders.every((order) => order !== undefined) ? orders.flat() : undefined;
}
