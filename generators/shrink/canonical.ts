/** Moves that bring scenarios with one cause to one form. */
import { omit } from '../../base/collections.js';
import type { Profile } from '../../oracle/profile/profile.js';
import type { GivenRow, Scenario, Step, Values } from '../../scenario/format.js';
import { namesIn } from '../../scenario/graph.js';
import { commits, objectsIn, propertiesOf } from '../../scenario/step-names.js';
import { withFlushesAsGiven } from './smaller-programs.js';

function isEdit(step: Step): boolean {
  return 'property' in step || step.op === 'persist' || step.op === 'remove';
}

/** The measure for `withEditsAsGiven`, which pays for an edit with loads. */
export function editCount({ steps }: Scenario): number {
  return steps.filter(isEdit).length;
}

/** The first edits may only prepare the state in which a later one fails. This stores that state beforehand. */
export function* withEditsAsGiven(scenario: Scenario, profile: Profile): Iterable<Scenario> {
  const { steps } = scenario;
  for (const [index, step] of steps.entries()) {
    if (commits(step)) return;
    if (isEdit(step) && steps.slice(index + 1).some(isEdit))
      yield* withFlushesAsGiven(
        { ...scenario, steps: steps.toSpliced(index + 1, 0, { op: 'flush' }) },
        profile,
      );
  }
}

/** The measure for `withOrphansRemoved`, which pays for the option with a step. */
export function orphanRemovalCount({ mapping: { relations = [] } }: Scenario): number {
  return relations.flatMap(({ owner, inverse }) => [owner, inverse]).filter((end) => end.orphanRemoval)
    .length;
}

/** A call of `remove` takes the place of orphan removal, which is only one way to ask for a delete. */
export function* withOrphansRemoved(scenario: Scenario): Iterable<Scenario> {
  const { mapping, given = {}, steps } = scenario;
  const { relations = [] } = mapping;
  for (const [at, relation] of relations.entries()) {
    for (const side of ['owner', 'inverse'] as const) {
      const { orphanRemoval, ...end } = relation[side];
      if (!orphanRemoval) continue;
      // Orphan removal implies this cascade.
      const cascade = [...new Set([...(end.cascade ?? []), 'remove'])];
      const plain = {
        ...mapping,
        relations: relations.with(at, { ...relation, [side]: { ...end, cascade } }),
      };
      yield { ...scenario, mapping: plain };
      for (const [index, step] of steps.entries()) {
        if (!('property' in step) || step.property !== end.property) continue;
        for (const object of Object.keys(given))
          for (const replaced of [1, 0])
            yield {
              ...scenario,
              mapping: plain,
              steps: steps.toSpliced(index + 1 - replaced, replaced, { op: 'remove', object }),
            };
      }
    }
  }
}

/** A stored object takes the place of a new one. */
export function* withStoredObjects(scenario: Scenario): Iterable<Scenario> {
  for (const made of scenario.steps) {
    if (made.op !== 'new') continue;
    const { object, entity, values = {} } = made;
    const properties = propertiesOf(scenario, object);
    const edits = Object.entries(values).flatMap(([property, value]): Step[] =>
      Array.isArray(value)
        ? value.map((member) => ({ op: 'add', object, property, member }))
        : [{ op: 'set', object, property, value }],
    );
    const stored = (row: GivenRow, ...steps: Step[]): Scenario => ({
      ...scenario,
      given: { ...scenario.given, [object]: row },
      steps: [
        { op: 'load', object, ...(properties.size > 0 && { with: [...properties.keys()] }) },
        ...scenario.steps.flatMap((step) => {
          if (step === made) return steps;
          return step.op === 'persist' && step.object === object ? [] : step;
        }),
      ],
    });
    yield stored({ entity }, ...edits);
    if (edits.length > 0) yield stored({ entity, values });
  }
}

/** A unique field takes the place of a one-to-one, whose key is only one kind of unique value. */
export function* withUniqueFields(scenario: Scenario): Iterable<Scenario> {
  const { entities, relations = [] } = scenario.mapping;
  for (const relation of relations) {
    const { kind, owner, inverse } = relation;
    const spec = entities[owner.entity];
    if (kind !== 'one-to-one' || inverse.property || !spec || spec.fields?.code) continue;
    const isOwn = (object: string, property: string): boolean =>
      property === owner.property && propertiesOf(scenario, object).get(property)?.entity === owner.entity;
    const moved = <Row extends { values?: Values }>(object: string, row: Row): Row => {
      const [code] = isOwn(object, owner.property) ? namesIn(row.values?.[owner.property]) : [];
      return code && row.values ? { ...row, values: { ...omit(row.values, owner.property), code } } : row;
    };
    const step = (old: Step): Step => {
      if (old.op === 'new') return moved(old.object, old);
      if (old.op === 'load') return { ...old, with: old.with?.filter((path) => !isOwn(old.object, path)) };
      return old.op === 'set' && isOwn(old.object, old.property) ? { ...old, property: 'code' } : old;
    };
    yield {
      ...scenario,
      mapping: {
        ...scenario.mapping,
        entities: {
          ...entities,
          [owner.entity]: { ...spec, fields: { ...spec.fields, code: { unique: true } } },
        },
        relations: relations.filter((other) => other !== relation),
      },
      given: Object.fromEntries(
        Object.entries(scenario.given ?? {}).map(([name, row]) => [name, moved(name, row)]),
      ),
      steps: scenario.steps.map(step),
    };
  }
}

/** Two entities take the place of one that links itself, where no object is at both ends. */
export function* withoutSelfRelation(scenario: Scenario): Iterable<Scenario> {
  const { mapping, given = {}, steps } = scenario;
  const [relation, ...others] = mapping.relations ?? [];
  const [name = '', ...more] = Object.keys(mapping.entities);
  if (!relation || others.length + more.length > 0) return;
  const targets = new Set<string>();
  const note = (object: string, property: string, members: string[]): void => {
    if (property === relation.owner.property) for (const member of members) targets.add(member);
    if (property === relation.inverse.property) targets.add(object);
  };
  const made = steps.flatMap((step) => (step.op === 'new' ? [[step.object, step] as const] : []));
  for (const [object, { values = {} }] of [...Object.entries(given), ...made])
    for (const [property, value] of Object.entries(values)) note(object, property, namesIn(value));
  for (const step of steps)
    if ('property' in step) note(step.object, step.property, objectsIn(step, () => true).slice(1));
  const target = `${name}Target`;
  const placed = <Row extends { entity: string }>(object: string, row: Row): Row =>
    targets.has(object) ? { ...row, entity: target } : row;
  const step = (old: Step): Step => {
    if (old.op === 'new') return placed(old.object, old);
    if (old.op !== 'load' || !old.with) return old;
    const { property } = relation[targets.has(old.object) ? 'inverse' : 'owner'];
    return { ...old, with: old.with.filter((path) => path === property) };
  };
  const spec = mapping.entities[name] ?? {};
  yield {
    ...scenario,
    mapping: {
      ...scenario.mapping,
      entities: { [name]: spec, [target]: spec },
      relations: [{ ...relation, inverse: { ...relation.inverse, entity: target } }],
    },
    given: Object.fromEntries(Object.entries(given).map(([object, row]) => [object, placed(object, row)])),
    steps: steps.map(step),
  };
}
