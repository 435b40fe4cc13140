/**
 * Embedded values, in the manual's two forms. A flat one is a `MutableComposite`. That mixin is found only where
 * `composite()` is given a class, and a nested value needs a function, so nested values are frozen and get replaced.
 */

import type { EntityLayout, FieldLayout } from '../../../../scenario/layout.js';
import { block, call, enclosed, text, tuple } from '../python/syntax.js';
import type { Printing } from './printing.js';
import { fieldTyping, NOTIFYING_SETTER } from './types.js';

export interface Composite {
  /** From the outermost value down to its own name. */
  path: string[];
  attribute: string;
  className: string;
  fields: FieldLayout[];
  nested: Composite[];
  isFrozen: boolean;
}

/** Those that the entity itself declares directly inside `outer`. */
export function compositesOf(printing: Printing, entity: EntityLayout, outer: string[] = []): Composite[] {
  return (entity.embedded ?? [])
    .filter(({ path }) => `${path.slice(0, -1)}` === `${outer}`)
    .map(({ path }) => {
      const nested = compositesOf(printing, entity, path);
      return {
        path,
        attribute: printing.attribute(path.at(-1) ?? ''),
        className: printing.compositeClass(entity.name, path),
        fields: entity.fields.filter((field) => `${field.path}` === `${path}`),
        nested,
        isFrozen: path.length > 1 || nested.length > 0,
      };
    });
}

/** The outermost ones, with those that the entity inherits. */
export function allCompositesOf(printing: Printing, entity: string): Composite[] {
  return printing.lineage(entity).flatMap((name) => compositesOf(printing, printing.entity(name)));
}

/** In the order of its columns. */
export function partsIn({ fields, nested }: Composite): FieldLayout[] {
  return [...fields, ...nested.flatMap(partsIn)];
}

export function compositeClasses(printing: Printing, composite: Composite): string[] {
  const { path, className, fields, nested, isFrozen } = composite;
  const attributes = [
    ...fields.map((field) => {
      const { annotation } = fieldTyping(field, printing.database);
      return `${printing.attribute(field.name)}: ${annotation} | None = None`;
    }),
    ...nested.map((inner) => `${inner.attribute}: ${inner.className} = ${inner.className}()`),
  ].join('\n');
  if (!isFrozen)
    return [
      `@dataclass\n${block(`class ${className}(MutableComposite)`, [`${attributes}\n\n${NOTIFYING_SETTER}`])}`,
    ];
  const body = [attributes, ...(path.length === 1 ? flattening(printing, composite) : [])].join('\n\n');
  return [
    ...nested.flatMap((inner) => compositeClasses(printing, inner)),
    `@dataclass(frozen=True)\n${block(`class ${className}`, [body])}`,
  ];
}

function flattening(printing: Printing, composite: Composite): string[] {
  const names = (fields: FieldLayout[]): string[] => fields.map(({ name }) => printing.attribute(name));
  const construction = ({ className, fields, nested }: Composite): string =>
    `${className}(${[...names(fields), ...nested.map(construction)].join(', ')})`;
  const places = (holder: string, { fields, nested }: Composite): string[] => [
    ...names(fields).map((name) => `${holder}.${name}`),
    ...nested.flatMap((inner) => places(`${holder}.${inner.attribute}`, inner)),
  ];
  const header = enclosed('def from_columns(', names(partsIn(composite)), ')');
  return [
    `@staticmethod\n${block(header, [`return ${construction(composite)}`])}`,
    block('def __composite_values__(self)', [`return ${tuple(places('self', composite))}`]),
  ];
}

export function compositeLine(printing: Printing, composite: Composite): string {
  const { attribute, className, isFrozen } = composite;
  return call(
    `${attribute}: Mapped[${className}] = composite`,
    ...(isFrozen ? [`${className}.from_columns`] : []),
    ...partsIn(composite).map(({ name }) => text(printing.attribute(name))),
  );
}
