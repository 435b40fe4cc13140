/** A mapping with a class for each entity. */

import type { Property } from '../../../scenario/ends.js';
import type { EntityLayout, FieldLayout, Layout } from '../../../scenario/layout.js';
import { isSupplied } from '../../../scenario/supplied.js';
import { missing, Navigation } from '../../navigation.js';

/** An entity object. Its class has the entity's name. */
export interface Instance {
  label?: string | null;
  [property: string]: unknown;
}

export type EntityClass = new () => Instance;

/** The class of an embedded value, or that of converted values, whose objects keep their argument in `text`. */
export type ValueClass = new (text?: string) => Instance;

/** What the value classes of a mapping are listed under. */
export const CONVERTED = 'converted';

export function embeddedKey(declarer: string, path: string[]): string {
  return [declarer, ...path].join('.');
}

export interface Shape extends EntityLayout {
  /** Its bases from the root down, and then itself. */
  lineage: Shape[];
  /** Its own, without those that it inherits. */
  relations: Property[];
  type: EntityClass;
}

export class Shapes extends Navigation {
  readonly all: Shape[] = [];
  /** A faulty patch may overwrite an object's constructor or its prototype. */
  private readonly met = new WeakMap<Instance, Shape>();

  /** An entity that `classes` lacks gets an empty class. */
  constructor(
    layout: Layout,
    classes: Record<string, EntityClass> = {},
    private readonly valueClasses: Record<string, ValueClass> = {},
  ) {
    super(layout);
    for (const entity of layout.entities) {
      const base = entity.base === null ? undefined : this.named(entity.base);
      const type = classes[entity.name] ?? ((base ? class extends base.type {} : class {}) as EntityClass);
      const shape: Shape = {
        ...entity,
        lineage: [...(base?.lineage ?? [])],
        relations: this.associationsOf(entity.name),
        type: Object.defineProperty(type, 'name', { value: entity.name }),
      };
      shape.lineage.push(shape);
      this.all.push(shape);
    }
  }

  named(entity: string): Shape {
    return this.all.find(({ name }) => name === entity) ?? missing('The mapping', 'entity', entity);
  }

  of(object: Instance): Shape {
    const shape = this.met.get(object) ?? this.named(object.constructor.name);
    this.met.set(object, shape);
    return shape;
  }

  classOfValue(key: string): ValueClass {
    return this.valueClasses[key] ?? missing('The mapping', 'value class', key);
  }

  /** What a field or a relation holds, wherever it is embedded. */
  read(object: Instance, property: string): unknown {
    return this.at(object, this.placeOf(this.of(object).name, property));
  }

  /** What is at the end of the path, or null if an embedded value on the way is missing. */
  at(object: Instance, path: string[]): unknown {
    return path.reduce<unknown>((holder, name) => (holder ? (holder as Instance)[name] : null), object);
  }

  relation(object: Instance, property: string): Property {
    return this.association(this.of(object).name, property);
  }
}

/** The flat names of its fields, inherited and embedded ones included. */
export function fieldsOf({ lineage }: Shape): string[] {
  return lineage.flatMap(({ fields }) => fields.map(({ name }) => name));
}

/** Whether a new object or embedded value leaves it undefined, for the database, the ORM or a hook to fill. */
export function startsUnset(field: FieldLayout | undefined): boolean {
  return !!field && (isSupplied(field) || field.default !== undefined);
}

/** Its relations, inherited ones included. */
export function relationsOf({ lineage }: Shape): Property[] {
  return lineage.flatMap(({ relations }) => relations);
}

/** The foreign key of an owning to-one. */
export function columnsOf({ relation: { storage }, side }: Property): string[] {
  return side === 'owner' && storage.kind === 'column' ? storage.columns : [];
}
