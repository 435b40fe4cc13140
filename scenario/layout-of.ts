/** Fills in a mapping's defaults, and names its tables and columns. */

import { indexLayout, type Model } from './ends.js';
import type { EntitySpec, FieldSpec, Mapping, RelationSpec } from './format.js';
import {
  type EmbeddedLayout,
  type EndLayout,
  type EntityLayout,
  type FieldLayout,
  KEY,
  KEY_PART,
  type KeyColumn,
  type Layout,
  type RelationLayout,
} from './layout.js';

const models = new WeakMap<Mapping, Model>();

/** Many cases share one mapping object, so its model is built once. */
export function modelOf(mapping: Mapping): Model {
  const model = models.get(mapping) ?? indexLayout(layoutOf(mapping));
  models.set(mapping, model);
  return model;
}

export function layoutOf(mapping: Mapping): Layout {
  const depth = (name: string): number => lineageOf(mapping, name).length;
  const names = Object.keys(mapping.entities).sort((a, b) => depth(a) - depth(b));
  return {
    entities: names.map((name) => entityOf(mapping, name)),
    relations: (mapping.relations ?? []).map((relation) => ({
      kind: relation.kind,
      owner: {
        ...endOf(relation.owner),
        property: relation.owner.property,
        ...(relation.in && { path: relation.in.split('.') }),
      },
      inverse: endOf(relation.inverse),
      required: (relation.required ?? false) || givesKey(mapping, relation),
      onDelete: relation.onDelete ?? 'no-action',
      deferred: relation.deferred ?? false,
      readOnly: relation.readOnly ?? false,
      storage: storageOf(mapping, relation),
      ...columnOptions(mapping, relation),
    })),
    ...(!!mapping.settings?.length && { settings: mapping.settings }),
  };
}

function columnOptions(
  mapping: Mapping,
  { owner, inverse, references, keyField, sharesPart }: RelationSpec,
): Pick<RelationLayout, 'references' | 'keyField' | 'sharesPart'> {
  return {
    ...(references && {
      references: {
        field: references,
        column: plainColumn(mapping, rootOf(mapping, inverse.entity), references),
      },
    }),
    ...(keyField && { keyField: { name: `${owner.property}Key`, access: keyField } }),
    ...(sharesPart && { sharesPart }),
  };
}

/** Of a field that is in no embedded value. */
function plainColumn(mapping: Mapping, entity: string, field: string): string {
  return mapping.entities[entity]?.fields?.[field]?.column ?? field.toLowerCase();
}

/** Those of a to-one. */
function linkColumns(mapping: Mapping, relation: RelationSpec): string[] {
  const { owner, inverse, column, references, sharesPart } = relation;
  const prefix = [...(relation.in?.split('.') ?? []), owner.property].join('_');
  const columns = references
    ? [`${prefix}_${references}`.toLowerCase()]
    : pointingAt(mapping, inverse.entity, column ?? prefix);
  if (sharesPart) return [column ?? columns[0] ?? '', KEY_PART];
  return column && columns.length === 1 ? [column] : columns;
}

/** An entity and its bases, the root last. A cycle ends the list. */
export function lineageOf(mapping: Mapping, name: string): string[] {
  const lineage = new Set([name]);
  for (const entity of lineage) lineage.add(mapping.entities[entity]?.extends ?? entity);
  return [...lineage];
}

export function rootOf(mapping: Mapping, name: string): string {
  return lineageOf(mapping, name).at(-1) ?? name;
}

export function derivedFrom({ key }: EntitySpec = {}): string[] {
  return typeof key === 'object' ? key.derivedFrom : [];
}

export function givesKey(mapping: Mapping, { owner }: RelationSpec): boolean {
  return derivedFrom(mapping.entities[owner.entity]).includes(owner.property);
}

export function usesLinkTable(relation: RelationSpec): boolean {
  return relation.kind === 'many-to-many' || relation.joinTable === true;
}

export function inheritanceOf(mapping: Mapping, name: string): EntityLayout['inheritance'] {
  const family = Object.entries(mapping.entities).filter(
    ([other]) => rootOf(mapping, other) === rootOf(mapping, name),
  );
  if (family.length === 1) return null;
  return family.some(([, spec]) => spec.inheritance === 'joined') ? 'joined' : 'single-table';
}

export function ownedRelation(mapping: Mapping, entity: string, property: string): RelationSpec | undefined {
  return mapping.relations?.find(({ owner }) => owner.entity === entity && owner.property === property);
}

export function ownedToOnes(mapping: Mapping, entity: string): RelationSpec[] {
  return (mapping.relations ?? []).filter(
    ({ kind, owner }) => owner.entity === entity && kind.endsWith('one'),
  );
}

function tableOf(mapping: Mapping, name: string): string {
  const holder = inheritanceOf(mapping, name) === 'joined' ? name : rootOf(mapping, name);
  return mapping.entities[holder]?.table ?? holder.toLowerCase();
}

export function keyColumnsOf(mapping: Mapping, name: string): KeyColumn[] {
  const root = rootOf(mapping, name);
  const key = mapping.entities[root]?.key;
  if (typeof key === 'object') {
    return key.derivedFrom.flatMap((property) => {
      const target = ownedRelation(mapping, root, property)?.inverse.entity;
      const columns = target ? keyColumnsOf(mapping, target) : [];
      return columns.map((column) => ({ ...column, name: `${property.toLowerCase()}_${column.name}` }));
    });
  }
  const names = key === 'composite' ? [KEY, KEY_PART] : [KEY];
  const type = key === 'uuid' || key === 'text' || key === 'converted' ? key : 'integer';
  return names.map((column) => ({ name: column, type }));
}

