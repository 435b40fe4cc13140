import type { Layout } from '../../../scenario/layout.js';
import { type Shape, Shapes } from '../../worker/node/shapes.js';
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

  hasField(entity: string, property: string): boolean {
    return !!this.property(entity, property)?.field;
  }

  /** Null as source. A scenario may put it where the type forbids it. */
  nullFor(entity: string, property: string): string {
    const { field, association } = this.property(entity, property) ?? {};
    return field?.required || (association?.side === 'owner' && association.relation.required)
      ? 'null!'
      : 'null';
  }
}

/** A mapping as source: its top-level declarations, and the ORM's options that name them. */
export interface PrintedMapping {
  sections: string[];
  options: Record<string, unknown>;
}
