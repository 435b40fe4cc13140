/** Relations over simple keys, which an ORM is taken to have unless its profile says that it cannot. */

import { childAndParent, type Model } from '../../scenario/ends.js';
import { modelOf } from '../../scenario/layout-of.js';
import { type Edge, reaches } from '../../scenario/reachability.js';
import { family } from '../family.js';

export function hasRequiredCycle({ layout, entities }: Model): boolean {
  const root = (entity: string): string => entities.get(entity)?.root ?? entity;
  const edges = layout.relations
    .filter(({ required }) => required)
    .map(childAndParent)
    .map(([child, parent]): Edge => [root(child.entity), root(parent.entity)]);
  return edges.some(([from, to]) => reaches(edges, to, from));
}

export const basics = family({
  features: {
    'one-way-one-to-many': { isBasic: true, relation: ({ kind }) => kind === 'one-to-many' },
    'one-to-one-orphan-removal': {
      isBasic: true,
      relation: ({ kind, owner, inverse }) =>
        kind === 'one-to-one' && (owner.orphanRemoval || inverse.orphanRemoval),
    },
    'two-way-remove-cascade': {
      isBasic: true,
      relation: ({ owner, inverse }) =>
        owner.cascade.includes('remove') && inverse.cascade.includes('remove'),
    },
    'required-cycle': { isBasic: true, scenario: ({ mapping }) => hasRequiredCycle(modelOf(mapping)) },
    // These have no detector: only the model's state at a step tells whether it uses them.
    'add-to-unloaded': { isBasic: true },
    'drop-from-unloaded': { isBasic: true },
    'collection-of-reference': { isBasic: true },
  },
});
