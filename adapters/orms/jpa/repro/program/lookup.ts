/** Writes the keys by which a test finds its rows. */

import type { PlanStep, PlanStepOf } from '../../../../repro/plan.js';
import type { Key } from '../../../../worker/protocol.js';
import { literal } from '../../java/syntax.js';
import { keyExpression, keyPaths, keyShape } from '../../mapping/key-shape.js';
import { ownType } from '../../mapping/value-classes.js';
import type { Subject } from '../subject.js';
import type { Scope } from './scope.js';
import { storedKey } from './stored-key.js';

export function keyValues(subject: Subject, entity: string, key: Key | null): string[] {
  const { keyColumns } = subject.mapping.entity(entity);
  return [key ?? []].flat().map((value, index) => {
    if (typeof value !== 'string') return String(value);
    const isConverted = keyColumns[index]?.type === 'converted';
    return isConverted ? `${ownType(subject, 'key')}.of(${literal(value.slice(1, -1))})` : literal(value);
  });
}

/** A merge that cascades to a new object stores a copy, and the object itself never learns the key. */
function isStoredAsCopy(past: PlanStep[], name: string): boolean {
  const since = past.slice(past.findIndex((step) => step.op === 'new' && step.object === name));
  const merge = since.findIndex(({ op }) => op === 'merge');
  return (
    merge >= 0 &&
    since.slice(merge).some((step) => step.op === 'flush' && step.commit !== false) &&
    !since.some((step) => (step.op === 'persist' || step.op === 'merge') && step.object === name)
  );
}

export function keyOf(scope: Scope, step: Pick<PlanStepOf<'load'>, 'object' | 'entity' | 'key'>): string {
  const { subject } = scope;
  const { object, entity, key } = step;
  const columns = (): string[] => {
    if (key !== null) return keyValues(subject, entity, key);
    if (!scope.isDeclared(object) || isStoredAsCopy(scope.past, object))
      return storedKey(subject, object, entity);
    return keyPaths(subject, entity).map((path) =>
      [scope.object(object), ...path.map((property) => `${subject.names.getter(property)}()`)].join('.'),
    );
  };
  return keyExpression(keyShape(subject, entity), columns());
}
