/** The situations that the generators are meant to reach, as the oracle names them. */

import { type Feature, TELLING_FEATURES } from '../features/registry.js';
import type { Profile } from '../oracle/profile/profile.js';
import { TRAITS } from './recipe.js';

function each(prefixes: string[], endings: string[]): string[] {
  return prefixes.flatMap((prefix) => endings.map((ending) => prefix + ending));
}

/** Those that the profile's ORM can get into. */
export function situationsOf({ cannot, semantics }: Profile): string[] {
  const can = (feature: Feature): boolean => !(feature in cannot);
  const groups: [boolean | string | undefined, string[]][] = [
    [
      true,
      [
        'persisted',
        'removed',
        'edited',
        'cascaded-persist',
        'cascaded-remove',
        'key-cascade',
        'key-set-null',
      ],
    ],
    [
      true,
      [
        'orphaned',
        'moved',
        'returned',
        'one-to-one-moved',
        'reference',
        'later-flush',
        'load-after-edit',
        'zero-key',
      ],
    ],
    [true, each(['', 'one-to-one-', 'many-to-many-'], ['linked', 'unlinked', 'restored', 'passing'])],
    [true, each(['unique-', 'unique-link-'], ['swapped', 'freed-by-update', 'freed-by-delete'])],
    [true, each(['insert-', 'delete-'], ['chain', 'tree', 'cycle', 'type-cycle', 'self-link'])],
    [true, ['left-before-delete', 'breaks-unique', 'breaks-required', 'breaks-dangling']],
    [true, TELLING_FEATURES.filter((feature) => can(feature) && TRAITS.some((trait) => trait === feature))],
    [can('one-way-one-to-many'), each(['one-to-many-'], ['linked', 'unlinked', 'moved'])],
    [can('one-to-one-orphan-removal'), ['one-to-one-orphaned']],
    [can('value-collection'), each(['bag', 'set', 'list', 'map'], ['-edited'])],
    [can('ordered-list'), ['reordered']],
    [can('rollback'), ['rolled-back']],
    [semantics.inverseToOne, ['unique-link-freed-by-unloaded-owner']],
    [semantics.orphansCascade, ['cascaded-from-orphan']],
    [semantics.sides === 'owner', each(['', 'one-to-one-', 'many-to-many-'], ['inverse-only'])],
    [semantics.removedTarget === 'revived-or-rejected', ['revived', 'removed-but-held']],
    [semantics.unsavedTarget === 'rejected', ['unsaved']],
    [semantics.merge, ['merged', 'cascaded-merge']],
    [semantics.detach, ['detached', 'cascaded-detach']],
    [semantics.refresh, ['refreshed', 'cascaded-refresh']],
    [semantics.detachedTarget, ['detached-target']],
    [semantics.detachedPersist === 'rejected', ['detached-persist']],
  ];
  return groups.flatMap(([applies, names]) => (applies ? names : []));
}
