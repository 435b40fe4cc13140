/** The first thing that a program could observe to differ between two plays of one scenario. No rule is applied. */

import type { Scenario } from '../../scenario/format.js';
import { LABEL } from '../../scenario/layout.js';
import { commits, entityOfObject } from '../../scenario/step-names.js';
import type { Rows } from '../../scenario/storage/rows.js';
import { type Table, tablesFor } from '../../scenario/storage/tables.js';
import { differences } from '../judge/differences.js';
import type { Failure, FailureKind, Observation, Snapshot } from '../observation.js';
import { writesEntity } from '../observation.js';
import type { PlayedStep } from '../predict.js';

/** All that was seen of one play. */
export interface Transcript {
  given: Rows;
  /** The steps whose outcome is known: the scenario's, and then the harness's own. */
  steps: PlayedStep[];
  snapshots: Snapshot[];
}

export type Ending = FailureKind | 'success';

export interface Divergence {
  step: number;
  /** How the newer play departs from the older one, such as `row-lost` or `success-to-crash`. */
  way: string;
  /** Where the sides end in different kinds of failure, or only one fails: how each ends. */
  endings?: [Ending, Ending];
  /** For a difference in the objects: what each side saw. */
  seen?: [Observation, Observation];
}

/** The second flush writes on one side only. That is a mere cost unless a rule forbids it. */
export const REWRITES = ['writes-again', 'no-longer-writes-again'];

const GENERATED_KEY = /#[\w,-]+/g;

export function divergenceOf(scenario: Scenario, old: Transcript, now: Transcript): Divergence | undefined {
  const tables = tablesFor(scenario.mapping);
  let before = old.given;
  let rewrite: Divergence | undefined;
  for (let step = 0; step < Math.min(old.steps.length, now.steps.length); step++) {
    const failed = failureDivergence(old, now, step);
    if (failed) return failed;
    const seen = observationDivergence(scenario, old, now, step);
    if (seen) return seen;
    const [first, second] = [old, now].map(({ snapshots }) =>
      snapshots.find((snapshot) => snapshot.step === step),
    );
    if (!first || !second) continue;
    const way = rowWay(tables, before, first.rows, second.rows) ?? versionWay(first, second);
    if (way) return { step, way };
    before = first.rows;
    const [was, is] = [first, second].map(
      (snapshot) => step === scenario.steps.length && writesEntity(scenario, snapshot),
    );
    if (was !== is) rewrite = { step, way: is ? 'writes-again' : 'no-longer-writes-again' };
  }
  return rewrite;
}

export function failureIn({ snapshots }: Transcript): (Failure & { step: number }) | undefined {
  const last = snapshots.at(-1);
  return last?.failure && { ...last.failure, step: last.step };
}

function failureDivergence(old: Transcript, now: Transcript, step: number): Divergence | undefined {
  const [first, second] = [old, now].map((transcript) => {
    const failure = failureIn(transcript);
    // One that comes after a commit belongs to another transaction.
    return failure && !transcript.steps.slice(step, failure.step).some(commits) ? failure : undefined;
  });
  if (first?.step !== step && second?.step !== step) return undefined;
  if (!first || !second || first.kind !== second.kind) {
    const endings: [Ending, Ending] = [first?.kind ?? 'success', second?.kind ?? 'success'];
    return { step, way: endings.join('-to-'), endings };
  }
  if (first.step !== second.step)
    return { step, way: second.step < first.step ? 'fails-earlier' : 'fails-later' };
  // Programs catch the ORM's own errors by their type. A message begins with it.
  const typeOf = ({ message }: Failure): string | undefined => message.split(':')[0];
  return first.kind === 'rejected' && typeOf(first) !== typeOf(second)
    ? { step, way: 'other-error' }
    : undefined;
}

/** A property that only one side has loaded cannot be compared: what the other would load is not known. */
function observationDivergence(
  scenario: Scenario,
  old: Transcript,
  now: Transcript,
  step: number,
): Divergence | undefined {
  const [firsts = [], seconds = []] = [old, now].map(({ snapshots }) =>
    snapshots.flatMap(({ observations }) => observations.filter((observation) => observation.step === step)),
  );
  for (const first of firsts) {
    const second = seconds.find(
      ({ object, property }) => object === first.object && property === first.property,
    );
    const way = second && membersWay(scenario, first, second);
    if (second && way) return { step, way, seen: [first, second] };
  }
  return undefined;
}

function membersWay(scenario: Scenario, first: Observation, second: Observation): string | undefined {
  const { object, property } = first;
  const entity = entityOfObject(scenario, object);
  const end = entity?.properties.get(property);
  const values = entity?.collections.find(({ name }) => name === property);
  const holdsObjects = !object || !!end;
  // A reference that was never loaded has no name.
  if (holdsObjects && [first, second].some(({ members }) => members.includes('?'))) return undefined;
  const [was = [], is = []] = [first, second].map(({ members }) => {
    const plain = holdsObjects ? members.map((member) => member.replace(GENERATED_KEY, '#')) : members;
    return (end?.collection ?? values?.kind) === 'list' ? plain : plain.toSorted();
  });
  if (was.length !== is.length) return is.length > was.length ? 'holds-more' : 'holds-less';
  if (was.some((member, index) => member !== is[index])) return 'holds-other';
  if (!first.twins?.length === !second.twins?.length) return undefined;
  return second.twins?.length ? 'two-objects' : 'one-object';
}

function rowWay(tables: Table[], before: Rows, old: Rows, now: Rows): string | undefined {
  const [earlier = {}, first = {}, second = {}] = [before, old, now].map((rows) => withoutKeys(tables, rows));
  const texts = (rows: Rows, { name }: Table): string =>
    `${rows[name]?.map((row) => JSON.stringify(row)).sort()}`;
  const differing = tables.filter((table) => texts(first, table) !== texts(second, table));
  if (differing.length === 0) return undefined;
  // Rows are matched by name, which does not show that the older side has one twice.
  return differences(differing, earlier, first, second)[0]?.symptom ?? 'row-no-longer-duplicated';
}

/** A row without a label, and a key that points at no row, are named by the key. */
function withoutKeys(tables: Table[], rows: Rows): Rows {
  const cleaned = tables.map(({ name, columns }) => {
    const names = columns.filter((column) => column.references || column.many || column.name === LABEL);
    const clean = (row: Rows[string][number]): Rows[string][number] => ({
      ...row,
      ...Object.fromEntries(
        names.map(({ name: column }) => [column, row[column]?.replace(GENERATED_KEY, '#') ?? null]),
      ),
    });
    return [name, (rows[name] ?? []).map(clean)];
  });
  return Object.fromEntries(cleaned);
}

function versionWay(first: Snapshot, second: Snapshot): string | undefined {
  for (const [name, was] of Object.entries(first.versions)) {
    const is = second.versions[name];
    if (is !== undefined && is !== was && !name.startsWith('#'))
      return is > was ? 'version-higher' : 'version-lower';
  }
  return undefined;
}
