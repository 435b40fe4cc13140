import { DIRECT_OPS, isDirect, rowsIn } from './direct-writes.js';
import type { Entity, Property } from './ends.js';
import type { GivenRow, Scenario, Step, Values } from './format.js';
import { namesIn } from './graph.js';
import { modelOf } from './layout-of.js';

/** The objects that a step names, its subject first. `isRelation` tells an object's name from a value. */
export function objectsIn(step: Step, isRelation: (property: string) => boolean): string[] {
  const linksIn = (values: Values): string[] =>
    Object.entries(values).flatMap(([property, value]) => (isRelation(property) ? namesIn(value) : []));
  if (!('object' in step)) return rowsIn(step).flatMap(([name, values]) => [name, ...linksIn(values)]);
  if (step.op === 'share') return [step.object, step.from];
  if (step.op === 'new' || step.op === 'embed' || step.op === 'patch')
    return [step.object, ...linksIn(step.values ?? {})];
  if (!('property' in step) || !isRelation(step.property)) return [step.object];
  if (step.op === 'set' && step.byKey) return [step.object];
  if ('value' in step) return [step.object, ...namesIn(step.value)];
  if ('member' in step) return [step.object, step.member];
  return [step.object, ...('members' in step ? namesIn(step.members) : [])];
}

/** The entity of every name, aliases included. */
export function entitiesOfObjects({ given, steps }: Pick<Scenario, 'given' | 'steps'>): Map<string, string> {
  const entities = new Map(Object.entries(given ?? {}).map(([name, row]) => [name, row.entity]));
  for (const step of steps) {
    if (step.op === 'new') entities.set(step.object, step.entity);
    if (isDirect(step)) for (const [name] of rowsIn(step)) entities.set(name, step.entity);
    if (step.op === 'alias') entities.set(step.as, entities.get(step.object) ?? '');
  }
  return entities;
}

/** The objects and rows that the steps bring into being. */
export function madeIn({ given = {}, steps }: Scenario): [string, Pick<GivenRow, 'entity' | 'key'>][] {
  const made = new Map<string, Pick<GivenRow, 'entity' | 'key'>>();
  for (const step of steps) {
    if (step.op === 'new') made.set(step.object, step);
    if (step.op !== 'insert' && step.op !== 'upsert') continue;
    for (const [name] of rowsIn(step))
      if (!given[name] && !made.has(name)) made.set(name, { entity: step.entity });
  }
  return [...made];
}

/** Whether a step ends the transaction by committing it. */
export function commits(step: { op: string; commit?: boolean } | undefined): boolean {
  return (step?.op === 'flush' && step.commit !== false) || DIRECT_OPS.some((op) => op === step?.op);
}

/** Ends the blocks that these steps leave open, and commits. */
export function withCommit(steps: Step[]): Step[] {
  let depth = 0;
  for (const { op } of steps) {
    if (op === 'begin') depth++;
    else if (op === 'end') depth--;
    else if (op === 'rollback' || op === 'reopen') depth = 0;
  }
  return [...steps, ...Array.from({ length: depth }, (): Step => ({ op: 'end' })), { op: 'flush' }];
}

export function entityOfObject(scenario: Scenario, object: string): Entity | undefined {
  return modelOf(scenario.mapping).entities.get(entitiesOfObjects(scenario).get(object) ?? '');
}

export function propertiesOf(scenario: Scenario, object: string): Map<string, Property> {
  return entityOfObject(scenario, object)?.properties ?? new Map();
}
