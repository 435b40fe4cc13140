/** A plan's entities, with the identifiers of their classes. */
import { InputError } from '../../../input/input-error.js';
import type { Layout } from '../../../scenario/layout.js';
import { type RelationProperty, type Shape, Shapes } from '../../worker/node/shapes.js';
import type { Scope } from './scope.js';

export class Classes extends Shapes {
  private readonly identifiers: Map<Shape, string>;

  constructor(layout: Layout, scope: Scope) {
    super(layout);
    this.identifiers = new Map(this.all.map((shape) => [shape, scope.claim(shape.name)]));
  }

  identifier(entity: string): string {
    return this.identifiers.get(this.named(entity)) ?? entity;
  }

  /** `class Cup extends Dish` */
  heading({ name, base }: Shape): string {
    return `class ${this.identifier(name)}${base === null ? '' : ` extends ${this.identifier(base)}`}`;
  }

  end(entity: string, property: string): RelationProperty {
    return this.relation(this.blank(entity), property);
  }

  hasField(entity: string, property: string): boolean {
    return this.isField(this.blank(entity), property);
  }

  /** Null as source. A scenario may put it where the type forbids it. */
  nullFor(entity: string, property: string): string {
    const fields = this.named(entity).lineage.flatMap((shape) => shape.fields);
    if (this.hasField(entity, property))
      return fields.some(({ name, required }) => name === property && required) ? 'null!' : 'null';
    const { owning, relation } = this.end(entity, property);
    return owning && relation.required ? 'null!' : 'null';
  }

  private blank(entity: string): InstanceType<Shape['type']> {
    return new (this.named(entity).type)();
  }
}

export function inexpressible(orm: string, what: string): never {
  throw new InputError(`${orm} cannot express ${what}`);
}
