/** Checks the options of the steps that load, patch, lock or go past the context. */
import { unknownName } from '../../input/input-error.js';
import type { Problem } from '../../input/problem.js';
import type { Entity } from '../ends.js';
import type { Step, StepOf } from '../format.js';
import { DISCRIMINATOR, type FieldLayout, LABEL, VERSION } from '../layout.js';
import { ownFields } from '../supplied.js';
import { isTyped } from '../types/canonical.js';

/** Paths start at the step. `entity` is that of its object or row. */
export function optionProblem(step: Step, entity: Entity): Problem | undefined {
  switch (step.op) {
    case 'load':
      return loadProblem(step, entity);
    case 'soft-remove':
    case 'restore':
      return entity.fields.some(({ stamp }) => stamp === 'deleted')
        ? undefined
        : { path: [], message: `${entity.name} has no field with the stamp "deleted"` };
    case 'set':
      if (step.byKey && entity.properties.get(step.property)?.relation.keyField?.access !== 'writable')
        return {
          path: ['byKey'],
          message: `${entity.name}.${step.property} is no relation with a writable keyField`,
        };
      if (step.byKey && entity.properties.get(step.property)?.side !== 'owner')
        return { path: ['byKey'], message: 'only the owner has the keyField' };
      if (step.sql && !/^\w+$/.test(step.value ?? ''))
        return { path: ['value'], message: 'a value in SQL holds only letters, digits and underscores' };
      return (
        step.sql &&
        unknownField(['property'], `text field of ${entity.name}`, [step.property], plainFields(entity))
      );
    case 'patch':
      return patchProblem(step, entity);
    case 'lock':
      return step.mode === 'pessimistic' || entity.version
        ? undefined
        : { path: ['mode'], message: `${entity.name} has no version` };
    case 'interfere':
      return interferenceProblem(step, entity);
    default:
      return undefined;
  }
}

function plainFields(entity: Entity): FieldLayout[] {
  return ownFields(entity).filter((field) => !isTyped(field) && !field.path);
}

function unknownField(
  path: string[],
  kind: string,
  names: string[],
  fields: FieldLayout[],
): Problem | undefined {
  const valid = fields.map(({ name }) => name);
  const wrong = names.find((name) => !valid.includes(name));
  return wrong === undefined ? undefined : { path, message: unknownName(kind, wrong, valid) };
}

function loadProblem(
  { with: paths = [], only, readOnly, refresh }: StepOf<'load'>,
  entity: Entity,
): Problem | undefined {
  if ([paths.length > 0, only, readOnly, refresh].filter(Boolean).length > 1)
    return { path: [], message: 'give only one of "with", "only", "readOnly" and "refresh"' };
  return unknownField(
    ['only'],
    `field of ${entity.name} that is not embedded`,
    only ?? [],
    entity.fields.filter(({ path }) => !path),
  );
}

function patchProblem({ values, unmapped = [] }: StepOf<'patch'>, entity: Entity): Problem | undefined {
  const list = Object.entries(values).find(([, value]) => Array.isArray(value));
  if (list)
    return { path: ['values', list[0]], message: 'a patch gives fields and to-ones, and no collection' };
  const mapped = mappedNames(entity);
  for (const [index, key] of unmapped.entries()) {
    const path = ['unmapped', index];
    if (unmapped.indexOf(key) < index) return { path, message: 'this key is listed twice' };
    if (mapped.includes(key))
      return { path, message: `${entity.name} maps this name, so choose one that is no property or column` };
    if (key !== '__proto__' && !/^[A-Za-z]\w*$/.test(key))
      return {
        path,
        message: 'an unmapped key is __proto__, or a letter followed by letters, digits or underscores',
      };
  }
  return undefined;
}

/** An ORM may have a property for a column, too. */
function mappedNames({ keyColumns, fields, collections, embedded, properties }: Entity): string[] {
  return [
    LABEL,
    VERSION,
    DISCRIMINATOR,
    ...[...keyColumns, ...fields, ...collections].map(({ name }) => name),
    ...fields.map(({ column }) => column),
    ...embedded.flatMap(({ path }) => path.slice(0, 1)),
    ...[...properties].flatMap(
      ([
        name,
        {
          relation: { keyField, storage },
        },
      ]) => [
        name,
        ...(keyField ? [keyField.name] : []),
        ...(storage.kind === 'column' ? storage.columns : []),
      ],
    ),
  ];
}

function interferenceProblem({ values }: StepOf<'interfere'>, entity: Entity): Problem | undefined {
  if (entity.inheritance === 'joined')
    return {
      path: ['row'],
      message: 'a second writer changes one table, and a joined hierarchy has several',
    };
  if (values && Object.keys(values).length === 0)
    return { path: ['values'], message: 'give a value, or null to delete the row' };
  return unknownField(
    ['values'],
    `text field of ${entity.name} with no constraint`,
    Object.keys(values ?? {}),
    freeFields(entity),
  );
}

/** Those to which a second writer can give any text. */
export function freeFields(entity: Entity): FieldLayout[] {
  const constrained = entity.unique.flatMap(({ properties }) => properties);
  return plainFields(entity).filter(
    ({ name, unique, required }) => !unique && !required && !constrained.includes(name),
  );
}
