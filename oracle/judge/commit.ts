/** Judges the tables after a flush that succeeded, or at an open question. */

import type { Graph } from '../../scenario/graph.js';
import { entitiesOfObjects } from '../../scenario/step-names.js';
import type { Reason } from '../model/facts.js';
import { type Snapshot, writesEntity } from '../observation.js';
import type { Checkpoint } from '../predict.js';
import { WRITE_MODELS, writeModelOf } from '../profile/write-model.js';
import { ranked } from '../sameness/situations.js';
import type { Judgement } from '../verdict.js';
import { reasonsFor } from './blame.js';
import { type CaseFile, type Charge, permitted } from './case-file.js';
import { judgeOpen } from './open.js';
import { isTouched, wrongVersion } from './versions.js';

/** `versions` are those of the previous snapshot. No verdict means "play on". */
export function judgeCommit(
  file: CaseFile,
  checkpoint: Checkpoint,
  snapshot: Snapshot,
  versions: Snapshot['versions'],
): Judgement | undefined {
  const open = permitted(checkpoint, 'open');
  if (open) return judgeOpen(file, checkpoint, snapshot, open);
  const charge = permitted(checkpoint, 'commits')
    ? wrongRows(file, checkpoint, snapshot, versions)
    : wronglyCommitted(file, checkpoint, snapshot);
  return charge && file.explain(checkpoint, snapshot, charge);
}

function wronglyCommitted(file: CaseFile, checkpoint: Checkpoint, snapshot: Snapshot): Charge {
  const fails = permitted(checkpoint, 'fails');
  const reasons = fails ? [fails.reason] : [];
  // By losing a row, an ORM may satisfy the constraint that should have failed the flush. Then the loss is reported.
  const [lost] = fails?.illegal ? file.compare(checkpoint, fails.illegal, snapshot.rows) : [];
  if (lost?.symptom === 'row-lost')
    return { reasons: [...reasonsFor(lost, checkpoint.facts), ...reasons], symptom: lost.symptom };
  return { reasons: [...reasons, ...ranked(checkpoint.facts)], symptom: 'committed' };
}

function wrongRows(
  file: CaseFile,
  checkpoint: Checkpoint,
  snapshot: Snapshot,
  versions: Snapshot['versions'],
): Charge | undefined {
  const expected = permitted(checkpoint, 'commits')?.graph ?? checkpoint.before;
  const [worst] = file.compare(checkpoint, expected, snapshot.rows);
  const isIdle = checkpoint.kind !== 'flush';
  if (worst) {
    const reasons = isIdle ? idleReasons(checkpoint) : reasonsFor(worst, checkpoint.facts);
    return { reasons, symptom: worst.symptom, expected };
  }
  // Only a unit of work knows that nothing has changed. An explicit save may write the same values again.
  const knowsChanges =
    WRITE_MODELS[writeModelOf(file.profile)].checksForChanges && !permitted(checkpoint, 'fails');
  if (knowsChanges && isIdle && writesEntity(file.scenario, snapshot))
    return { reasons: idleReasons(checkpoint), symptom: 'writes-again', expected };
  return (
    wrongVersion(file, checkpoint, expected, versions, snapshot.versions) ??
    (knowsChanges ? needlessUpdate(file, checkpoint, expected, snapshot) : undefined)
  );
}

/** The audit names tables and no rows, so an update counts only where the program has left a whole hierarchy alone. */
function needlessUpdate(
  { model, scenario }: CaseFile,
  checkpoint: Checkpoint,
  expected: Graph,
  { writes }: Snapshot,
): Charge | undefined {
  // A row that is neither there before nor after may have come and gone in between.
  const isKept = (name: string): boolean =>
    checkpoint.before.nodes.has(name) && !isTouched(name, checkpoint, expected);
  const objects = [
    ...entitiesOfObjects({
      given: scenario.given,
      steps: scenario.steps.slice(0, checkpoint.step + 1).filter(({ op }) => op !== 'alias'),
    }),
  ];
  const isAlone = (root: string): boolean =>
    objects.every(([name, entity]) => model.entities.get(entity)?.root !== root || isKept(name));
  const updated = [...model.entities.values()].find(
    ({ table, root, ends }) =>
      writes.some((write) => write.op === 'update' && write.table === table) &&
      // The key of a one-way collection is its owner's to write.
      !ends.some((end) => end.holdsKey && end.side === 'inverse') &&
      isAlone(root),
  );
  if (!updated) return undefined;
  const text = `no step changes any ${updated.name}, and the flush updates one`;
  return {
    reasons: [{ rule: 'untouched-values', situation: 'no-change', step: null, text }],
    symptom: 'needless-update',
    expected,
  };
}

/** For the checkpoints at which nothing may be written. */
export function idleReasons({ kind, facts }: Checkpoint): Reason[] {
  if (kind === 'end')
    return [
      { rule: 'atomic-flush', situation: 'no-commit', step: null, text: 'no commit follows these steps' },
    ];
  const situation = ranked(facts)[0]?.situation ?? 'no-change';
  return [{ rule: 'second-flush', situation, step: null, text: 'the first flush has written everything' }];
}
