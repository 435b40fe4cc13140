/** Every situation that the model can name. Stored finding ids hold these words. */

import type { Feature } from '../../features/registry.js';
import type { Breach } from '../../scenario/constraints.js';
import type { Container, RelationKind } from '../../scenario/format.js';
import type { QuestionId } from '../questions.js';

function each<const Prefix extends string, const Ending extends string>(
  prefixes: readonly Prefix[],
  ending: Ending,
): `${Prefix}${Ending}`[] {
  return prefixes.map((prefix) => `${prefix}${ending}` as const);
}

/** A many-to-one, the commonest kind of relation, goes without a prefix. */
const LINK = ['', 'one-to-one-', 'one-to-many-', 'many-to-many-'] as const;
const UNIQUE = ['unique-', 'unique-link-'] as const;
const WRITE = ['insert-', 'delete-'] as const;

const HANDOVERS = (['swapped', 'freed-by-delete', 'freed-by-update', 'freed-by-unloaded-owner'] as const).map(
  (how) => each(UNIQUE, how),
);

/** From the most telling to the most ordinary. */
const RANKED = [
  ...HANDOVERS,
  each(WRITE, 'self-link'),
  ['insert-cycle'],
  ['delete-cycle'],
  ['revived'],
  each(LINK, 'returned'),
  each(LINK, 'restored'),
  each(LINK, 'moved'),
  ['cascaded-from-orphan'],
  each(WRITE, 'type-cycle'),
  each(WRITE, 'tree'),
  ['left-before-delete'],
  ['orphaned', 'one-to-one-orphaned'],
  ['key-cascade'],
  ['key-set-null'],
  ['keyless'],
  each(WRITE, 'chain'),
  ['cascaded-persist'],
  ['cascaded-remove'],
  ['removed', 'parent-removed'],
  each(LINK, 'unlinked'),
  each(LINK, 'linked-again'),
  each(LINK, 'linked'),
  each(LINK, 'passing'),
  each(LINK, 'inverse-only'),
  ['persisted'],
] as const;

/** These rank last. A feature or a kind of relation can be a situation by itself. */
export type Situation =
  | (typeof RANKED)[number][number]
  | Feature
  | RelationKind
  | QuestionId
  | 'edited'
  | 'edited-in-place'
  | 'overtaken'
  | 'overtaken-edit'
  | 'overtaken-delete'
  | 'deleted-elsewhere'
  | 'upsert-inserts'
  | 'upsert-updates'
  | 'upsert-skips'
  | `${Container}-edited`
  | 'reordered'
  | 'no-change'
  | 'non-member-dropped'
  | `${'' | 'cascaded-'}${'merge' | 'detach' | 'refresh'}`
  | 'merged'
  | 'detached'
  | 'refreshed'
  | 'reattached'
  | `${'merge' | 'refresh'}-refused`
  | `detached-${'persist' | 'remove' | 'target'}`
  | 'stale'
  | 'stale-merge'
  | 'stale-edit'
  | `breaks-${Breach['kind']}`
  | 'unsaved'
  | 'removed-but-held'
  | 'listed-first'
  | 'rolled-back'
  | 'no-commit'
  | 'failed-flush'
  | 'reload'
  | 'field';

/** The situations in which a unique value passes from one row to another. */
export const UNIQUE_HANDOVERS: Situation[] = HANDOVERS.flat();

export const CYCLES: Situation[] = (['self-link', 'cycle', 'type-cycle'] as const).flatMap((kind) =>
  each(WRITE, kind),
);

/** All the reasons for which the order of writes can matter. */
export const ORDER_NEEDS: string[] = [
  ...UNIQUE_HANDOVERS,
  ...CYCLES,
  ...each(WRITE, 'tree'),
  ...each(WRITE, 'chain'),
  'left-before-delete',
];

const RANKS = new Map(
  RANKED.flatMap((group, rank) => group.map((name): [Situation, number] => [name, rank])),
);

/** The most telling first, and those of one rank by name. */
export function ranked<T extends { situation: Situation }>(reasons: T[]): T[] {
  const rank = ({ situation }: T): number => RANKS.get(situation) ?? RANKED.length;
  return reasons.toSorted(
    (a, b) => rank(a) - rank(b) || (a.situation < b.situation ? -1 : +(a.situation > b.situation)),
  );
}
