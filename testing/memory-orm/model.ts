/** The ORM's metadata: each entity with all that it declares or inherits, as seen from that entity. */
import type { Cascade } from '../../scenario/format.js';
import type {
  CollectionLayout,
  EntityLayout,
  FieldLayout,
  Layout,
  RelationLayout,
} from '../../scenario/layout.js';
import { UsageError } from './errors.js';

/** Where a property's links are stored: in the holder's row, in each member's row, or in a link table. */
export type Join =
  | { in: 'holder' | 'member'; table: string; columns: string[] }
  | { in: 'link'; table: string; holderColumns: string[]; memberColumns: string[] };

export interface Property {
  name: string;
  target: EntityType;
  owning: boolean;
  toMany: boolean;
  ordered: boolean;
  eager: boolean;
  join: Join;
  cascade: Cascade[];
  orphanRemoval: boolean;
  relation: RelationLayout;
  /** The embedded values around it. */
  path?: string[];
  opposite?: Property;
}

export interface Field extends FieldLayout {
  table: string;
}

export interface EntityType extends Omit<EntityLayout, 'keyColumns'> {
  root: string;
  rootTable: string;
  /** Its own name and those of its bases. */
  lineage: string[];
  /** Each table in which one of its objects has a row, the root's first. */
  tables: string[];
  keyColumns: string[];
  fields: Field[];
  properties: Property[];
}

export class Model {
  private readonly types: EntityType[] = [];

  constructor(layout: Layout) {
    for (const entity of layout.entities) this.types.push(this.typeOf(entity));
    for (const relation of layout.relations) {
      const owner = this.declare(relation, true);
      const inverse = this.declare(relation, false);
      if (owner && inverse) {
        owner.opposite = inverse;
        inverse.opposite = owner;
      }
    }
  }

  type(name: string): EntityType {
    const type = this.types.find((candidate) => candidate.name === name);
    if (!type) throw new UsageError(`the mapping has no entity ${name}`);
    return type;
  }

  roots(): EntityType[] {
    return this.types.filter(({ base }) => base === null);
  }

  isEntityTable(name: string): boolean {
    return this.types.some(({ table }) => table === name);
  }

  private typeOf(entity: EntityLayout): EntityType {
    if (entity.callbacks.some((callback) => callback.do !== 'read')) throw lacks('callbacks that edit');
    if (entity.equality === 'key') throw lacks('equality by key');
    const { name, table } = entity;
    const base = entity.base === null ? undefined : this.type(entity.base);
    return {
      ...entity,
      root: base?.root ?? name,
      rootTable: base?.rootTable ?? table,
      lineage: [name, ...(base?.lineage ?? [])],
      tables: [...new Set([...(base?.tables ?? []), table])],
      keyColumns: entity.keyColumns.map((column) => column.name),
      fields: [...(base?.fields ?? []), ...entity.fields.map((field) => ({ ...field, table }))],
      collections: [...(base?.collections ?? []), ...entity.collections],
      callbacks: [...(base?.callbacks ?? []), ...entity.callbacks],
      properties: [],
    };
  }

  private declare(relation: RelationLayout, owning: boolean): Property | undefined {
    const [near, far] = owning ? [relation.owner, relation.inverse] : [relation.inverse, relation.owner];
    if (near.listener) throw lacks('listeners');
    if (near.property === null) return undefined;
    const property: Property = {
      name: near.property,
      target: this.type(far.entity),
      owning,
      toMany: owning ? relation.kind.endsWith('many') : relation.kind.startsWith('many'),
      ordered: near.collection === 'list',
      eager: near.fetch === 'eager',
      join: joinOf(relation, owning),
      cascade: near.cascade,
      orphanRemoval: near.orphanRemoval,
      relation,
      path: near.path,
    };
    for (const type of this.types) if (type.lineage.includes(near.entity)) type.properties.push(property);
    return property;
  }
}

export function lacks(feature: string): UsageError {
  return new UsageError(`the in-memory ORM has no ${feature}`);
}

export function fieldOf(type: EntityType, name: string): Field {
  const field = type.fields.find((candidate) => candidate.name === name);
  if (!field) throw new UsageError(`${type.name} has no field ${name}`);
  return field;
}

/** The field that marks a row as deleted, if the entity is deleted softly. */
export function markOf(type: EntityType): Field | undefined {
  return type.fields.find(({ stamp }) => stamp === 'deleted');
}

/** Whether the program gives an object its key. */
export function hasAssignedKey({ key }: EntityType): boolean {
  return key === 'assigned' || key === 'composite' || key === 'text' || key === 'converted';
}

export function propertyOf(type: EntityType, name: string): Property {
  const property = type.properties.find((candidate) => candidate.name === name);
  if (!property) throw new UsageError(`${type.name} has no relation ${name}`);
  return property;
}

export function valueCollectionOf(type: EntityType, name: string): CollectionLayout | undefined {
  return type.collections.find((candidate) => candidate.name === name);
}

function joinOf({ storage, kind }: RelationLayout, owning: boolean): Join {
  if (storage.kind === 'match') throw lacks('joinOn');
  const { table } = storage;
  if (storage.kind === 'column') {
    const ownerHasColumn = kind !== 'one-to-many';
    return { in: owning === ownerHasColumn ? 'holder' : 'member', table, columns: storage.columns };
  }
  const { ownerColumns, inverseColumns } = storage;
  return owning
    ? { in: 'link', table, holderColumns: ownerColumns, memberColumns: inverseColumns }
    : { in: 'link', table, holderColumns: inverseColumns, memberColumns: ownerColumns };
}
