/** The usual ways round a fault, each as a changed scenario. Only a play can tell whether one helps. */

import { isProperty } from '../scenario/ends.js';
import type { Mapping, Scenario, Step } from '../scenario/format.js';
import { commits, propertiesOf } from '../scenario/step-names.js';

export interface Remedy {
  /** Its kind. One that helps is enough of each. */
  remedy: 'flush-between' | 'both-sides' | 'load-first' | 'explicit-call' | 'deferred-constraint';
  text: string;
  scenario: Scenario;
}

/** Some of them may be invalid. The least intrusive of each kind comes first. */
export function remediesFor(scenario: Scenario): Remedy[] {
  return [flushes, otherSides, earlyLoads, explicitCalls, deferrals].flatMap((make) => make(scenario));
}

function inserting(scenario: Scenario, index: number, ...steps: Step[]): Scenario {
  return { ...scenario, steps: scenario.steps.toSpliced(index, 0, ...steps) };
}

/** No step has a number in a bug report. */
function stepWords(step: Step | undefined): string {
  if (!step || !('object' in step)) return `the ${step?.op}`;
  if (!('property' in step)) return `the ${step.op} of ${step.object}`;
  const property = `${step.object}.${step.property}`;
  if (step.op === 'add') return `adding ${step.member} to ${property}`;
  if (step.op === 'drop') return `taking ${step.member} out of ${property}`;
  return step.op === 'set' ? `setting ${property} to ${step.value}` : `changing ${property}`;
}

function flushes(scenario: Scenario): Remedy[] {
  const { steps } = scenario;
  const places = [...steps.keys()].filter((index) => {
    const isEdit = !['load', 'reference', 'new', 'flush', 'reopen', 'alias'].includes(steps[index]?.op ?? '');
    return isEdit && index + 1 < steps.length && steps[index + 1]?.op !== 'flush';
  });
  return [false, true].flatMap((commit) =>
    places.map((index) => ({
      remedy: 'flush-between' as const,
      text: `Flush ${commit ? 'and commit' : 'inside the transaction'} after ${stepWords(steps[index])}.`,
      scenario: inserting(scenario, index + 1, commit ? { op: 'flush' } : { op: 'flush', commit }),
    })),
  );
}

/** The edit of the opposite property that keeps it in step with this one. */
function mirrorOf(scenario: Scenario, step: Step): Extract<Step, { op: 'add' | 'drop' | 'set' }> | undefined {
  if (step.op !== 'add' && step.op !== 'drop' && step.op !== 'set') return undefined;
  const opposite = propertiesOf(scenario, step.object).get(step.property)?.opposite;
  const former = scenario.given?.[step.object]?.values?.[step.property];
  const object = step.op === 'set' ? (step.value ?? former) : step.member;
  if (!opposite || !isProperty(opposite) || typeof object !== 'string') return undefined;
  const linked = step.op === 'set' ? step.value !== null : step.op === 'add';
  const { property } = opposite;
  return opposite.many
    ? { op: linked ? 'add' : 'drop', object, property, member: step.object }
    : { op: 'set', object, property, value: linked ? step.object : null };
}

function otherSides(scenario: Scenario): Remedy[] {
  const loads: Step[] = [];
  const edited = new Set<string>();
  const steps = scenario.steps.flatMap((step) => {
    const mirror = mirrorOf(scenario, step);
    const isWritten = (other: Step): boolean =>
      'property' in other && other.object === mirror?.object && other.property === mirror.property;
    if (!mirror || scenario.steps.some(isWritten)) return [step];
    if (scenario.given?.[mirror.object])
      loads.push({ op: 'load', object: mirror.object, with: [mirror.property] });
    edited.add(`${mirror.object}.${mirror.property}`);
    return [step, mirror];
  });
  const text = `Set both sides: keep ${[...edited].join(' and ')} in step too.`;
  return edited.size > 0
    ? [{ remedy: 'both-sides', text, scenario: { ...scenario, steps: [...loads, ...steps] } }]
    : [];
}

function earlyLoads(scenario: Scenario): Remedy[] {
  const start =
    scenario.steps.findLastIndex(({ op }, index) => op === 'reopen' && index < scenario.steps.length - 1) + 1;
  const loading = (text: string, ...loads: Step[]): Remedy => ({
    remedy: 'load-first',
    text,
    scenario: inserting(scenario, start, ...loads),
  });
  const stored = Object.keys(scenario.given ?? {});
  const referenced = stored.filter((name) =>
    scenario.steps.some((step) => step.op === 'reference' && step.object === name),
  );
  const whole = stored.map(
    (object): Step => ({ op: 'load', object, with: [...propertiesOf(scenario, object).keys()] }),
  );
  return [
    ...referenced.map((object) =>
      loading(`Load ${object} first, in place of using a reference.`, { op: 'load', object }),
    ),
    ...stored.flatMap((object) =>
      [...propertiesOf(scenario, object).keys()].map((property) =>
        loading(`Load ${object}.${property} first.`, { op: 'load', object, with: [property] }),
      ),
    ),
    ...(whole.length > 1 ? [loading('Load every object with all its relations first.', ...whole)] : []),
  ];
}

/** Only `persist`, which says what the program means already. A `remove` would do the ORM's work by hand. */
function explicitCalls(scenario: Scenario): Remedy[] {
  const { steps } = scenario;
  const last = steps.findLastIndex(commits);
  return steps.flatMap((made): Remedy[] => {
    if (made.op !== 'new' || last < 0) return [];
    const { object } = made;
    if (steps.some((step) => step.op === 'persist' && step.object === object)) return [];
    const text = `Persist ${object} explicitly before the flush.`;
    return [
      { remedy: 'explicit-call', text, scenario: inserting(scenario, last, { op: 'persist', object }) },
    ];
  });
}

/** Each constraint that could wait for the commit, with its name. */
function constraintsOf({ entities, relations = [] }: Mapping): [string, { deferred?: boolean }][] {
  const unique = Object.entries(entities).flatMap(([name, { fields = {}, unique: several = [] }]) => [
    ...Object.entries(fields).flatMap(([field, spec]) =>
      spec.unique ? [[`${name}.${field}`, spec] as const] : [],
    ),
    ...several.map((spec) => [`${name} (${spec.properties.join(', ')})`, spec] as const),
  ]);
  return [
    ...unique.map(([what, spec]): [string, object] => [`the unique constraint on ${what}`, spec]),
    ...relations.map((spec): [string, object] => [
      `the foreign key of ${spec.owner.entity}.${spec.owner.property}`,
      spec,
    ]),
  ];
}

function deferrals(scenario: Scenario): Remedy[] {
  return constraintsOf(scenario.mapping).flatMap(([what, { deferred }], index): Remedy[] => {
    if (deferred) return [];
    const mapping = structuredClone(scenario.mapping);
    Object.assign(constraintsOf(mapping)[index]?.[1] ?? {}, { deferred: true });
    return [
      {
        remedy: 'deferred-constraint',
        text: `Defer ${what} until the commit.`,
        scenario: { ...scenario, mapping },
      },
    ];
  });
}
