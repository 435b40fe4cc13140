/** Judges what loads, queries and inspections saw. */
import { entitiesOfObjects } from '../../scenario/step-names.js';
import { sameMembers } from '../model/context.js';
import type { Reason } from '../model/facts.js';
import type { Observation, Snapshot } from '../observation.js';
import type { Checkpoint } from '../predict.js';
import type { Expected } from '../steps/loading.js';
import type { Explanation } from '../verdict.js';
import type { CaseFile } from './case-file.js';

interface Mismatch extends Pick<Reason, 'rule' | 'text'> {
  symptom: string;
}

export function judgeObservations(
  file: CaseFile,
  expected: Expected[],
  checkpoint: Checkpoint,
  snapshot: Snapshot,
): Explanation | undefined {
  for (const seen of snapshot.observations) {
    const { step, object, property } = seen;
    const wanted = expected.find(
      (other) => other.step === step && other.object === object && other.property === property,
    );
    const mismatch = wanted && (wrongMembers(wanted, seen) ?? twins(file, seen));
    if (!wanted || !mismatch) continue;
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
  const blank = rule !== 'in-memory' && shown.some((member) => member.startsWith('#'));
  const subject = object ? `${object}.${property} is stored as` : `the rows of ${property} are`;
  const verbs = { load: 'loads as', 'in-memory': 'the object then holds', 'auto-flush': 'the query gives' };
  const text = `${subject} [${members.join(', ')}], but ${verbs[rule]} ${blank ? 'an object whose fields are missing' : `[${shown.join(', ')}]`}`;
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
