/** Candidates with the same mapping, and fewer or plainer steps and rows. */

import { predict } from '../../oracle/predict.js';
import type { Profile } from '../../oracle/profile/profile.js';
import type { Entity } from '../../scenario/ends.js';
import type { Scenario, Step, Values } from '../../scenario/format.js';
import { givenOf } from '../../scenario/graph.js';
import { modelOf } from '../../scenario/layout-of.js';
import { entitiesOfObjects } from '../../scenario/step-names.js';
import { keyOf, rewrite } from './rewrite.js';

/** Stores what the first flushes wrote as given rows, and goes on from there. */
export function* withFlushesAsGiven(scenario: Scenario, profile: Profile): Iterable<Scenario> {
  const prediction = predict(scenario, profile);
  if (!prediction.supported) return;
  const model = modelOf(scenario.mapping);
  const flushes = prediction.checkpoints.filter(({ kind }) => kind === 'flush');
  for (let index = flushes.length - 1; index > 0; index--) {
    const graph = flushes[index]?.before;
    const cut = (flushes[index - 1]?.step ?? 0) + 1;
    if (!graph) continue;
    const loads = scenario.steps
      .slice(0, cut)
      .filter((step) => step.op === 'load' && graph.nodes.has(step.object));
    const loadAll = (deep: boolean): Step[] =>
      [...graph.nodes].map(([object, { entity }]) => {
        const paths = [...(model.entities.get(entity)?.properties.keys() ?? [])];
        return deep && paths.length > 0 ? { op: 'load', object, with: paths } : { op: 'load', object };
      });
    for (const opening of [loads, [...loads, ...loadAll(false)], loadAll(true)]) {
      yield { ...scenario, given: givenOf(model, graph), steps: [...opening, ...scenario.steps.slice(cut)] };
    }
  }
}

export function* withoutObjects(scenario: Scenario): Iterable<Scenario> {
  for (const gone of [...entitiesOfObjects(scenario).keys()].reverse()) {
    yield rewrite(scenario, { object: (name) => (name === gone ? undefined : name) });
  }
}

/** Lets one stored object play the part of another. */
export function* withMergedObjects(scenario: Scenario): Iterable<Scenario> {
  const entities = entitiesOfObjects(scenario);
  for (const [gone, entity] of entities) {
    for (const [heir, row] of Object.entries(scenario.given ?? {})) {
      if (heir === gone || row.entity !== entity) continue;
      const steps = scenario.steps.map(
        (step): Step => (step.op === 'new' && step.object === gone ? { op: 'load', object: gone } : step),
      );
      const merged = rewrite(
        { ...scenario, given: { [gone]: { entity }, ...scenario.given }, steps },
        { object: (name) => (name === gone ? heir : name) },
      );
      yield merged;
    }
  }
}

export function* withoutSteps(scenario: Scenario): Iterable<Scenario> {
  const { steps } = scenario;
  for (const length of [8, 4, 3, 2, 1]) {
    for (let start = steps.length - length; start >= 0; start -= length > 2 ? length : 1) {
      yield { ...scenario, steps: steps.toSpliced(start, length) };
    }
  }
}

/** Two steps that undo each other, or that write the two sides of one link, can only go together. */
export function* withoutStepPairs(scenario: Scenario): Iterable<Scenario> {
  const edits = scenario.steps.filter(
    (step) => 'property' in step || !('object' in step) || step.op === 'merge',
  );
  for (const [index, first] of edits.entries()) {
    for (const second of edits.slice(index + 1, index + 5)) {
      yield { ...scenario, steps: scenario.steps.filter((step) => step !== first && step !== second) };
    }
  }
}

