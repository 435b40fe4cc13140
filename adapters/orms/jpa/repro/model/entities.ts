/** Writes the classes of a mapping. They say what those of the worker say, without the defaults. */
import {
  DISCRIMINATOR,
  type EntityLayout,
  type FieldLayout,
  LABEL,
  VERSION,
} from '../../../../../scenario/layout.js';
import { annotation, array, literal } from '../java/syntax.js';
import type { Subject } from '../subject.js';
import { associationAttribute } from './associations.js';
import { callbackMethods } from './callbacks.js';
import type { Attribute, ClassSource } from './class-source.js';
import { foreignKeyColumns, named } from './columns.js';
import { equalityMethods } from './equality.js';
import { keyPaths } from './key-shape.js';
import { derivation, idClassAnnotations, keyAttributes, keyClasses } from './keys.js';
import { isReserved } from './reserved-words.js';
import { uniqueConstraints } from './unique.js';
import { embeddables, valuesAttribute } from './values.js';

const READ_ONLY_CLASS = { hibernate: ['@Immutable'], eclipselink: ['@ReadOnly'], openjpa: [] };

export function modelClasses(subject: Subject): ClassSource[] {
  const classes = subject.plan.layout.entities.flatMap((entity) => [
    ...keyClasses(subject, entity),
    ...entity.collections.flatMap((values) => embeddables(subject, values)),
    entityClass(subject, entity),
  ]);
  return [...new Map(classes.map((source) => [source.name, source])).values()];
}

/** JPQL reserves words such as Order and Member. */
export function jpqlName({ names }: Subject, entity: string): string {
  const name = names.entity(entity);
  return isReserved(name) ? names.support(`${name}Entity`) : name;
}

function entityClass(subject: Subject, entity: EntityLayout): ClassSource {
  const { names, plan } = subject;
  const name = names.entity(entity.name);
  const hasEquality = entity.base === null && entity.equality === 'key';
  // Hibernate 5 takes an owner for the key of a collection that joins on one of its fields.
  const joinsOnField = plan.layout.relations.some(
    ({ owner, storage }) => storage.kind === 'match' && owner.entity === entity.name,
  );
  return {
    name,
    annotations: classAnnotations(subject, entity),
    supertypes: `${entity.base ? ` extends ${names.entity(entity.base)}` : ''}${joinsOnField ? ' implements Serializable' : ''}`,
    attributes: attributes(subject, entity),
    methods: [
      ...callbackMethods(subject, entity),
      ...(hasEquality ? equalityMethods(name, keyPaths(subject, entity.name), names) : []),
    ],
  };
}

function classAnnotations(subject: Subject, entity: EntityLayout): string[] {
  const { name, base, inheritance, keyColumns } = entity;
  const queried = jpqlName(subject, name);
  const lines = [annotation('Entity', { name: queried !== subject.names.entity(name) && literal(queried) })];
  if (base === null || inheritance === 'joined') {
    const unique = uniqueConstraints(subject, entity.table);
    lines.push(
      annotation('Table', {
        name: named(entity.table),
        uniqueConstraints: unique.length > 0 && array(unique),
      }),
    );
  }
  if (base === null) lines.push(...rootAnnotations(subject, entity));
  else if (inheritance === 'joined') {
    const columns = keyColumns.map((column) => column.name);
    lines.push(foreignKeyColumns(columns, entity, {}, 'PrimaryKeyJoinColumn'));
  }
  if (inheritance && queried !== name) lines.push(annotation('DiscriminatorValue', { value: literal(name) }));
  return lines;
}

function rootAnnotations(subject: Subject, root: EntityLayout): string[] {
  const strategy = `InheritanceType.${root.inheritance === 'joined' ? 'JOINED' : 'SINGLE_TABLE'}`;
  const hierarchy = [
    annotation('Inheritance', { strategy }),
    annotation('DiscriminatorColumn', { name: named(DISCRIMINATOR) }),
  ];
  return [
    ...idClassAnnotations(subject, root),
    ...(root.inheritance ? hierarchy : []),
    ...(root.readOnly ? READ_ONLY_CLASS[subject.vendor.name] : []),
  ];
}

function attributes(subject: Subject, entity: EntityLayout): Attribute[] {
  const isRoot = entity.base === null;
  const readOnly =
    entity.readOnly && subject.vendor.name === 'openjpa' ? ['@ReadOnly(UpdateAction.IGNORE)'] : [];
  const ends = subject.mapping.associations.filter((end) => end.entity === entity.name);
  return [
    ...(isRoot ? keyAttributes(subject, entity) : []),
    ...(isRoot ? [{ property: LABEL, type: 'String', annotations: readOnly }] : []),
    ...(isRoot && entity.version ? [{ property: VERSION, type: 'Integer', annotations: ['@Version'] }] : []),
    ...entity.fields.map((field) => ({
      property: field.name,
      type: 'String',
      annotations: [...column(subject, field), ...readOnly],
    })),
    ...entity.collections.map((values) => valuesAttribute(subject, entity, values)),
    ...ends.map((end) => {
      const attribute = associationAttribute(subject, end);
      if (entity.derivedFrom.includes(end.property))
        attribute.annotations.unshift(derivation(subject, entity, end.property));
      else if (end.owning && !end.many) attribute.annotations.push(...readOnly);
      return attribute;
    }),
  ];
}

function column({ names, vendor }: Subject, field: FieldLayout): string[] {
  // OpenJPA would add a digit to a default name that any SQL standard reserves.
  const isDefault =
    vendor.name !== 'openjpa' && names.field(field.name) === field.column && !isReserved(field.column);
  const text = annotation('Column', {
    name: !isDefault && named(field.column),
    nullable: field.required && 'false',
    unique: field.unique && !field.deferred && 'true',
  });
  return text === '@Column' ? [] : [text];
}
