/** Judges the tables after a flush that succeeded, or at an open question. */

import { LABEL, VERSION } from '../../scenario/layout.js';
import { sameValue } from '../../scenario/values.js';
import type { Reason } from '../model/facts.js';
import { type Snapshot, writesEntity } from '../observation.js';
import type { Checkpoint, PermittedOutcome } from '../predict.js';
import { WRITE_MODELS, writeModelOf } from '../profile/write-model.js';
import { ranked } from '../sameness/situations.js';
import type { Judgement } from '../verdict.js';
import { answerTo, unspecified } from './answers.js';
import { reasonsFor } from './blame.js';
import { type CaseFile, type Charge, permitted } from './case-file.js';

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
  if (checkpoint.kind !== 'flush') {
    // Only a unit of work knows that nothing has changed. An explicit save may write the same values again.
    const rewrites =
      writesEntity(file.scenario, snapshot) &&
      WRITE_MODELS[writeModelOf(file.profile)].checksForChanges &&
      !permitted(checkpoint, 'fails');
    if (!worst && !rewrites) return undefined;
    return { reasons: idleReasons(checkpoint), symptom: worst?.symptom ?? 'writes-again', expected };
  }
  if (worst) return { reasons: reasonsFor(worst, checkpoint.facts), symptom: worst.symptom, expected };
  if (!file.profile.semantics.version) return undefined;
  for (const [name, version] of Object.entries(snapshot.versions)) {
    const [before, after] = [checkpoint.before.nodes.get(name), expected.nodes.get(name)];
    const field = file.model.entities
      .get(after?.entity ?? '')
      ?.fields.find(
        (candidate) => before && !sameValue(before.fields[candidate.name], after?.fields[candidate.name]),
      );
    if (!field || version > (versions[name] ?? 1)) continue;
    const text = `${name}.${field.name} is updated, and its version is still ${version}`;
    const raised = { expected: [`${(versions[name] ?? 1) + 1}`], actual: [`${version}`] };
    return {
      seen: { entity: after?.entity ?? '', object: name, property: VERSION, ...raised },
      reasons: [{ rule: 'version', situation: 'edited', step: null, text }],
      symptom: 'not-raised',
      expected,
    };
  }
  return undefined;
}

export function judgeOpen(
  file: CaseFile,
  checkpoint: Checkpoint,
  snapshot: Snapshot,
  open: Extract<PermittedOutcome, { kind: 'open' }>,
): Judgement {
  const { before } = checkpoint;
  const changes = file.compare(checkpoint, before, snapshot.rows);
  const stray = changes.find(({ objects }) =>
    objects.every((name) => before.nodes.has(name) && !open.withinReach.has(name)),
  );
  if (stray) {
    return file.explain(checkpoint, snapshot, {
      reasons: reasonsFor(stray, []),
      symptom: stray.symptom,
      expected: open.suggested,
    });
  }
  const { question, object } = open.doubt;
  const answer = answerTo(question, {
    failure: snapshot.failure,
    wasStored: before.nodes.has(object),
    isStored: Object.values(snapshot.rows).some((rows) => rows.some((row) => row[LABEL] === object)),
    asSuggested: file.compare(checkpoint, open.suggested, snapshot.rows).length === 0,
    unchanged: changes.length === 0,
  });
  return unspecified(
    question,
    answer,
    snapshot.failure,
    open.isOnlyQuestion || answer !== 'stores-otherwise',
  );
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