export function* withPlainerSteps(scenario: Scenario): Iterable<Scenario> {
  const { steps } = scenario;
  const entities = entitiesOfObjects(scenario);
  const objects = [...entities.keys()];
  for (const [index, step] of steps.entries()) {
    for (const plainer of plainerSteps(step, objects))
      yield { ...scenario, steps: steps.with(index, plainer) };
    if (step.op === 'query') {
      const results = Object.keys(scenario.given ?? {}).filter((name) => entities.get(name) === step.entity);
      const loads = results.map(
        (object): Step => ({ op: 'load', object, ...(step.with && { with: step.with }) }),
      );
      yield { ...scenario, steps: steps.toSpliced(index, 1, ...loads) };
    }
    const entity =
      'object' in step ? modelOf(scenario.mapping).entities.get(entities.get(step.object) ?? '') : undefined;
    const mirrored = entity && fromOwner(entity, step);
    if (mirrored) yield { ...scenario, steps: steps.with(index, mirrored) };
    const earlier = steps.findIndex(
      (other) => 'object' in other && 'object' in step && other.object === step.object,
    );
    const joined = earlier >= 0 && earlier < index ? join(steps[earlier], step) : undefined;
    if (joined) yield { ...scenario, steps: steps.with(earlier, joined).toSpliced(index, 1) };
  }
  for (const [name, { key, values, ...row }] of Object.entries(scenario.given ?? {})) {
    if (key !== undefined) yield { ...scenario, given: { ...scenario.given, [name]: { ...row, values } } };
    for (const fewer of fewerValues(values)) {
      yield { ...scenario, given: { ...scenario.given, [name]: { ...row, ...keyOf({ key }), ...fewer } } };
    }
  }
}

/** The same edit, made on the owning side. */
function fromOwner(entity: Entity, step: Step): Step | undefined {
  const end = 'property' in step ? entity.properties.get(step.property) : undefined;
  const property = end?.side === 'inverse' ? end.opposite.property : null;
  if (!end || !property || (step.op !== 'set' && step.op !== 'add' && step.op !== 'drop')) return undefined;
  const object = step.op === 'set' ? step.value : step.member;
  if (object === null) return undefined;
  if (!end.opposite.many)
    return { op: 'set', object, property, value: step.op === 'drop' ? null : step.object };
  return step.op === 'set' ? undefined : { op: step.op, object, property, member: step.object };
}

function join(first: Step | undefined, second: Step): Step | undefined {
  if (first?.op === 'load' && second.op === 'load') {
    return { ...first, with: [...new Set([...(first.with ?? []), ...(second.with ?? [])])] };
  }
  if (first?.op !== 'new') return undefined;
  if (second.op === 'set') return { ...first, values: { ...first.values, [second.property]: second.value } };
  return undefined;
}

function* fewerValues(values: Values = {}): Iterable<{ values?: Values }> {
  const entries = Object.entries(values);
  for (const [index, [property, value]] of entries.entries()) {
    yield entries.length > 1 ? { values: Object.fromEntries(entries.toSpliced(index, 1)) } : {};
    if (!Array.isArray(value) || value.length < 2) continue;
    for (const member of value.keys())
      yield { values: { ...values, [property]: value.toSpliced(member, 1) } };
  }
}

function* plainerSteps(step: Step, objects: string[]): Iterable<Step> {
  switch (step.op) {
    case 'merge':
      yield { op: 'persist', object: step.object };
      break;
    case 'query':
      yield { op: 'query', entity: step.entity };
      for (const object of objects) yield { op: 'load', object, ...(step.with && { with: step.with }) };
      yield { op: 'flush' };
      break;
    case 'flush':
    case 'begin':
      yield { op: 'flush' };
      break;
    case 'detach':
    case 'rollback':
      yield { op: 'reopen' };
      break;
    case 'reference':
      yield { op: 'load', object: step.object };
      break;
    case 'load':
      for (const [index, path] of (step.with ?? []).entries()) {
        const paths = (step.with ?? []).toSpliced(
          index,
          1,
          ...(path.includes('.') ? [path.replace(/\.\w+$/, '')] : []),
        );
        yield { op: 'load', object: step.object, ...(paths.length > 0 && { with: [...new Set(paths)] }) };
      }
      break;
    case 'new':
      for (const fewer of fewerValues(step.values))
        yield {
          op: 'new',
          object: step.object,
          entity: step.entity,
          ...keyOf(step),
          ...(step.reuses && { reuses: step.reuses }),
          ...fewer,
        };
      if (step.key !== undefined || step.reuses)
        yield { op: 'new', object: step.object, entity: step.entity, values: step.values };
      break;
    case 'clear':
    case 'replace':
    case 'assign':
    case 'share': {
      const target = { object: step.object, property: step.property };
      for (const member of objects)
        yield* [{ op: 'drop', ...target, member } as const, { op: 'add', ...target, member } as const];
      yield { op: 'clear', ...target };
      if (step.op === 'share')
        for (const member of objects) yield { op: 'replace', ...target, members: [member] };
      if (!('members' in step) || !step.members) break;
      yield { op: 'replace', ...target, members: step.members };
      for (const index of step.members.keys()) yield { ...step, members: step.members.toSpliced(index, 1) };
      break;
    }
    default:
  }
}
