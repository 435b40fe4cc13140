/** Checks the options that change which columns a field or a relation has, and a mapping's settings. */
import { unknownName } from '../../input/input-error.js';
import type { Path, Problem } from '../../input/problem.js';
import type { FieldSpec, Mapping, RelationSpec, Setting } from '../format.js';
import { givesKey, inheritanceOf, rootOf } from '../layout-of.js';
import { isSupplied } from '../supplied.js';
import { isTyped } from '../types/canonical.js';

const OPPOSITES: Setting[][] = [
  ['batched', 'unbatched'],
  ['joined-loads', 'separate-loads'],
];

export function columnProblems(mapping: Mapping): Problem[] {
  const problems: Problem[] = [];
  const report = (path: Path, message: string | undefined): void => {
    if (message) problems.push({ path: ['mapping', ...path], message });
  };
  for (const [name, spec] of Object.entries(mapping.entities)) {
    const fields = Object.entries(spec.fields ?? {});
    if (spec.table && spec.extends && inheritanceOf(mapping, name) !== 'joined')
      report(['entities', name, 'table'], `${name} is stored in the table of its root`);
    if (fields.filter(([, { stamp }]) => stamp === 'deleted').length > 1)
      report(['entities', name], 'one stamp marks a row as deleted');
    for (const [property, field] of fields)
      report(['entities', name, 'fields', property], fieldProblem(mapping, name, property, field));
  }
  for (const [index, relation] of (mapping.relations ?? []).entries())
    report(['relations', index], relationProblem(mapping, relation));
  const { settings = [] } = mapping;
  for (const pair of OPPOSITES)
    if (pair.every((name) => settings.includes(name)))
      report(['settings'], `give only one of ${pair.join(' and ')}`);
  return problems;
}

function isPlain(field: FieldSpec): boolean {
  return (
    !isTyped(field) &&
    !isSupplied(field) &&
    !field.in &&
    !field.deferred &&
    field.default === undefined &&
    field.insertable !== false
  );
}

function fieldProblem(
  { entities, relations = [] }: Mapping,
  entity: string,
  name: string,
  field: FieldSpec,
): string | undefined {
  const { extends: base, documents } = entities[entity] ?? {};
  if (field.column && documents?.[field.in?.split('.')[0] ?? '']) return 'a part of a document has no column';
  if (field.column && relations.some(({ joinOn }) => joinOn === name))
    return 'a relation joins on this field, so it keeps its name';
  if (field.naturalId && (base || !isPlain(field)))
    return 'a natural id is a plain text field of a root entity';
  return field.stamp === 'deleted' && (base || field.in)
    ? 'the stamp of a soft delete is on a root entity, and is not embedded'
    : undefined;
}

function relationProblem(mapping: Mapping, relation: RelationSpec): string | undefined {
  const { kind, owner, inverse, column, references, keyField, sharesPart } = relation;
  const special = [references, keyField, sharesPart].filter(Boolean);
  if (!column && special.length === 0) return undefined;
  if (!kind.endsWith('one') || givesKey(mapping, relation))
    return 'only a to-one that gives no key takes column, references, keyField or sharesPart';
  if (special.length > 1) return 'give only one of references, keyField and sharesPart';
  const [own, target] = [owner, inverse].map(({ entity }) => mapping.entities[rootOf(mapping, entity)]);
  if (relation.readOnly && (references || sharesPart || keyField === 'read-only'))
    return 'a read-only relation takes only a writable keyField';
  if (keyField && (target?.key === 'composite' || typeof target?.key === 'object'))
    return 'a keyField needs a target whose key is one column of its own';
  if (
    sharesPart &&
    (own?.key !== 'composite' ||
      target?.key !== 'composite' ||
      relation.onDelete === 'set-null' ||
      relation.in)
  )
    return 'sharesPart needs a composite key on both entities, and is neither embedded nor set to null by a delete';
  if (!references) return undefined;
  if (mapping.entities[inverse.entity]?.extends) return 'only a field of a root entity can be referenced';
  const fields = Object.entries(target?.fields ?? {});
  const valid = fields.flatMap(([name, field]) =>
    isPlain(field) && (field.naturalId || (field.unique && field.required)) ? name : [],
  );
  return valid.includes(references)
    ? undefined
    : unknownName(`required, unique text field of ${inverse.entity}`, references, valid);
}
