/** The Java type of each primary key. */
import type { Subject } from '../subject.js';

/** A simple key has no parts. */
export interface KeyShape {
  type: string;
  parts: { property: string; shape: KeyShape }[];
}

/** Whether keys are derived with `@MapsId`, and not with `@Id` on relations. docs/jpa.md gives the reasons. */
export function mapsIds({ vendor, plan }: Subject): boolean {
  if (vendor.name !== 'eclipselink') return vendor.name === 'hibernate';
  return plan.layout.entities.some(({ key, inheritance }) => key === 'derived' && inheritance === 'joined');
}

export function keyShape(subject: Subject, entity: string): KeyShape {
  const { mapping, names } = subject;
  const { name, key, keyColumns, derivedFrom } = mapping.root(entity);
  if (key !== 'composite' && key !== 'derived')
    return { type: key === 'uuid' ? 'String' : 'Integer', parts: [] };
  const parts =
    key === 'composite'
      ? keyColumns.map((column) => ({ property: column.name, shape: { type: 'Integer', parts: [] } }))
      : derivedFrom.map((property) => ({
          property,
          shape: keyShape(subject, mapping.association(name, property).far.entity),
        }));
  const only = parts.length === 1 ? parts[0]?.shape : undefined;
  // OpenJPA cannot write a key whose id class is borrowed from the target.
  if (only && (only.parts.length === 0 || mapsIds(subject))) return only;
  return { type: names.support(`${names.entity(name)}Key`), parts };
}

/** For each key column, the properties that lead from an object to its value. */
export function keyPaths(subject: Subject, entity: string): string[][] {
  const { key, keyColumns, derivedFrom } = subject.mapping.entity(entity);
  if (key !== 'derived') return keyColumns.map(({ name }) => [name]);
  return derivedFrom.flatMap((property) =>
    keyPaths(subject, subject.mapping.association(entity, property).far.entity).map((rest) => [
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
