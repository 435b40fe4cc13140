import { capitalized } from '../../../base/text.js';
import type { Property } from '../../../scenario/ends.js';
import type { EmbeddedLayout, FieldLayout, Layout } from '../../../scenario/layout.js';
import { missing } from '../../navigation.js';
import { type Shape, Shapes } from '../../worker/node/shapes.js';
import type { Scope } from './scope.js';
import { block } from './source.js';

/** The class of the embedded value at one path of the entity that declares it. */
export interface EmbeddedClass extends EmbeddedLayout {
  entity: string;
  /** The property that holds it. */
  name: string;
  identifier: string;
  /** These three are its own properties. */
  fields: FieldLayout[];
  relations: Property[];
  nested: EmbeddedClass[];
  /** The names of its fields and to-ones, those of nested values included. */
  parts: string[];
}

export class Classes extends Shapes {
  /** Each comes after those that are nested in it. */
  readonly embeddedClasses: EmbeddedClass[] = [];
  /** The class of converted fields and keys. */
  readonly valueClass: string;
  private readonly identifiers: Map<Shape, string>;

  constructor(layout: Layout, scope: Scope) {
    super(layout);
    this.identifiers = new Map(this.all.map((shape) => [shape, scope.claim(shape.name)]));
    this.valueClass = scope.claim('Wrapper');
    for (const shape of this.all)
      for (const embedded of shape.embedded?.toReversed() ?? []) this.addEmbedded(shape, embedded, scope);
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

  /** The embedded values around a field or a to-one, from the outermost. */
  embeddingOf(entity: string, property: string): string[] {
    return this.placeOf(entity, property).slice(0, -1);
  }

  /** The expression that reads a property, and gives undefined where an embedded value on the way is null. */
  reading(entity: string, object: string, property: string): string {
    return `${object}.${this.placeOf(entity, property).join('?.')}`;
  }

  /** It searches the whole hierarchy, as `property` does. */
  embeddedAt(entity: string, path: string[]): EmbeddedClass {
    const isIt = (one: EmbeddedClass): boolean =>
      this.root(one.entity) === this.root(entity) && `${one.path}` === `${path}`;
    const candidates = this.embeddedClasses.filter(isIt);
    return (
      candidates.find((one) => this.isA(entity, one.entity)) ??
      candidates[0] ??
      missing(entity, 'embedded value', path.join('.'))
    );
  }

  /** The declaration of `valueClass`, if the mapping needs it. */
  valueClassSource({ isTyped }: Scope): string[] {
    const isConverted = ({ type }: { type?: string }): boolean => type === 'converted';
    if (!this.all.some(({ fields, keyColumns }) => [...fields, ...keyColumns].some(isConverted))) return [];
    const make = isTyped
      ? 'constructor(public text: string) {}'
      : block('constructor(text)', ['this.text = text;']);
    return [block(`class ${this.valueClass}`, [make])];
  }

  /** Null as source. A scenario may put it where the type forbids it. */
  nullFor(entity: string, property: string): string {
    const { field, association } = this.property(entity, property) ?? {};
    return field?.required || (association?.side === 'owner' && association.relation.required)
      ? 'null!'
      : 'null';
  }

  private addEmbedded(shape: Shape, embedded: EmbeddedLayout, scope: Scope): void {
    const isHere = (path: string[] = []): boolean => `${path}` === `${embedded.path}`;
    const fields = shape.fields.filter(({ path }) => isHere(path));
    const relations = shape.relations.filter(({ path }) => isHere(path));
    const nested = this.embeddedClasses
      .filter(({ entity, path }) => entity === shape.name && isHere(path.slice(0, -1)))
      .reverse();
    this.embeddedClasses.push({
      ...embedded,
      entity: shape.name,
      name: embedded.path.at(-1) ?? '',
      identifier: scope.claim([shape.name, ...embedded.path.map(capitalized)].join('')),
      fields,
      relations,
      nested,
      parts: [
        ...fields.map(({ name }) => name),
        ...relations.map(({ property }) => property),
        ...nested.flatMap(({ parts }) => parts),
      ],
    });
  }
}

/** A mapping as source: its top-level declarations, and the ORM's options that name them. */
export interface PrintedMapping {
  sections: string[];
  options: Record<string, unknown>;
}
