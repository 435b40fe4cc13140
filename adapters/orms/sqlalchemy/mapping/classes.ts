/** The declarative classes. */

import { DISCRIMINATOR, type EntityLayout, VERSION } from '../../../../scenario/layout.js';
import { needsQuotes } from '../python/quoting.js';
import { allOf, block, call, enclosed, text, tuple } from '../python/syntax.js';
import { columnLines } from './columns.js';
import { compositeClasses, compositeLine, compositesOf } from './composites.js';
import { hasTable, referencesOf, tableConstraints, uniquesOf } from './constraints.js';
import { linkTables } from './link-tables.js';
import type { Printing } from './printing.js';
import { relationshipLine } from './relationships.js';
import { isFromDatabase } from './supplied.js';
import { isMySql, stringType, typesFor } from './types.js';

/** The worker seeds `uuid_bits` again for each case. */
const NEW_UUID = [
  '# Seeded, since the order of keys decides the order of statements.\nuuid_bits = Random(0)',
  block('def new_uuid()', ['return str(UUID(int=uuid_bits.getrandbits(128) | 1 << 127, version=4))']),
];

export function classes(printing: Printing): string[] {
  const { entities } = printing.layout;
  const { database } = printing;
  const types = isMySql(database) ? [`type_annotation_map = {str: ${stringType(database)}}`] : [];
  const mapped = [
    block('class Base(DeclarativeBase)', types),
    ...linkTables(printing),
    ...inOrder(printing).flatMap((entity) => [
      ...compositesOf(printing, entity).flatMap((composite) => compositeClasses(printing, composite)),
      ...classOf(printing, entity),
    ]),
  ];
  return [
    ...(entities.some(({ key }) => key === 'uuid') ? NEW_UUID : []),
    ...typesFor(mapped.join('\n'), database),
    ...mapped,
  ];
}

/** To declare a joined subtype, SQLAlchemy needs the tables from which its key is derived. */
function inOrder(printing: Printing): EntityLayout[] {
  const withNeeds = (name: string): string[] => {
    const { base, derivedFrom } = printing.entity(name);
    const needs =
      base === null ? derivedFrom.map((property) => printing.association(name, property).target) : [base];
    return [...needs.flatMap(withNeeds), name];
  };
  const names = new Set(printing.layout.entities.flatMap(({ name }) => withNeeds(name)));
  return [...names].map((name) => printing.entity(name));
}

function classOf(printing: Printing, entity: EntityLayout): string[] {
  const name = printing.className(entity.name);
  const constraints = tableConstraints(referencesOf(printing, entity), uniquesOf(printing, entity));
  const ends = printing.associationsOf(entity.name);
  const paragraphs = [
    hasTable(entity) ? tableLines(entity, constraints) : [],
    [
      ...columnLines(printing, entity),
      ...compositesOf(printing, entity).map((composite) => compositeLine(printing, composite)),
      ...ends.map((end) => relationshipLine(printing, end)),
    ],
    mapperLines(printing, entity),
    ...(entity.base === null && entity.equality === 'key' ? equality(printing, entity) : []),
  ];
  const body = paragraphs.filter((lines) => lines.length > 0).map((lines) => lines.join('\n'));
  const base = entity.base === null ? 'Base' : printing.className(entity.base);
  const declaration = block(`class ${name}(${base})`, [body.join('\n\n')]);
  if (hasTable(entity) || constraints.length === 0) return [declaration];
  // A class without a table of its own can have no `__table_args__`.
  const appended = constraints.map((constraint) => call(`${name}.__table__.append_constraint`, constraint));
  return [declaration, appended.join('\n')];
}

function tableLines({ table }: EntityLayout, constraints: string[]): string[] {
  const items = [...constraints, ...(needsQuotes(table) ? ['{"quote": True}'] : [])];
  const name = `__tablename__ = ${text(table)}`;
  if (items.length === 0) return [name];
  const args = enclosed('__table_args__ = (', items, ')');
  return [name, items.length === 1 && !args.includes('\n') ? args.replace(/\)$/, ',)') : args];
}

function mapperLines(printing: Printing, entity: EntityLayout): string[] {
  const { name, base, inheritance, version } = entity;
  const items: string[] = [];
  if (base === null && version) items.push(`"version_id_col": ${printing.columnAttribute(VERSION)}`);
  if (base === null && inheritance)
    items.push(`"polymorphic_on": ${text(printing.columnAttribute(DISCRIMINATOR))}`);
  if (inheritance) items.push(`"polymorphic_identity": ${text(name)}`);
  if (base !== null) items.push('"polymorphic_load": "inline"');
  // A flush reads these two from the mapper of the root.
  const family = printing.layout.entities.filter((other) => printing.root(other.name) === entity);
  if (family.some(({ fields }) => fields.some(isFromDatabase))) items.push('"eager_defaults": True');
  if (base === null && printing.layout.settings?.includes('unbatched')) items.push('"batch": False');
  if (base !== null && inheritance === 'joined' && isLinkedToBase(printing, entity)) {
    const key = printing.keyColumns(name).map((column) => printing.columnAttribute(column));
    const equal = key.map((attribute) => `${attribute} == ${printing.className(base)}.${attribute}`);
    items.push(`"inherit_condition": ${allOf(equal)}`);
  }
  return items.length > 0 ? [enclosed('__mapper_args__ = {', items, '}')] : [];
}

/** Such a relation gives the two tables a second foreign key, so that their join cannot be inferred. */
function isLinkedToBase(printing: Printing, { name }: EntityLayout): boolean {
  const bases = printing.lineage(name).slice(1);
  return printing.layout.relations.some(({ storage, owner, inverse }) => {
    const ends = [owner.entity, inverse.entity];
    return storage.kind === 'column' && ends.includes(name) && ends.some((end) => bases.includes(end));
  });
}

function equality(printing: Printing, { name }: EntityLayout): string[][] {
  const keyOf = (object: string): string =>
    tuple(printing.keyColumns(name).map((column) => `${object}.${printing.columnAttribute(column)}`));
  const isEqual = `isinstance(other, ${printing.className(name)}) and ${keyOf('self')} == ${keyOf('other')}`;
  return [
    [block('def __eq__(self, other)', [`return ${isEqual}`])],
    // Before Python 3.12, None hashes by its address.
    [block('def __hash__(self)', [`return hash(repr(${keyOf('self')}))`])],
  ];
}
