/** Writes the classes of a mapping. Defaults are left out. */

import { DISCRIMINATOR, type EntityLayout, LABEL, VERSION } from '../../../../scenario/layout.js';
import { cacheClasses, isCacheable } from '../cache.js';
import { PACKAGE } from '../java/imports.js';
import { annotation, array, literal } from '../java/syntax.js';
import { constraints, validationClasses } from '../validation.js';
import { associationAttribute, keyFieldAttributes } from './associations.js';
import { callbackMethods } from './callbacks.js';
import type { Attribute, ClassSource } from './class-source.js';
import { foreignKeyColumns, named } from './columns.js';
import { embeddableClasses, embeddedAttributes, isAt } from './embedded.js';
import { equalityMethods } from './equality.js';
import { fieldAttribute } from './fields.js';
import { keyPaths } from './key-shape.js';
import { derivation, idClassAnnotations, keyAttributes, keyClasses } from './keys.js';
import { listenerClasses } from './listeners.js';
import { hasSetting, type Printing } from './printing.js';
import { isReserved } from './reserved-words.js';
import { isMark, suppliedClassAnnotations } from './supplied.js';
import { uniqueConstraints } from './unique.js';
import { keyRegistration, valueClasses } from './value-classes.js';
import { embeddables, valuesAttribute } from './values.js';

const READ_ONLY_CLASS = { hibernate: ['@Immutable'], eclipselink: ['@ReadOnly'], openjpa: [] };

export function modelClasses(printing: Printing): ClassSource[] {
  const classes = printing.mapping.layout.entities.flatMap((entity) => [
    ...keyClasses(printing, entity),
    ...entity.collections.flatMap((values) => embeddables(printing, values)),
    ...embeddableClasses(printing, entity),
    entityClass(printing, entity),
  ]);
  const hasPropertyAccess = hasSetting(printing, 'property-access');
  return [
    ...valueClasses(printing),
    ...new Map(classes.map((source) => [source.name, { ...source, hasPropertyAccess }])).values(),
    ...listenerClasses(printing),
    ...cacheClasses(printing),
    ...validationClasses(printing),
  ];
}

/** The classes that a persistence unit lists. */
export function managedClasses(classes: ClassSource[]): string[] {
  return classes.filter(({ annotations }) => annotations.length > 0).map(({ name }) => `${PACKAGE}.${name}`);
}

/** JPQL reserves words such as Order and Member. */
export function jpqlName({ names }: Printing, entity: string): string {
  const name = names.entity(entity);
  return isReserved(name) ? names.support(`${name}Entity`) : name;
}

function entityClass(printing: Printing, entity: EntityLayout): ClassSource {
  const { names, mapping } = printing;
  const name = names.entity(entity.name);
  const hasEquality = entity.base === null && entity.equality === 'key';
  // Hibernate 5 takes an object for the key of a relation that joins on one of its fields.
  const joinsOnField = mapping.layout.relations.some(
    ({ owner, inverse, storage, references }) =>
      (storage.kind === 'match' && owner.entity === entity.name) ||
      (references && inverse.entity === entity.name),
  );
  return {
    name,
    annotations: classAnnotations(printing, entity),
    supertypes: `${entity.base ? ` extends ${names.entity(entity.base)}` : ''}${joinsOnField ? ' implements Serializable' : ''}`,
    attributes: attributes(printing, entity),
    methods: [
      ...callbackMethods(printing, entity),
      ...(hasEquality ? equalityMethods(name, keyPaths(printing, entity.name), names) : []),
    ],
  };
}

function classAnnotations(printing: Printing, entity: EntityLayout): string[] {
  const { name, base, inheritance, keyColumns } = entity;
  const queried = jpqlName(printing, name);
  const lines = [annotation('Entity', { name: queried !== printing.names.entity(name) && literal(queried) })];
  if (base === null || inheritance === 'joined') {
    const unique = uniqueConstraints(printing, entity.table);
    lines.push(
      annotation('Table', {
        name: named(entity.table),
        uniqueConstraints: unique.length > 0 && array(unique),
      }),
    );
  }
  if (base === null) lines.push(...rootAnnotations(printing, entity));
  else if (inheritance === 'joined') {
    const columns = keyColumns.map((column) => column.name);
    lines.push(foreignKeyColumns(columns, entity, {}, 'PrimaryKeyJoinColumn'));
  }
  if (inheritance && queried !== name) lines.push(annotation('DiscriminatorValue', { value: literal(name) }));
  if (hasSetting(printing, 'dynamic-update')) lines.push('@DynamicUpdate');
  return [...lines, ...suppliedClassAnnotations(printing, entity)];
}

function rootAnnotations(printing: Printing, root: EntityLayout): string[] {
  const strategy = `InheritanceType.${root.inheritance === 'joined' ? 'JOINED' : 'SINGLE_TABLE'}`;
  const hierarchy = [
    annotation('Inheritance', { strategy }),
    annotation('DiscriminatorColumn', { name: named(DISCRIMINATOR) }),
  ];
  return [
    ...idClassAnnotations(printing, root),
    ...(root.key === 'converted' ? [keyRegistration(printing)] : []),
    ...(root.inheritance ? hierarchy : []),
    ...(isCacheable(printing, root) ? ['@Cacheable'] : []),
    ...(root.readOnly ? READ_ONLY_CLASS[printing.vendor.name] : []),
  ];
}

function attributes(printing: Printing, entity: EntityLayout): Attribute[] {
  const isRoot = entity.base === null;
  const readOnly =
    entity.readOnly && printing.vendor.name === 'openjpa' ? ['@ReadOnly(UpdateAction.IGNORE)'] : [];
  const ends = printing.mapping.associationsOf(entity.name).filter((end) => isAt([], end));
  const values = [
    ...entity.fields
      .filter((field) => isAt([], field) && !isMark(field))
      .map((field) => fieldAttribute(printing, entity, field)),
    ...embeddedAttributes(printing, entity, []),
    ...ends.flatMap((end) => keyFieldAttributes(printing, end)),
  ];
  return [
    ...(isRoot ? keyAttributes(printing, entity) : []),
    ...(isRoot
      ? [{ property: LABEL, type: 'String', annotations: [...constraints(printing, 'label'), ...readOnly] }]
      : []),
    ...(isRoot && entity.version ? [{ property: VERSION, type: 'Integer', annotations: ['@Version'] }] : []),
    ...values.map((value) => ({ ...value, annotations: [...value.annotations, ...readOnly] })),
    ...entity.collections.map((values) => valuesAttribute(printing, entity, values)),
    ...ends.map((end) => {
      const attribute = associationAttribute(printing, end);
      if (entity.derivedFrom.includes(end.property))
        attribute.annotations.unshift(derivation(printing, entity, end.property));
      else if (end.side === 'owner' && !end.many) attribute.annotations.push(...readOnly);
      return attribute;
    }),
  ];
}
