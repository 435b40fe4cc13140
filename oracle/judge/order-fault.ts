/** Whether the order of its writes can be all that made a legal flush fail, and whether the manual says so. */

import { hasRequiredCycle } from '../../features/families/basics.js';
import { commits } from '../../scenario/step-names.js';
import type { Row } from '../../scenario/storage/rows.js';
import { textsInCell } from '../../scenario/values.js';
import type { FailedSnapshot } from '../observation.js';
import { type Change, changesOf, handoversIn } from '../order/situations.js';
import type { Checkpoint } from '../predict.js';
import type { Source } from '../profile/profile.js';
import type { Semantics } from '../profile/semantics.js';
import { WRITE_MODELS, writeModelOf } from '../profile/write-model.js';
import { CYCLES } from '../sameness/situations.js';
import { type CaseFile, permitted } from './case-file.js';

/** It errs towards yes: a wrong write beside a true need of order is told apart only when the case is shrunk. */
export function mayBeOrder(
  file: CaseFile,
  checkpoint: Checkpoint,
  { failure, step }: FailedSnapshot,
): boolean {
  const hasCycle =
    hasRequiredCycle(file.model) ||
    file.orderReasons(checkpoint).some(({ situation }) => CYCLES.includes(situation));
  const removed = file.scenario.steps.flatMap((call) => (call.op === 'remove' ? call.object : []));
  const byOrder = routesOf(file, checkpoint, []).some((changes) => {
    const hasHandover = handoversIn(changes).length > 0;
    const awaited = awaitedRows(changes);
    if (failure.kind === 'unique-violation') return hasHandover || changes.some(shiftsMembers);
    if (failure.kind === 'foreign-key-violation') return awaited.length > 0;
    if (failure.kind === 'not-null-violation') return hasHandover || awaited.length > 0;
    // A row that is thought stale may only have been deleted too early.
    if (/stale|optimistic/i.test(failure.message))
      return changes.some(({ before, after }) => before && !after);
    // An ORM may insert and delete in the order of the program's calls, and check the keys itself.
    return hasHandover || hasCycle || awaited.some(({ name, before }) => !before || removed.includes(name));
  });
  if (byOrder) return true;
  const interims = interimsOf(file, checkpoint, step);
  const breach = BREACHES[failure.kind];
  const isIllegal = (interim: Checkpoint): boolean => {
    const situation = permitted(interim, 'fails')?.reason.situation;
    return !!permitted(interim, 'open') || (!!situation && (breach?.test(situation) ?? true));
  };
  const handsOver =
    failure.kind === 'unique-violation' &&
    routesOf(file, checkpoint, interims).some((changes) => handoversIn(changes).length > 0);
  return handsOver || interims.some(isIllegal);
}

/** The rows of a list hold one position each, so a member that shifts passes from one row to another. */
function shiftsMembers({ table, before, after }: Change): boolean {
  return table.columns.some(({ name, many }) => {
    const [old, now] = [before, after].map((row) => (many ? textsInCell(row?.[name]) : []));
    return !!old?.some((member, index) => now?.includes(member) && now[index] !== member);
  });
}

/** The rows that are inserted or deleted while a key points at them. */
function awaitedRows(changes: Change[]): Change[] {
  const targets = (side: 'before' | 'after'): (string | null | undefined)[] =>
    changes.flatMap((change) =>
      change.table.columns.map(
        ({ name, references }) => references && (change[side] as Row | undefined)?.[name],
      ),
    );
  const [old, now] = [targets('before'), targets('after')];
  return changes.filter(
    ({ name, before, after }) => (!before && now.includes(name)) || (!after && old.includes(name)),
  );
}

/** An ORM may write an object as it was at `persist`, and the edits of one that is removed later. That is early, not wrong. */
function interimsOf(file: CaseFile, checkpoint: Checkpoint, failed: number): Checkpoint[] {
  if (!WRITE_MODELS[writeModelOf(file.profile)].actsAtCall) return [];
  const steps = file.scenario.steps.slice(0, Math.min(checkpoint.step, failed + 1));
  const start = steps.findLastIndex(commits);
  return steps.flatMap(({ op }, index) => {
    const mayWrite = ['persist', 'merge', 'query'].includes(op) || steps[index + 1]?.op === 'remove';
    return (index > start && mayWrite && file.flushAfter(index)) || [];
  });
}

/** The changes of the flush, and those on the ways that lead through an earlier state of the objects. */
function routesOf(file: CaseFile, checkpoint: Checkpoint, interims: Checkpoint[]): Change[][] {
  const end = checkpoint.phases.at(-1)?.after ?? checkpoint.before;
  return [checkpoint, ...interims].flatMap(({ phases }) => {
    const onward = { before: phases.at(-1)?.after ?? end, after: end };
    return [...phases, onward].map(({ before, after }) =>
      changesOf(file.tables, file.rows(before), file.rows(after)),
    );
  });
}

/** For each kind of failure, the situations of a state that could not have been stored. */
const BREACHES: Record<string, RegExp> = {
  'unique-violation': /breaks-unique/,
  'not-null-violation': /breaks-required|unsaved/,
  'foreign-key-violation': /breaks-dangling|unsaved|removed/,
};

/** For each documented order, the write that takes a unique value and the one that would have had to free it first. */
const TOO_LATE: Record<Semantics['statementOrder'], string[]> = {
  'inserts-updates-deletes': ['insert update', 'insert delete', 'update delete'],
  'deletes-last': ['insert delete', 'update delete'],
  'inserts-before-deletes': ['insert delete'],
};

export function documentedLimit(
  file: CaseFile,
  checkpoint: Checkpoint,
  { failure: { kind }, step }: FailedSnapshot,
): Source | undefined {
  const { semantics, sources } = file.profile;
  if (kind === 'rejected') return hasRequiredCycle(file.model) ? sources.requiredCycle : undefined;
  const handovers =
    kind === 'unique-violation'
      ? routesOf(file, checkpoint, interimsOf(file, checkpoint, step)).flatMap(handoversIn)
      : [];
  const late = semantics.statementOrder ? TOO_LATE[semantics.statementOrder] : [];
  if (
    handovers.some(({ taker, giver }) =>
      late.includes(`${taker.before ? 'update' : 'insert'} ${giver.after ? 'update' : 'delete'}`),
    )
  )
    return sources.statementOrder;
  return handovers.some(({ isSwap }) => isSwap) ? sources.uniqueSwap : undefined;
}
