/** Checks the types of an entity's fields, and its embedded values. */

import { unknownName } from '../../input/input-error.js';
import type { Path } from '../../input/problem.js';
import type { EntitySpec, FieldSpec, Mapping } from '../format.js';
import { embeddedOf, givesKey, inheritanceOf } from '../layout-of.js';
import { isSupplied } from '../supplied.js';
import { ARRAY_TYPES, isTyped } from '../types/canonical.js';

type Report = (path: Path, message: string) => void;

const DEEPEST = 4;

/** Not every database can index the others. */
function isIndexable({ type, array, in: embedded }: FieldSpec): boolean {
  return type !== 'json' && type !== 'binary' && !array && !embedded;
}

export function checkFields(mapping: Mapping, name: string, spec: EntitySpec, report: Report): void {
  const constrained = (spec.unique ?? []).flatMap(({ properties }) => properties);
  const joins = (mapping.relations ?? []).filter(({ owner, inverse }) =>
    [owner.entity, inverse.entity].includes(name),
  );
  for (const [property, field] of Object.entries(spec.fields ?? {})) {
    const refuse = (message: string): void => report(['fields', property], message);
    const { type = 'text', array, in: embedded } = field;
    if (array && !ARRAY_TYPES.includes(type)) refuse(`an array holds one of ${ARRAY_TYPES.join(', ')}`);
    if ((field.unique || constrained.includes(property)) && !isIndexable(field))
      refuse('JSON, binary data, an array and a part of an embedded value cannot be unique');
    if (joins.some(({ joinOn }) => joinOn === property) && (isTyped(field) || embedded))
      refuse('a relation joins on this field, so it must be plain text');
    if (embedded && field.required) refuse('an embedded value may be null, so no part of it is required');
    if (field.lazy && (embedded || isSupplied(field)))
      refuse('a lazy field is not embedded, and takes none of generatedFrom, stamp and hook');
    const isLinkedBy = joins.some(({ joinOn, references, inverse }) =>
      [joinOn, inverse.entity === name && references].includes(property),
    );
    if (field.lazy && (field.naturalId || isLinkedBy))
      refuse('rows are found by this field, so it comes with every load and cannot be lazy');
    const isClosed = field.insertable === false || field.updatable === false;
    if (
      spec.documents?.[embedded?.split('.')[0] ?? ''] &&
      (array || isClosed || !['text', 'integer'].includes(type))
    )
      refuse('a part of a document is text or an integer, with no other options');
  }
}

export function checkSupplied(mapping: Mapping, name: string, spec: EntitySpec, report: Report): void {
  const fields = Object.entries(spec.fields ?? {});
  const constrained = (spec.unique ?? []).flatMap(({ properties }) => properties);
  const isInColumn = (field: FieldSpec): boolean => !spec.documents?.[field.in?.split('.')[0] ?? ''];
  const sources = fields.flatMap(([source, field]) =>
    isTyped(field) || isSupplied(field) || !isInColumn(field) ? [] : source,
  );
  for (const [property, field] of fields) {
    const refuse = (message: string): void => report(['fields', property], message);
    const options = [field.default, field.generatedFrom, field.stamp, field.hook].filter(
      (option) => option !== undefined,
    );
    if (options.length === 0) continue;
    if (
      (field.default !== undefined || field.stamp) &&
      spec.extends &&
      inheritanceOf(mapping, name) !== 'joined'
    )
      refuse(
        'a subtype in a single table can have no default and no stamp, since other types share its columns',
      );
    if (options.length > 1) refuse('give only one of default, generatedFrom, stamp and hook');
    if (isTyped(field) || !isInColumn(field) || field.unique || constrained.includes(property))
      refuse('a field with a supplied value has no type, is not unique, and is no part of a document');
    if (isSupplied(field) && (field.required || field.insertable === false || field.updatable === false))
      refuse('the program never writes this field, so it takes none of required, insertable and updatable');
    if (!/^[\w -]*$/.test(field.default ?? ''))
      refuse('a default holds only letters, digits, spaces, hyphens and underscores');
    if (field.generatedFrom && !sources.includes(field.generatedFrom))
      refuse(unknownName(`text field that ${name} declares`, field.generatedFrom, sources));
  }
}

export function checkEmbedded(mapping: Mapping, name: string, spec: EntitySpec, report: Report): void {
  const paths = embeddedOf(mapping, name).map(({ path }) => path);
  const outermost = paths.flatMap((path) => (path.length === 1 ? path : []));
  for (const document of Object.keys(spec.documents ?? {}))
    if (!outermost.includes(document))
      report(['documents', document], unknownName(`embedded value of ${name}`, document, outermost));
  if (paths.some(({ length }) => length > DEEPEST))
    report([], `embedded values nest at most ${DEEPEST} deep`);
  const constrained = (spec.unique ?? []).flatMap(({ properties }) => properties);
  for (const relation of mapping.relations ?? []) {
    const { owner, in: embedded } = relation;
    if (owner.entity !== name || !embedded) continue;
    if (spec.documents?.[embedded.split('.')[0] ?? ''])
      report(['documents'], `a document cannot hold the link ${owner.property}`);
    if (givesKey(mapping, relation) || constrained.includes(owner.property))
      report([], `${owner.property} is in an embedded value, so it is no part of a key or a constraint`);
  }
}
