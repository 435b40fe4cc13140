/** Judges a flush at an open question, and names the ORM's answer if it is a sensible one. */
import { LABEL } from '../../scenario/layout.js';
import { type Rows, rowsByName } from '../../scenario/storage/rows.js';
import type { Latitude } from '../latitude.js';
import type { Reason } from '../model/facts.js';
import type { Failure, Snapshot } from '../observation.js';
import type { Checkpoint, PermittedOutcome } from '../predict.js';
import { type Answer, type Doubt, QUESTIONS, type QuestionId } from '../questions.js';
import type { Judgement } from '../verdict.js';
import { reasonsFor } from './blame.js';
import type { CaseFile } from './case-file.js';
import type { Difference } from './differences.js';

type Open = Extract<PermittedOutcome, { kind: 'open' }>;

export function judgeOpen(file: CaseFile, checkpoint: Checkpoint, snapshot: Snapshot, open: Open): Judgement {
  const { before } = checkpoint;
  const { latitude, suggested } = open;
  const [{ question, object }] = open.doubts as [Doubt];
  if (snapshot.failure)
    return unspecified(question, snapshot.failure.kind === 'crash' ? 'crashes' : 'rejects', snapshot.failure);
  const changes = file.compare(checkpoint, before, snapshot.rows);
  const stray = changes.find(({ objects }) =>
    objects.every((name) => before.nodes.has(name) && !latitude.withinReach.has(name)),
  );
  const departures = file.compare(checkpoint, suggested, snapshot.rows);
  const excess = [
    ...beyond(latitude, departures, file.rows(suggested), snapshot.rows),
    ...changes.filter((change) => spoilsKeptRow(change, checkpoint, open)),
  ];
  const wrong = stray ?? (latitude.isForbidden ? undefined : excess[0]);
  if (wrong) {
    const reasons = stray
      ? reasonsFor(stray, [])
      : [...reasonsFor(wrong, checkpoint.facts), regardless(question)];
    const circumstances = [question, ...checkpoint.circumstances];
    return file.explain({ ...checkpoint, circumstances }, snapshot, {
      reasons,
      symptom: wrong.symptom,
      expected: suggested,
    });
  }
  if (QUESTIONS[question].about !== 'row' || excess.length > 0) {
    if (departures.length === 0) return unspecified(question, 'stores-objects');
    return unspecified(question, changes.length === 0 ? 'stores-nothing' : 'stores-otherwise');
  }
  const isStored = Object.values(snapshot.rows).some((rows) => rows.some((row) => row[LABEL] === object));
  if (before.nodes.has(object)) return unspecified(question, isStored ? 'keeps-row' : 'deletes-row');
  return unspecified(question, isStored ? 'inserts-row' : 'skips-row');
}

export function regardless(question: QuestionId): Reason {
  const text = `no answer to the open question (${question.replaceAll('-', ' ')}) permits this`;
  return { rule: 'stored-graph', situation: question, step: null, text };
}

/** The departures from what the objects suggest that no sensible answer accounts for. */
function beyond(latitude: Latitude, departures: Difference[], suggested: Rows, actual: Rows): Difference[] {
  const isOfRow = ({ table, column }: Difference): boolean => table.kind === 'entity' && !column;
  const otherFate = new Set(departures.filter(isOfRow).flatMap(({ objects }) => objects));
  const free = new Set(latitude.rows);
  // A row takes its dependants along only if its own fate is another.
  for (const name of free)
    for (const [from, to] of latitude.dependants) if (from === name && otherFate.has(name)) free.add(to);
  return departures.filter(({ symptom, table, column, objects }) => {
    const [name = ''] = objects;
    if (symptom === 'row-duplicated') return !latitude.states.has(name);
    if (symptom === 'row-lost' && !latitude.deletable.has(name)) return true;
    // A row with no label may be the blank copy of an object whose state is open.
    if (symptom === 'row-added' && name.startsWith('#')) return latitude.states.size === 0;
    if (symptom === 'row-added' && !latitude.insertable.has(name)) return true;
    if (column && !column.references && !column.many) return !latitude.states.has(name);
    if (symptom === 'link-kept' && column && latitude.holders.has(name)) return false;
    const cells = column
      ? [suggested, actual].map((rows) => rowsByName(table, rows).get(name)?.[column.name])
      : [];
    const named = cells.flatMap((cell) => cell?.match(/\w+/g) ?? []);
    return ![...objects, ...named].some((row) => free.has(row));
  });
}

/** A row that the objects would delete may stay, but only the program or a second writer can have changed its fields. */
function spoilsKeptRow(
  { column, objects: [name = ''] }: Difference,
  { facts }: Checkpoint,
  { suggested, latitude }: Open,
): boolean {
  if (!column || column.references || column.many || suggested.nodes.has(name)) return false;
  return (
    !latitude.states.has(name) &&
    !facts.some(
      (fact) => 'row' in fact && fact.row === name && ('field' in fact || fact.rule === 'second-writer'),
    )
  );
}

export function unspecified(question: QuestionId, answer: Answer, failure?: Failure): Judgement {
  const { text } = QUESTIONS[question];
  return {
    verdict: 'unspecified',
    question,
    text,
    answer,
    losesData: false,
    ...(failure && { message: failure.message }),
  };
}
