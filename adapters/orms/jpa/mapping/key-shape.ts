/** The Java type of each primary key. */
import type { KeyColumn } from '../../../../scenario/layout.js';
import type { Printing } from './printing.js';
import { ownType } from './value-classes.js';

/** A simple key has no parts. */
export interface KeyShape {
  type: string;
  parts: { property: string; shape: KeyShape }[];
}

/** Whether keys are derived with `@MapsId`, and not with `@Id` on relations. docs/jpa.md gives the reasons. */
export function mapsIds({ vendor, mapping }: Printing): boolean {
  if (vendor.name !== 'eclipselink') return vendor.name === 'hibernate';
  return mapping.layout.entities.some(
    ({ key, inheritance }) => key === 'derived' && inheritance === 'joined',
  );
}

function columnType(printing: Printing, column: KeyColumn | undefined): string {
  if (column?.type === 'converted') return ownType(printing, 'key');
  return column?.type === 'integer' ? 'Integer' : 'String';
}

export function keyShape(printing: Printing, entity: string): KeyShape {
  const { mapping, names } = printing;
  const { name, key, keyColumns, derivedFrom } = mapping.root(entity);
  if (key !== 'composite' && key !== 'derived')
    return { type: columnType(printing, keyColumns[0]), parts: [] };
  const parts =
    key === 'composite'
      ? keyColumns.map((column) => ({ property: column.name, shape: { type: 'Integer', parts: [] } }))
      : derivedFrom.map((property) => ({
          property,
          shape: keyShape(printing, mapping.association(name, property).target),
        }));
  const only = parts.length === 1 ? parts[0]?.shape : undefined;
  // OpenJPA cannot write a key whose id class is borrowed from the target.
  if (only && (only.parts.length === 0 || mapsIds(printing))) return only;
  return { type: names.support(`${names.entity(name)}Key`), parts };
}

/** For each key column, the properties that lead from an object to its value. */
export function keyPaths(printing: Printing, entity: string): string[][] {
  const { key, keyColumns, derivedFrom } = printing.mapping.entity(entity);
  if (key !== 'derived') return keyColumns.map(({ name }) => [name]);
  return derivedFrom.flatMap((property) =>
    keyPaths(printing, printing.mapping.association(entity, property).target).map((rest) => [
      property,
      ...rest,
    ]),
  );
}

/** The key as an EntityManager takes it, from an expression for each of its columns. */
export function keyExpression(shape: KeyShape, columns: string[]): string {
  const rest = [...columns];
  const build = ({ type, parts }: KeyShape): string =>
    parts.length === 0
      ? `${rest.shift()}`
      : `${type}.of(${parts.map((part) => build(part.shape)).join(', ')})`;
  return build(shape);
}
