/** What a suite tells the generators. */

import { FAMILIES, type FeatureTrait, traitsOf } from '../features/registry.js';
import { type BasicTrait, SHAPE_TRAITS, STYLE_TRAITS } from '../features/traits.js';
import type { Profile } from '../oracle/profile/profile.js';
import type { Scenario } from '../scenario/format.js';

/** These shape the mapping, so each is on or off for a whole batch. */
export const MAPPING_TRAITS = [...SHAPE_TRAITS, ...traitsOf(FAMILIES.filter(({ generate }) => generate))];

/** Cases that lack a trait cannot show its common findings, which would hide the rare ones. */
export const TRAITS = [
  ...MAPPING_TRAITS,
  ...traitsOf(FAMILIES.filter(({ generate }) => !generate)),
  ...STYLE_TRAITS,
];

export type Trait = BasicTrait | FeatureTrait;

/** A command is one thing that a programmer means to do. It takes several steps. */
export const COMMANDS = [
  'edit',
  'exchange',
  'link',
  'unlink',
  'undo',
  'refill',
  'share',
  'create',
  'remove',
  'succeed',
  'abandon',
  'load',
  'lifecycle',
  'values',
  'reorder',
  'merge',
  'detach',
  'misuse',
  'refresh',
  'query',
  'transaction',

  'look',
  'mutate',
  'embed',
  'write',
  'interfere',
  'lock',
  'fork',
  'skim',
  'patch',
  'rekey',
  'reuse',
  'trash',
] as const;

export type Command = (typeof COMMANDS)[number];

export interface Recipe {
  /** Part of the seed of its cases. */
  name?: string;
  /** The chance, in percent, that a batch or a case has each trait. */
  traits: Record<Trait, number>;
  /** Relative weights. */
  commands: Record<Command, number>;
  /** Its cases are small, and chosen to cover combinations. A feature's chance then only says whether it is on offer. */
  covers?: true;
  /** Its cases are the neighbours of this scenario, or if that has no steps, any cases on its mapping. */
  around?: Scenario;
}

/** A recipe as it has been drawn for one case. */
export interface Swarm {
  traits: Record<Trait, boolean>;
  commands: Record<Command, number>;
  /** Asks for at most two relations, few rows and few steps, in which a trait that is on seldom goes unused. */
  isSmall?: boolean;
  /** Commands that the case is to have, in one round. */
  leads?: Command[];
}

/** Commands that have nothing to do unless one of these traits is on. */
export const NEEDS: Partial<Record<Command, Trait[]>> = {
  values: ['value-collection'],
  reorder: ['ordered-list'],
  merge: ['merge'],
  detach: ['detach'],
  misuse: ['merge', 'detach'],
  refresh: ['refresh'],
  query: ['query'],
  transaction: ['open-flush', 'rollback', 'nested-block'],
  mutate: [
    'in-place-json',
    'in-place-array',
    'in-place-binary',
    'in-place-date',
    'in-place-time',
    'in-place-converted',
  ],
  embed: ['embedded'],
  look: ['inspect'],
  interfere: ['second-writer'],
  lock: ['optimistic-lock', 'force-increment-lock', 'pessimistic-lock'],
  fork: ['shared-fork', 'fresh-fork'],
  skim: ['partial-load', 'read-only-load', 'refreshing-load'],
  patch: ['patch'],
  rekey: ['set-by-key'],
  reuse: ['reused-key'],
  trash: ['soft-delete'],
  write: ['direct-insert', 'direct-update', 'direct-upsert', 'direct-delete'],
};

/** Steps whose outcome is always open where the profile has no entry of the same name. */
const NEED_ENTRY = ['merge', 'detach', 'refresh'];

export function isLeftOpen(step: string, { semantics }: Pick<Profile, 'semantics'>): boolean {
  return NEED_ENTRY.includes(step) && !(step in semantics);
}

/**
 * Spends a target's cases on what can be judged. A trait that has the name of a feature is off where the target
 * cannot express that feature, and rarer where its manual is silent.
 */
export function within(recipe: Recipe, profile: Pick<Profile, 'cannot' | 'semantics'>): Recipe {
  const traits = { ...recipe.traits };
  for (const trait of TRAITS) {
    if (trait in profile.cannot) traits[trait] = 0;
    else if (isLeftOpen(trait, profile)) traits[trait] /= 4;
  }
  return { ...recipe, traits };
}
