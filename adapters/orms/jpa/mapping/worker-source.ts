/** A mapping as the worker gets it. src/flushcheck/protocol/Mapping.java describes each part. */

import type { Property } from '../../../../scenario/ends.js';
import { PACKAGE } from '../java/imports.js';
import { classText } from './class-source.js';
import { jpqlName, managedClasses, modelClasses } from './entities.js';
import { type KeyShape, keyPaths, keyShape } from './key-shape.js';
import type { Printing } from './printing.js';
import { elementType } from './values.js';

export function workerSource(printing: Printing): object {
  const { mapping, names, imports } = printing;
  const classes = modelClasses(printing);
  const sources = classes.map((source) => [
    `${PACKAGE}.${source.name}`,
    imports.file(classText(source, names, () => true)),
  ]);
  return {
    provider: printing.vendor.persistenceProvider,
    sources: Object.fromEntries(sources),
    managed: managedClasses(classes),
    entities: mapping.layout.entities.map(({ name, inheritance }) => ({
      name,
      className: `${PACKAGE}.${names.entity(name)}`,
      queryName: jpqlName(printing, name),
      inHierarchy: inheritance !== null,
      key: keyOf(printing, keyShape(printing, name)),
      keyPaths: keyPaths(printing, name).map((path) => path.map((property) => names.field(property))),
      attributes: mapping
        .lineage(name)
        .toReversed()
        .flatMap((declarer) => attributesOf(printing, declarer)),
    })),
    listenedRoles: mapping.associations
      .filter(({ listener }) => listener)
      .map((end) => roleOf(printing, end)),
  };
}

/** Hibernate's name for a collection. */
export function roleOf({ names }: Printing, { entity, property }: Property): string {
  return `${PACKAGE}.${names.entity(entity)}.${names.field(property)}`;
}

function keyOf(printing: Printing, { type, parts }: KeyShape, field?: string): object {
  const inner = parts.map(({ property, shape }) => keyOf(printing, shape, printing.names.field(property)));
  return { field, className: parts.length > 0 ? `${PACKAGE}.${type}` : undefined, parts: inner };
}

function attributesOf(printing: Printing, entity: string): object[] {
  const { mapping, names } = printing;
  const { fields, collections } = mapping.entity(entity);
  const named = (name: string): object => ({ name, field: names.field(name) });
  return [
    ...fields.map(({ name }) => ({ ...named(name), shape: 'field' })),
    ...collections.map((values) => ({
      ...named(values.name),
      shape: 'values',
      container: values.kind,
      element: values.of,
      elementClass: values.of === 'text' ? undefined : `${PACKAGE}.${elementType(printing, values)}`,
    })),
    ...mapping.associationsOf(entity).map(({ property, many, collection, target, opposite }) => ({
      ...named(property),
      shape: many ? 'to-many' : 'to-one',
      container: collection,
      target,
      back: opposite.property,
    })),
  ];
}
