/** Judges a step or a flush that failed. */

import type { Reason } from '../model/facts.js';
import type { Failure, Snapshot } from '../observation.js';
import { findOrder } from '../order/solver.js';
import { type Checkpoint, predict } from '../predict.js';
import type { Judgement, Write } from '../verdict.js';
import { unspecified } from './answers.js';
import { reasonsForFailure } from './blame.js';
import { type CaseFile, permitted } from './case-file.js';
import { idleReasons, judgeOpen } from './commit.js';

type Failed = Snapshot & { failure: Failure };

function isBreakdown({ kind }: Failure): boolean {
  return kind === 'crash' || kind === 'hang' || kind === 'invalid-sql';
}

export function judgeFailure(file: CaseFile, checkpoint: Checkpoint, snapshot: Failed): Judgement {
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
    : failedStep(file, checkpoint, snapshot);
}

function failedFlush(file: CaseFile, checkpoint: Checkpoint, snapshot: Failed): Judgement {
  const { failure } = snapshot;
  const open = permitted(checkpoint, 'open');
  if (open && failure.kind !== 'hang') return judgeOpen(file, checkpoint, snapshot, open);
  const charge = { symptom: failure.kind, expected: permitted(checkpoint, 'commits')?.graph };
  const fails = permitted(checkpoint, 'fails');
  if (fails && !isBreakdown(failure)) return { verdict: 'conforms' };
  if (checkpoint.kind === 'again')
    return file.explain(checkpoint, snapshot, { ...charge, reasons: idleReasons(checkpoint) });
  const reasons = fails ? [fails.reason] : likelyCauses(file, checkpoint, failure);
  if (isBreakdown(failure))
    return file.explain(checkpoint, snapshot, { ...charge, rule: 'no-crash', reasons });
  const order = solve(file, checkpoint);
  return order
    ? file.explain(checkpoint, snapshot, { ...charge, verdict: 'limitation', reasons, order })
    : { verdict: 'conforms' };
}

/** An ORM may check or write at any step, so a failed step is weighed as a flush at that moment would be. */
function failedStep(file: CaseFile, checkpoint: Checkpoint, snapshot: Failed): Judgement {
  const { scenario, profile } = file;
  const { steps } = scenario;
  const { failure, step } = snapshot;
  const early = predict({ ...scenario, steps: [...steps.slice(0, step + 1), { op: 'flush' }] }, profile);
  const moment =
    (early.supported && early.checkpoints.findLast(({ kind }) => kind === 'flush')) || checkpoint;
  if (['flush', 'begin', 'end', 'query'].includes(steps[step]?.op ?? ''))
    return failedFlush(file, moment, snapshot);

  const isTakenBack = steps
    .slice(step, checkpoint.step)
    .some((later) => ['reopen', 'rollback'].includes(later.op) || 'rollback' in later);
  const leadsToFlush = checkpoint.kind === 'flush' && !isTakenBack;
  const decided = leadsToFlush && !permitted(checkpoint, 'open');
  if (isBreakdown(failure)) return failedFlush(file, decided ? checkpoint : moment, snapshot);
  const verdict = failedFlush(file, moment, snapshot);
  if (verdict.verdict === 'limitation' && !mayBeGuarded(file, step, moment)) return verdict;
  const later = leadsToFlush ? failedFlush(file, checkpoint, snapshot) : verdict;
  return later.verdict === 'limitation' ? unspecified('early-rejection', 'rejects', failure) : later;
}

/** An ORM may refuse at once an edit of a required key, and any edit of a removed object. */
function mayBeGuarded(file: CaseFile, index: number, { facts }: Checkpoint): boolean {
  const step = file.scenario.steps[index];
  if (!step || !('property' in step)) return false;
  const isRemoved = facts.some(
    (fact) =>
      'row' in fact &&
      fact.row === step.object &&
      ['removed', 'cascaded-remove', 'revived'].includes(fact.situation),
  );
  return isRemoved || !!file.relationAt(step.object, step.property)?.required;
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