function pointingAt(mapping: Mapping, target: string, prefix: string): string[] {
  return keyColumnsOf(mapping, target).map(({ name }) => `${prefix.toLowerCase()}_${name}`);
}

function entityOf(mapping: Mapping, name: string): EntityLayout {
  const spec = mapping.entities[name] ?? {};
  const rootName = rootOf(mapping, name);
  const root = mapping.entities[rootName] ?? {};
  const embedded = embeddedOf(mapping, name);
  const columnsOf = (property: string): string[] => {
    const relation = ownedRelation(mapping, name, property);
    return relation ? linkColumns(mapping, relation) : [plainColumn(mapping, name, property)];
  };
  return {
    name,
    table: tableOf(mapping, name),
    base: spec.extends ?? null,
    inheritance: inheritanceOf(mapping, name),
    key: typeof root.key === 'object' ? 'derived' : (root.key ?? 'assigned'),
    keyColumns: keyColumnsOf(mapping, name),
    derivedFrom: derivedFrom(root),
    ...(root.nullKey && { nullKey: true }),
    sequence: root.key === 'sequence' ? `${rootName.toLowerCase()}_seq` : null,
    version: root.version ?? false,
    readOnly: root.readOnly ?? false,
    equality: root.equality ?? 'identity',
    fields: Object.entries(spec.fields ?? {}).map(([field, options]) => fieldOf(spec, field, options)),
    collections: Object.entries(spec.collections ?? {}).map(
      ([property, { kind, of = 'text', unique = false }]) => ({
        name: property,
        kind,
        of,
        unique,
        table: `${name}_${property}`.toLowerCase(),
        ownerColumns: pointingAt(mapping, name, name),
      }),
    ),
    unique: (spec.unique ?? []).map(({ properties, deferred = false }) => ({
      properties,
      columns: properties.flatMap(columnsOf),
      deferred,
    })),
    callbacks: spec.callbacks ?? [],
    ...(embedded.length > 0 && { embedded }),
  };
}

function fieldOf({ documents }: EntitySpec, name: string, spec: FieldSpec): FieldLayout {
  const { unique = false, required = false, deferred = false, in: embedded, column, ...rest } = spec;
  const path = embedded?.split('.') ?? [];
  const [outermost = '', ...inner] = [...path, name].map((part) => part.toLowerCase());
  const place = documents?.[path[0] ?? '']
    ? { column: outermost, jsonPath: inner }
    : { column: column ?? [outermost, ...inner].join('_') };
  return {
    ...rest,
    name,
    ...place,
    unique,
    required,
    deferred,
    ...(embedded && { path }),
    ...(spec.stamp && { type: 'instant' }),
    ...(spec.naturalId && { unique: true, required: true, updatable: false }),
  };
}

/** The embedded values that an entity's own fields and links name. */
export function embeddedOf(mapping: Mapping, name: string): EmbeddedLayout[] {
  const { fields = {}, documents = {} } = mapping.entities[name] ?? {};
  const paths = [...Object.values(fields), ...ownedToOnes(mapping, name)].flatMap(
    (part) => part.in?.split('.').map((_, index, path) => path.slice(0, index + 1).join('.')) ?? [],
  );
  return [...new Set(paths)].map((path) => {
    const options = documents[path];
    const document = { column: path.toLowerCase(), unmapped: !!options?.unmapped };
    return { path: path.split('.'), ...(options && { document }) };
  });
}

function endOf(end: RelationSpec['inverse']): EndLayout {
  return {
    entity: end.entity,
    property: end.property ?? null,
    cascade: end.cascade ?? [],
    orphanRemoval: end.orphanRemoval ?? false,
    fetch: end.fetch ?? 'lazy',
    collection: end.collection ?? 'bag',
    listener: end.listener ?? false,
  };
}

function storageOf(mapping: Mapping, relation: RelationSpec): RelationLayout['storage'] {
  const { owner, inverse, joinOn } = relation;
  const qualified = `${owner.entity}_${owner.property}`.toLowerCase();
  if (joinOn) return { kind: 'match', table: tableOf(mapping, inverse.entity), column: joinOn.toLowerCase() };
  if (usesLinkTable(relation)) {
    const ownerColumns = pointingAt(mapping, owner.entity, owner.entity);
    const plain = pointingAt(mapping, inverse.entity, inverse.entity);
    const clashes = plain.some((column) => ownerColumns.includes(column));
    const inverseColumns = plain.map((column) => (clashes ? `other_${column}` : column));
    const [ownerColumn = '', inverseColumn = ''] = [ownerColumns[0], inverseColumns[0]];
    return { kind: 'table', table: qualified, ownerColumn, ownerColumns, inverseColumn, inverseColumns };
  }
  const onMembers = relation.kind === 'one-to-many';
  const columns = onMembers ? pointingAt(mapping, owner.entity, qualified) : linkColumns(mapping, relation);
  return {
    kind: 'column',
    table: tableOf(mapping, (onMembers ? inverse : owner).entity),
    column: columns[0] ?? '',
    columns,
  };
}
