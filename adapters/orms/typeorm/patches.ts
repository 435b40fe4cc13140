/** `merge` and `preload` copy a related object into the one that is there, so a program assigns its targets itself. */

import type { Navigation } from '../../navigation.js';
import type { Instance } from '../../worker/node/shapes.js';

/** Takes the targets of to-ones out of nested `data`, and returns them by their flat names. Nulls stay in it. */
export function takeTargets(mapping: Navigation, entity: string, data: Instance): [string, unknown][] {
  const ends = mapping.lineage(entity).flatMap((name) => mapping.associationsOf(name));
  return ends.flatMap(({ property, path = [] }): [string, unknown][] => {
    const holder = path.reduce<Instance | undefined>((outer, name) => outer?.[name] as Instance, data);
    const target = holder?.[property];
    if (!holder || !target) return [];
    delete holder[property];
    return [[property, target]];
  });
}
