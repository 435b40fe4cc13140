/** The cycles of foreign keys, which a flush can order only with `post_update`. */

import { childAndParent } from '../../../../scenario/ends.js';
import type { RelationLayout } from '../../../../scenario/layout.js';
import { type Edge, reaches } from '../../../../scenario/reachability.js';
import type { Navigation } from '../../../navigation.js';

/** The manual puts `post_update` on just one relation of a cycle, and prefers a many-to-one. */
export function cycleBreakers(mapping: Navigation): RelationLayout[] {
  const { relations, onlyUpdates } = mapping.layout;
  const fitness = ({ required, kind, inverse }: RelationLayout): number =>
    required ? 0 : 1 + Number(kind !== 'one-to-many') + Number(kind === 'many-to-one' && !inverse.property);
  const ordered: Edge[] = [];
  return relations
    .filter(({ storage, readOnly }) => storage.kind === 'column' && !readOnly)
    .sort((a, b) => fitness(a) - fitness(b))
    .filter((relation) => {
      const [from, to] = edgeOf(mapping, relation);
      // Around an insert or a delete it writes null, which a required key cannot take.
      const breaks = reaches(ordered, to, from) && (!relation.required || !!onlyUpdates);
      if (!breaks) ordered.push([from, to]);
      return breaks;
    });
}

/** A hierarchy counts as one, since the unit of work sorts by base mapper. */
export function edgeOf(mapping: Navigation, relation: RelationLayout): Edge {
  const [child, parent] = childAndParent(relation);
  return [mapping.root(child.entity).name, mapping.root(parent.entity).name];
}
