/** Checks what a direct write may name. Its rows and their values are checked like any others. */

import { unknownName } from '../../input/input-error.js';
import type { Path, Problem } from '../../input/problem.js';
import { rowsIn } from '../direct-writes.js';
import type { Entity } from '../ends.js';
import type { DirectStep, StepOf, Values } from '../format.js';
import { isChosen } from '../storage/keys.js';
import { ownFields } from '../supplied.js';
import { isTyped } from '../types/canonical.js';

/** Paths start at the step. */
export function directWriteProblem(step: DirectStep, entity: Entity): Problem | undefined {
  const rows = rowsIn(step);
  if (rows.length === 0) return { path: ['rows'], message: 'a direct write needs at least one row' };
  if (new Set(rows.map(([name]) => name)).size < rows.length)
    return { path: ['rows'], message: 'a row is listed twice' };
  if ('stale' in step && step.stale && !entity.version)
    return { path: ['stale'], message: `${entity.name} has no version` };
  if (step.op === 'insert' && step.returning && entity.key !== 'generated' && entity.key !== 'sequence')
    return {
      path: ['returning'],
      message: `the key of ${entity.name} comes neither from the insert nor from a sequence`,
    };
  const problems = rows.map(([name, values]) => rowProblem(step, entity, values, ['rows', name]));
  return (step.op === 'upsert' ? upsertProblem(step, entity) : undefined) ?? problems.find(Boolean);
}

function rowProblem(step: DirectStep, entity: Entity, values: Values, path: Path): Problem | undefined {
  const names = Object.keys(values);
  if (step.op === 'update' && names.length === 0)
    return { path, message: 'an update needs at least one value' };
  const needed = step.op === 'insert' || step.op === 'upsert' ? [...entity.derivedFrom] : [];
  if (step.op === 'upsert' && step.on) needed.push(step.on);
  const missing = needed.find((name) => (values[name] ?? null) === null);
  if (missing) return { path, message: `this row is known by its ${missing}, so it needs a value for that` };
  const columns = [
    ...ownFields(entity).map((field) => field.name),
    ...[...entity.properties].flatMap(([name, end]) => (end.holdsKey && !end.relation.readOnly ? name : [])),
  ];
  const unnamed = step.op === 'upsert' && step.objects && columns.find((name) => !names.includes(name));
  if (unnamed)
    return {
      path,
      message: `an object has every property, so this row needs a value or null for ${unnamed}`,
    };
  for (const name of names) {
    const end = entity.properties.get(name);
    const message = `${entity.name}.${name} is not stored with its row`;
    if (end && (end.side !== 'owner' || (!end.holdsKey && end.relation.storage.kind !== 'table')))
      return { path: [...path, name], message: `${message}. Write the row that holds the link` };
    if (Array.isArray(values[name]) && step.op !== 'insert')
      return { path: [...path, name], message: `${message}, so only an insert takes it` };
  }
  return undefined;
}

function upsertProblem({ on, keep, where, stale }: StepOf<'upsert'>, entity: Entity): Problem | undefined {
  const unique = entity.fields.filter((field) => field.unique && !field.deferred).map(({ name }) => name);
  if (on && !unique.includes(on))
    return { path: ['on'], message: unknownName(`unique field of ${entity.name}`, on, unique) };
  if (!on && !isChosen(entity) && entity.key !== 'derived')
    return { path: [], message: `a new ${entity.name} has no key yet, so "on" must name a unique field` };
  if ([keep, where, stale].filter(Boolean).length > 1)
    return { path: [], message: 'give only one of "keep", "where" and "stale"' };
  const plain = ownFields(entity)
    .filter((field) => !isTyped(field) && !field.path)
    .map(({ name }) => name);
  const wrong = Object.keys(where ?? {}).find((name) => !plain.includes(name));
  if (wrong)
    return { path: ['where', wrong], message: unknownName(`text field of ${entity.name}`, wrong, plain) };
  return where && Object.keys(where).length === 0
    ? { path: ['where'], message: 'a condition needs a field' }
    : undefined;
}
