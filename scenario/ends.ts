import type { EmbeddedLayout, EndLayout, EntityLayout, Layout, RelationLayout } from './layout.js';

export interface End extends EndLayout {
  relation: RelationLayout;
  side: 'owner' | 'inverse';
  /** The entity that this end points at. */
  target: string;
  /** Whether it holds a collection. */
  many: boolean;
  /** Whether the relation's foreign key is a column of this end's own table. */
  holdsKey: boolean;
  opposite: End;
}

/** An end that objects can navigate. */
export interface Property extends End {
  property: string;
}

export interface UniqueProperties {
  properties: string[];
  deferred: boolean;
  declaredBy: string;
}

/** Unlike its layout, it lists what it inherits too. */
export interface Entity extends Omit<EntityLayout, 'unique'> {
  embedded: EmbeddedLayout[];
  /** Itself and its bases, the root last. */
  lineage: string[];
  /** The table of its hierarchy's root. */
  root: string;
  /** Its constraints over several properties, and its key if that is derived. */
  unique: UniqueProperties[];
  /** Every end on this entity, the invisible ends of one-way relations included. */
  ends: End[];
  properties: Map<string, Property>;
}

export interface Model {
  layout: Layout;
  entities: Map<string, Entity>;
  /** The owning end of each relation, in the mapping's order. */
  owners: Property[];
}

export function isProperty(end: End): end is Property {
  return end.property !== null;
}

export function indexLayout(layout: Layout): Model {
  const entities = new Map<string, Entity>();
  const owners = layout.relations.map(pairEnds);
  const allEnds = owners.flatMap((owner): End[] => [owner, owner.opposite]);
  for (const own of layout.entities) {
    const base = entities.get(own.base ?? '');
    const lineage = [own.name, ...(base?.lineage ?? [])];
    const ends = allEnds.filter((end) => lineage.includes(end.entity));
    const properties = new Map(ends.filter(isProperty).map((end) => [end.property, end]));
    // A key from one one-to-one is unique as that relation is.
    const [first = '', ...others] = base ? [] : own.derivedFrom;
    const keyIsUnique = others.length > 0 || properties.get(first)?.opposite.many;
    const unique = [
      ...own.unique,
      ...(keyIsUnique ? [{ properties: own.derivedFrom, deferred: false }] : []),
    ];
    entities.set(own.name, {
      ...own,
      lineage,
      root: base?.root ?? own.table,
      fields: [...(base?.fields ?? []), ...own.fields],
      collections: [...(base?.collections ?? []), ...own.collections],
      callbacks: [...(base?.callbacks ?? []), ...own.callbacks],
      embedded: [...(base?.embedded ?? []), ...(own.embedded ?? [])],
      unique: [
        ...(base?.unique ?? []),
        ...unique.map((constraint) => ({ ...constraint, declaredBy: own.name })),
      ],
      ends,
      properties,
    });
  }
  return { layout, entities, owners };
}

function pairEnds(relation: RelationLayout): Property {
  const inColumn = relation.storage.kind === 'column';
  const owner: Property = {
    ...relation.owner,
    relation,
    side: 'owner',
    target: relation.inverse.entity,
    many: relation.kind.endsWith('many'),
    holdsKey: inColumn && relation.kind !== 'one-to-many',
    get opposite(): End {
      return inverse;
    },
  };
  const inverse: End = {
    ...relation.inverse,
    relation,
    side: 'inverse',
    target: relation.owner.entity,
    many: relation.kind.startsWith('many'),
    holdsKey: inColumn && relation.kind === 'one-to-many',
    opposite: owner,
  };
  return owner;
}

/** Looks up something that validation has shown to exist. */
export function lookUp<K, V>(map: ReadonlyMap<K, V>, key: K): V {
  const value = map.get(key);
  if (value === undefined) throw new Error(`${String(key)} is not defined; was the scenario validated?`);
  return value;
}

/** Of a relation that is stored in columns: the end that has them, and the end that they point at. */
export function childAndParent({ kind, owner, inverse }: RelationLayout): [EndLayout, EndLayout] {
  return kind === 'one-to-many' ? [inverse, owner] : [owner, inverse];
}
