/** A layout arranged by entity. scenario/ends.ts does the like, but would load zod into every worker. */
import type { EndLayout, EntityLayout, Layout, RelationLayout } from '../../../scenario/layout.js';

/** An entity object. Its class has the entity's name. */
export interface Instance {
  label?: string | null;
  [property: string]: unknown;
}

/** One end of a relation, on an entity that has a property for it. */
export interface RelationProperty {
  name: string;
  relation: RelationLayout;
  owning: boolean;
  many: boolean;
  end: EndLayout;
  opposite: EndLayout;
}

export interface Shape extends EntityLayout {
  /** Its bases from the root down, and then itself. */
  lineage: Shape[];
  /** Its own, without those that it inherits. */
  relations: RelationProperty[];
  /** Has no initialisers, so a property that the ORM did not load stays undefined. */
  type: new () => Instance;
}

export class Shapes {
  readonly all: Shape[] = [];

  constructor(layout: Layout) {
    const properties = layout.relations.flatMap(propertiesOf);
    for (const entity of layout.entities) {
      const base = entity.base === null ? undefined : this.named(entity.base);
      const shape: Shape = {
        ...entity,
        lineage: [...(base?.lineage ?? [])],
        relations: properties.filter(({ end }) => end.entity === entity.name),
        type: classNamed(entity.name, base?.type),
      };
      shape.lineage.push(shape);
      this.all.push(shape);
    }
  }

  named(entity: string): Shape {
    const shape = this.all.find(({ name }) => name === entity);
    if (!shape) throw new Error(`The mapping has no entity "${entity}"`);
    return shape;
  }

  of(object: Instance): Shape {
    return this.named(object.constructor.name);
  }

  isField(object: Instance, property: string): boolean {
    return this.hierarchyOf(this.of(object)).some(({ fields }) =>
      fields.some(({ name }) => name === property),
    );
  }

  relation(object: Instance, property: string): RelationProperty {
    return this.relationOf(this.of(object), property);
  }

  /** The relations from which an entity's key is derived, in the key's order. */
  keyRelations(shape: Shape): RelationProperty[] {
    return shape.derivedFrom.map((property) => this.relationOf(shape, property));
  }

  /** An ORM would reject an unknown path too, but the fault would not be the ORM's. */
  checkPath(entity: string, path: string): void {
    let shape = this.named(entity);
    for (const property of path.split('.'))
      shape = this.named(this.relationOf(shape, property).opposite.entity);
  }

  private relationOf(shape: Shape, property: string): RelationProperty {
    const relations = this.hierarchyOf(shape).flatMap((member) => member.relations);
    const relation = relations.find(({ name }) => name === property);
    if (!relation) throw new Error(`${shape.name} has no relation "${property}"`);
    return relation;
  }

  /** Properties are looked up in all of it, since a reference may have a base's class until it is loaded. */
  private hierarchyOf(shape: Shape): Shape[] {
    return this.all.filter(({ lineage }) => lineage[0] === shape.lineage[0]);
  }
}

/** The names of its fields, inherited ones included. */
export function fieldsOf({ lineage }: Shape): string[] {
  return lineage.flatMap(({ fields }) => fields.map(({ name }) => name));
}

/** Its relations, inherited ones included. */
export function relationsOf({ lineage }: Shape): RelationProperty[] {
  return lineage.flatMap(({ relations }) => relations);
}

/** The foreign key of an owning to-one. */
export function columnsOf({ relation: { storage }, owning }: RelationProperty): string[] {
  return owning && storage.kind === 'column' ? storage.columns : [];
}

function propertiesOf(relation: RelationLayout): RelationProperty[] {
  const { kind, owner, inverse } = relation;
  const properties: RelationProperty[] = [
    {
      name: owner.property,
      relation,
      owning: true,
      many: kind.endsWith('many'),
      end: owner,
      opposite: inverse,
    },
  ];
  if (inverse.property !== null) {
    const many = kind.startsWith('many');
    properties.push({ name: inverse.property, relation, owning: false, many, end: inverse, opposite: owner });
  }
  return properties;
}

function classNamed(name: string, base: (new () => object) | undefined): new () => Instance {
  const type = base ? class extends base {} : class {};
  return Object.defineProperty(type, 'name', { value: name }) as new () => Instance;
}
