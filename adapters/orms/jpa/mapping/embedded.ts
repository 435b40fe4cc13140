/** Writes embedded values. Each has a class of its own, whose parts can therefore name their columns. */

import type { EmbeddedLayout, EntityLayout } from '../../../../scenario/layout.js';
import { annotation } from '../java/syntax.js';
import { constraints } from '../validation.js';
import { associationAttribute, keyFieldAttributes } from './associations.js';
import type { Attribute, ClassSource } from './class-source.js';
import { named } from './columns.js';
import { AS_JSON, fieldAttribute } from './fields.js';
import type { Printing } from './printing.js';

/** Whether this is where the part or the nested value lies. The entity itself is the empty path. */
export function isAt(place: string[], { path = [] }: { path?: string[] }): boolean {
  return path.join('.') === place.join('.');
}

export function embeddableClasses(printing: Printing, entity: EntityLayout): ClassSource[] {
  const ends = printing.mapping.associationsOf(entity.name);
  return (entity.embedded ?? []).map(({ path }) => ({
    name: printing.names.embeddable(entity.name, path),
    annotations: ['@Embeddable'],
    attributes: [
      ...entity.fields
        .filter((field) => isAt(path, field))
        .map((field) => fieldAttribute(printing, entity, field)),
      ...embeddedAttributes(printing, entity, path),
      ...ends
        .filter((end) => isAt(path, end))
        .flatMap((end) => [associationAttribute(printing, end), ...keyFieldAttributes(printing, end)]),
    ],
    methods: [],
  }));
}

/** The embedded values that lie directly at this place. */
export function embeddedAttributes(printing: Printing, entity: EntityLayout, place: string[]): Attribute[] {
  const { embedded = [] } = entity;
  const isJson = ({ path }: EmbeddedLayout): boolean =>
    embedded.some((outer) => outer.document && outer.path[0] === path[0]);
  return embedded
    .filter(({ path }) => isAt(place, { path: path.slice(0, -1) }))
    .map((value) => {
      const property = value.path.at(-1) ?? '';
      // A nested value that is not marked too would spread its parts over the outer document.
      const document = [AS_JSON, annotation('Column', { name: named(property.toLowerCase()) })];
      return {
        property,
        type: printing.names.embeddable(entity.name, value.path),
        annotations: ['@Embedded', ...constraints(printing, 'embedded'), ...(isJson(value) ? document : [])],
      };
    });
}
