/** Judges what loads, queries and inspections saw. */

import { entitiesOfObjects, objectsIn } from '../../scenario/step-names.js';
import { sameMembers } from '../model/context.js';
import type { Reason } from '../model/facts.js';
import type { Observation, Snapshot } from '../observation.js';
import type { Checkpoint } from '../predict.js';
import type { Expected } from '../steps/loading.js';
import type { Judgement } from '../verdict.js';
import type { CaseFile } from './case-file.js';
import { permitted } from './case-file.js';
import { unspecified } from './open.js';

interface Mismatch extends Pick<Reason, 'rule' | 'text'> {
  symptom: string;
}

export function judgeObservations(
  file: CaseFile,
  expected: Expected[],
  checkpoint: Checkpoint,
  snapshot: Snapshot,
): Judgement | undefined {
  for (const seen of snapshot.observations) {
    const { step, object, property } = seen;
    const wanted =
      expected.find(
        (other) => other.step === step && other.object === object && other.property === property,
      ) ??
      withoutRepeats(file, checkpoint, seen) ??
      withoutTwins(file, checkpoint, seen);
    const mismatch = wanted && (wrongMembers(wanted, seen) ?? twins(file, seen));
    if (!wanted || !mismatch) continue;
    if (wanted.open) return unspecified(wanted.open, 'shows-otherwise');
    const situation = file.relationAt(object, property)?.kind ?? (object ? 'field' : 'query');
    const reason: Reason = { ...mismatch, situation, step: step < file.scenario.steps.length ? step : null };
    const compared = {
      entity: entitiesOfObjects(file.scenario).get(object) ?? property,
      object,
      property,
      expected: wanted.members,
      actual: object ? seen.members : [...new Set(seen.members)],
      ...(wanted.ordered && { ordered: true }),
      ...(mismatch.rule === 'identity' && { twin: seen.twins?.[0] }),
    };
    const charge = { reasons: [reason], symptom: mismatch.symptom, seen: compared };
    return file.explain(checkpoint, { ...snapshot, step, failure: undefined }, charge);
  }
  return undefined;
}

/** Whatever else is open, a collection holds no member more often than it was added. */
function withoutRepeats(file: CaseFile, checkpoint: Checkpoint, seen: Observation): Expected | undefined {
  const { object, property, members } = seen;
  if (new Set(members).size === members.length || !file.relationAt(object, property)) return undefined;
  const latitude = permitted(checkpoint, 'open')?.latitude;
  if (latitude?.isForbidden || latitude?.states.has(object)) return undefined;
  const { steps } = file.scenario;
  const propagates = file.profile.semantics.sides === 'propagated';
  const additions = (member: string): number =>
    steps.filter((step) => {
      const names = objectsIn(step, () => true);
      return names.includes(object) && names.includes(member) && (propagates || names[0] === object);
    }).length + Number(checkpoint.before.nodes.has(member));
  const isExcess = (member: string): boolean =>
    /^\w/.test(member) && members.filter((other) => other === member).length > Math.max(1, additions(member));
  return members.some(isExcess) ? { ...seen, members: [...new Set(members)], rule: 'in-memory' } : undefined;
}

/** Whichever members a relation shows, each is the context's one object for its row, while none has left the context. */
function withoutTwins(
  { scenario }: CaseFile,
  checkpoint: Checkpoint,
  seen: Observation,
): Expected | undefined {
  const leaves = scenario.steps.some(({ op }) =>
    ['detach', 'merge', 'remove', 'rollback', 'end', 'reopen'].includes(op),
  );
  const isCertain = !leaves && !permitted(checkpoint, 'open');
  return isCertain && seen.twins?.length ? { ...seen, rule: 'in-memory' } : undefined;
}

function wrongMembers(
  { rule, members, ordered, eager, object, property }: Expected,
  seen: Observation,
): Mismatch | undefined {
  // A query that joins a collection may list an owner once for each member.
  const shown = object ? seen.members : [...new Set(seen.members)];
  const isRight = ordered
    ? shown.join() === members.join()
    : sameMembers(shown, members) && sameMembers(members, shown);
  if (isRight || (rule === 'in-memory' && shown.includes('?'))) return undefined;
  if (eager && shown.length === 0) {
    const text = `${object}.${property} is eager and stored as [${members.join(', ')}], but is left unloaded or empty`;
    return { rule, text, symptom: 'wrong-members' };
  }
  if (rule === 'returned-key') {
    const text = `the insert hands back ${shown.length > 0 ? 'a wrong' : 'no'} key for ${object}`;
    return { rule, text, symptom: shown.length > 0 ? 'wrong-key' : 'no-key' };
  }
  const blank = rule !== 'in-memory' && shown.some((member) => member.startsWith('#'));
  const subject = object ? `${object}.${property} is stored as` : `the rows of ${property} are`;
  const verbs = { load: 'loads as', 'in-memory': 'the object then holds', 'auto-flush': 'the query gives' };
  const list = (texts: string[]): string => `[${texts.map((text) => text || '""').join(', ')}]`;
  const text = `${subject} ${list(members)}, but ${verbs[rule]} ${blank ? 'an object whose fields are missing' : list(shown)}`;
  return { rule, text, symptom: blank ? 'fields-missing' : 'wrong-members' };
}

/** A proxy of a base type may fairly be another object than the subtype's that it stands for. */
function twins(
  { profile, model }: CaseFile,
  { object, property, twins: [twin] = [] }: Observation,
): Mismatch | undefined {
  if (!twin || !profile.semantics.identity || model.layout.entities.some(({ base }) => base))
    return undefined;
  return {
    rule: 'identity',
    text: `${object}.${property} holds a second object for ${twin}`,
    symptom: 'two-objects',
  };
}
