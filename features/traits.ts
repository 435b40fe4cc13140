/** The generators' switches that belong to no feature, and the suites that give them weights. */

/** Each is on or off for a whole batch. */
export const SHAPE_TRAITS = [
  'many-to-one',
  'one-to-one',
  'many-to-many',
  'one-way-one-to-many',
  'one-way',
  'self-reference',
  'type-cycle',
  'required',
  'required-cycle',
  'on-delete',
  'unique',
  'generated-key',
  'persist-cascade',
  'remove-cascade',
  'upward-remove-cascade',
  'orphan-removal',
  'one-to-one-orphan-removal',
] as const;

/** Each is on or off for one case. */
export const STYLE_TRAITS = [
  'reference',
  'unloaded',
  'unloaded-edit',
  'one-sided',
  'replace',
  'assign',
  'odd-text',
  'reckless',
  'bulk',
  'redundant',
] as const;

export type BasicTrait = (typeof SHAPE_TRAITS | typeof STYLE_TRAITS)[number];

export type SuiteName =
  | 'flush-order'
  | 'orphan-removal'
  | 'cascade'
  | 'shared-references'
  | 'both-sides'
  | 'laziness'
  | 'bulk'
  | 'keys'
  | 'inheritance'
  | 'cycles'
  | 'lifecycle'
  | 'collections'
  | 'values'
  | 'embedded'
  | 'direct-writes'
  | 'supplied'
  | 'second-writer'
  | 'partial-state'
  | 'columns'
  | 'settings'
  | 'mixed';
