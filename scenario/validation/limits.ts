/** How large a scenario may be. Checking and judging take more than linear time, so bytes alone are no bound. */

import { sum } from '../../base/collections.js';
import type { Path, Problem } from '../../input/problem.js';
import { rowsIn } from '../direct-writes.js';
import type { Mapping, Scenario, Step, Values } from '../format.js';
import { derivedFrom, ownedRelation, rootOf } from '../layout-of.js';

const MAX_ENTITIES = 50;
const MAX_RELATIONS = 100;
const MAX_DECLARATIONS = 500;
const MAX_ROWS = 2_000;
const MAX_STEPS = 5_000;
const MAX_MEMBERS = 10_000;
const MAX_SEGMENTS = 100;
/** The most that MySQL allows an index. */
const MAX_KEY_COLUMNS = 16;
const MAX_EAGER = 100;
/** Of links, while the paths of all steps are followed. */
export const MAX_VISITS = 100_000_000;

type Measure = [path: Path, count: number, limit: number, things: string];

function problemsIn(measures: Measure[]): Problem[] {
  return measures
    .filter(([, count, limit]) => count > limit)
    .map(([path, , limit, things]) => ({
      path,
      message: `this has more than the limit of ${limit} ${things}`,
    }));
}

export function sizeProblems({ mapping, given = {}, steps }: Scenario): Problem[] {
  const entities = Object.values(mapping.entities);
  const rows = Object.values(given);
  const declarations = sum(entities, (entity) => {
    const { fields = {}, collections = {}, unique = [], callbacks = [] } = entity;
    const lists = [Object.keys(fields), Object.keys(collections), unique, callbacks, derivedFrom(entity)];
    return sum(lists, ({ length }) => length);
  });
  const members = sum(rows, ({ values }) => membersOf(values)) + sum(steps, membersIn);
  const longLoad = steps.findIndex((step) => segmentsIn(step) > MAX_SEGMENTS);
  return problemsIn([
    [['mapping', 'entities'], entities.length, MAX_ENTITIES, 'entities'],
    [
      ['mapping', 'entities'],
      declarations,
      MAX_DECLARATIONS,
      'fields, collections, constraints and callbacks',
    ],
    [['mapping', 'relations'], mapping.relations?.length ?? 0, MAX_RELATIONS, 'relations'],
    [['given'], rows.length, MAX_ROWS, 'rows'],
    [['steps'], sum(steps, (step) => rowsIn(step).length), MAX_ROWS, 'rows in direct writes'],
    [['steps'], steps.length, MAX_STEPS, 'steps'],
    [[], members, MAX_MEMBERS, 'values and members'],
    [['steps', longLoad, 'with'], segmentsIn(steps[longLoad]), MAX_SEGMENTS, 'path segments'],
  ]);
}

function membersOf(values: Values = {}): number {
  return sum(Object.values(values), (value) => (Array.isArray(value) ? value.length : 1));
}

function membersIn(step: Step): number {
  if ('values' in step) return membersOf(step.values ?? {});
  return 'members' in step
    ? (step.members?.length ?? 0)
    : sum(rowsIn(step), ([, values]) => membersOf(values));
}

function segmentsIn(step: Step | undefined): number {
  return step && 'with' in step ? sum(step.with ?? [], (path) => path.split('.').length) : 0;
}

/** Derived keys and eager relations can double with each entity of a chain. The mapping has no cycle of either. */
export function growthProblems(mapping: Mapping): Problem[] {
  const perRoot = (count: (root: string) => number): ((entity: string) => number) => {
    const known = new Map<string, number>();
    return (entity) => {
      const root = rootOf(mapping, entity);
      const result = known.get(root) ?? count(root);
      known.set(root, result);
      return result;
    };
  };
  const keyColumns = perRoot((root): number => {
    const { key } = mapping.entities[root] ?? {};
    if (typeof key !== 'object') return key === 'composite' ? 2 : 1;
    return sum(key.derivedFrom, (property) =>
      keyColumns(ownedRelation(mapping, root, property)?.inverse.entity ?? ''),
    );
  });
  const eager = perRoot((root): number => {
    const from = (end: { entity: string; fetch?: string }, target: string): number =>
      end.fetch === 'eager' && rootOf(mapping, end.entity) === root ? 1 + eager(target) : 0;
    return sum(
      mapping.relations ?? [],
      ({ owner, inverse }) => from(owner, inverse.entity) + from(inverse, owner.entity),
    );
  });
  return problemsIn(
    Object.keys(mapping.entities).flatMap((name): Measure[] => [
      [['mapping', 'entities', name, 'key'], keyColumns(name), MAX_KEY_COLUMNS, 'columns'],
      [['mapping', 'entities', name], eager(name), MAX_EAGER, 'paths that are loaded eagerly'],
    ]),
  );
}
