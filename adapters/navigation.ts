/** Look-ups in a layout for the printers and the Node workers. Entities come as declared, without what they inherit. */

import { InputError } from '../input/input-error.js';
import { indexLayout, isProperty, type Property } from '../scenario/ends.js';
import type { CollectionLayout, EntityLayout, FieldLayout, Layout } from '../scenario/layout.js';

export class Navigation {
  /** Every relation property, in the mapping's order. */
  readonly associations: Property[];

  constructor(readonly layout: Layout) {
    this.associations = indexLayout(layout)
      .owners.flatMap((owner) => [owner, owner.opposite])
      .filter(isProperty);
  }

  entity(name: string): EntityLayout {
    return (
      this.layout.entities.find((entity) => entity.name === name) ?? missing('The mapping', 'entity', name)
    );
  }

  /** The entity and its bases, the root last. */
  lineage(name: string): string[] {
    const { base } = this.entity(name);
    return [name, ...(base === null ? [] : this.lineage(base))];
  }

  root(name: string): EntityLayout {
    return this.entity(this.lineage(name).at(-1) ?? name);
  }

  isA(name: string, base: string): boolean {
    return this.lineage(name).includes(base);
  }

  associationsOf(entity: string): Property[] {
    return this.associations.filter((end) => end.entity === entity);
  }

  /** It searches the whole hierarchy, since an object may be reached through its base. */
  property(name: string, property: string): Declared | undefined {
    for (const { name: entity, fields, collections } of this.layout.entities) {
      if (this.root(entity) !== this.root(name)) continue;
      const association = this.associationsOf(entity).find((end) => end.property === property);
      const field = fields.find((candidate) => candidate.name === property);
      const values = collections.find((candidate) => candidate.name === property);
      if (association || field || values) return { entity, association, field, values };
    }
    return undefined;
  }

  association(name: string, property: string): Property {
    return this.property(name, property)?.association ?? missing(name, 'relation', property);
  }

  field(name: string, property: string): FieldLayout {
    return this.property(name, property)?.field ?? missing(name, 'field', property);
  }

  /** The embedded values around a property, from the outermost, and then its own name. */
  placeOf(name: string, property: string): string[] {
    const { field, association } = this.property(name, property) ?? {};
    return [...((field ?? association)?.path ?? []), property];
  }

  /** The same for the plain property that shares a to-one's column. */
  placeOfKeyField(name: string, property: string): string[] {
    const { path = [], relation } = this.association(name, property);
    return [...path, relation.keyField?.name ?? missing(name, 'key field for', property)];
  }

  /** The entity of this hierarchy that has the embedded value. */
  declarerOfEmbedded(name: string, [outermost = '']: string[]): string {
    const declares = ({ name: entity, embedded = [] }: EntityLayout): boolean =>
      this.root(entity) === this.root(name) && embedded.some(({ path }) => path[0] === outermost);
    return this.layout.entities.find(declares)?.name ?? missing(name, 'embedded value', outermost);
  }

  /** The fields and relations, and the embedded values, that are directly in this one. The empty path is the entity. */
  contentOf(name: string, path: string[]): { parts: string[]; nested: string[] } {
    const { fields, embedded = [] } = this.entity(name);
    const isHere = (around: string[] = []): boolean => around.join('.') === path.join('.');
    return {
      parts: [
        ...fields.flatMap((field) => (isHere(field.path) ? field.name : [])),
        ...this.associationsOf(name).flatMap((end) => (isHere(end.path) ? end.property : [])),
      ],
      nested: embedded.flatMap((inner) => (isHere(inner.path.slice(0, -1)) ? inner.path.slice(-1) : [])),
    };
  }

  /** A dotted path of relations, with the embedded values on the way put in. */
  fullPath(name: string, path: string): string {
    return this.path(name, path)
      .flatMap((end) => [...(end.path ?? []), end.property])
      .join('.');
  }

  /** The relations along a dotted path. */
  path(name: string, path: string): Property[] {
    const ends: Property[] = [];
    for (const property of path.split('.'))
      ends.push(this.association(ends.at(-1)?.target ?? name, property));
    return ends;
  }

  /** The relations on which the mapping's callbacks of one kind act. */
  callbackEnds(action: EntityLayout['callbacks'][number]['do']): Property[] {
    return this.layout.entities.flatMap(({ name, callbacks }) =>
      callbacks.flatMap((callback) =>
        callback.do === action ? this.association(name, callback.property) : [],
      ),
    );
  }

  /** The relations from which an entity's key is derived, in the key's order. */
  keyRelations({ name, derivedFrom }: EntityLayout): Property[] {
    return derivedFrom.map((property) => this.association(name, property));
  }
}

/** A property, as one of its three kinds, and the entity that declares it. */
export interface Declared {
  entity: string;
  association?: Property;
  field?: FieldLayout;
  values?: CollectionLayout;
}

export function missing(holder: string, kind: string, name: string): never {
  throw new InputError(`${holder} has no ${kind} ${JSON.stringify(name)}`);
}

export function inexpressible(orm: string, what: string): never {
  throw new InputError(`${orm} cannot express ${what}`);
}
