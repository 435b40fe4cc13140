/** Reads and assigns a property, which may lie in embedded values. */
import type { Declared } from '../../../navigation.js';
import { block } from '../java/syntax.js';
import type { Printing } from './printing.js';

/** A property of the entity that declares it, or of the embedded value at `path`. */
export interface Place {
  entity: string;
  path: string[];
  property: string;
}

export function placeOf({ entity, field, association }: Declared, property: string): Place {
  return { entity, path: (field ?? association)?.path ?? [], property };
}

/** For a value that is known to be there. */
export function getters({ names }: Printing, holder: string, properties: string[]): string {
  return [holder, ...properties.map((property) => `${names.getter(property)}()`)].join('.');
}

/** It gives null where an embedded value on the way is null. */
export function reading(printing: Printing, holder: string, { entity, path, property }: Place): string {
  const { names } = printing;
  const [outermost = '', ...inner] = [...path, property];
  const start = getters(printing, holder, [outermost]);
  const steps = inner.map(
    (name, depth) => `.map(${names.embeddable(entity, path.slice(0, depth + 1))}::${names.getter(name)})`,
  );
  return steps.length === 0 ? start : `Optional.ofNullable(${start})${steps.join('')}.orElse(null)`;
}

/** It first makes the embedded values on the way that are null. `holder` is `depth` steps along the path. */
export function assignment(
  printing: Printing,
  holder: string,
  place: Place,
  value: string,
  depth = 0,
): string {
  const { names } = printing;
  const { entity, path, property } = place;
  const next = path[depth];
  if (next === undefined) return `${holder}.${names.setter(property)}(${value});`;
  const inner = getters(printing, holder, [next]);
  const made = `new ${names.embeddable(entity, path.slice(0, depth + 1))}()`;
  return [
    block(`if (${inner} == null)`, [`${holder}.${names.setter(next)}(${made});`]),
    assignment(printing, inner, place, value, depth + 1),
  ].join('\n');
}
