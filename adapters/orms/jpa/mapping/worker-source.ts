/** A mapping as the worker gets it. src/flushcheck/protocol/Mapping.java describes each part. */

import type { Property } from '../../../../scenario/ends.js';
import { PACKAGE } from '../java/imports.js';
import { mappingProperties } from '../properties.js';
import { VALIDATORS } from '../validation.js';
import { classText } from './class-source.js';
import { jpqlName, managedClasses, modelClasses } from './entities.js';
import { type KeyShape, keyPaths, keyShape } from './key-shape.js';
import { installsListeners, LISTENERS } from './listeners.js';
import { hasSetting, type Printing } from './printing.js';
import { isMark } from './supplied.js';
import { ownType } from './value-classes.js';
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
    properties: mappingProperties(printing),
    cached: hasSetting(printing, 'second-level-cache'),
    listeners: installsListeners(printing) ? `${PACKAGE}.${LISTENERS}` : undefined,
    validators: hasSetting(printing, 'validated') ? `${PACKAGE}.${VALIDATORS}` : undefined,
    entities: mapping.layout.entities.map(({ name, inheritance, key, version }) => ({
      name,
      className: `${PACKAGE}.${names.entity(name)}`,
      queryName: jpqlName(printing, name),
      inHierarchy: inheritance !== null,
      hasDerivedKey: key === 'derived',
      hasVersion: version,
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
  const isOwn = parts.length > 0 || type === ownType(printing, 'key');
  return { field, className: isOwn ? `${PACKAGE}.${type}` : undefined, parts: inner };
}

function attributesOf(printing: Printing, entity: string): object[] {
  const { mapping, names } = printing;
  const { fields, collections, embedded = [] } = mapping.entity(entity);
  const named = (name: string, path: string[] = []): object => ({
    name,
    field: names.field(name),
    path: path.map((outer) => names.field(outer)),
  });
  return [
    ...fields
      .filter((field) => !isMark(field))
      .map(({ name, path, type = 'text', array }) => ({
        ...named(name, path),
        shape: 'field',
        type,
        array,
        elementClass:
          type === 'enum' || type === 'converted' ? `${PACKAGE}.${ownType(printing, type)}` : undefined,
      })),
    ...embedded.map(({ path }) => ({
      ...named(path.at(-1) ?? '', path.slice(0, -1)),
      name: path.join('.'),
      shape: 'embedded',
    })),
    ...collections.map((values) => ({
      ...named(values.name),
      shape: 'values',
      container: values.kind,
      element: values.of,
      elementClass: values.of === 'text' ? undefined : `${PACKAGE}.${elementType(printing, values)}`,
    })),
    ...mapping
      .associationsOf(entity)
      .map(({ property, many, collection, target, opposite, path, relation }) => ({
        ...named(property, path),
        shape: many ? 'to-many' : 'to-one',
        container: collection,
        target,
        back: opposite.property,
        keyField: relation.keyField && names.field(relation.keyField.name),
      })),
  ];
}
