/** The profile that an outside worker sends as JSON, and what protocol 1 takes it to mean. */

import { validRange } from 'semver';
import { z } from 'zod';
import { EXTENDED_FEATURES, FEATURES } from '../../features/registry.js';
import type { ProfileDeclaration, ProfileEntry } from '../../oracle/profile/profile.js';
import { REQUIRED, sourceSchema } from '../../oracle/profile/profile.js';
import { SEMANTICS } from '../../oracle/profile/semantics.js';
import {
  DEEP_KEY_BESIDE_JOINED_KEY,
  JOINED_KEY_FROM_COMPOSITES,
  ONE_TO_ONE_BESIDE_COMPOSITES,
  SEVERAL_EAGER_BAGS,
} from '../orms/jpa/refusals.js';

/** JSON cannot hold a test of a mapping, so these refusals go by a name under `cannot`. */
const NAMED_REFUSALS = {
  'joined-key-from-composites': JOINED_KEY_FROM_COMPOSITES,
  'one-to-one-beside-composites': ONE_TO_ONE_BESIDE_COMPOSITES,
  'deep-key-beside-joined-key': DEEP_KEY_BESIDE_JOINED_KEY,
  'several-eager-bags': SEVERAL_EAGER_BAGS,
};

type SentProfile = Pick<ProfileDeclaration, 'semantics' | 'can'> & {
  cannot: Record<string, ProfileEntry<string>[]>;
};

function entries(value: z.ZodType): z.ZodType {
  const versions = z.string().refine((range) => validRange(range) !== null, 'expected a semver range');
  return z.array(
    z.strictObject({
      value,
      source: sourceSchema,
      versions,
      databases: z.array(z.enum(['sqlite', 'h2', 'postgres', 'mariadb', 'mysql'])).optional(),
    }),
  );
}

export const profileSchema = z.strictObject({
  semantics: z.strictObject(
    Object.fromEntries(
      Object.entries(SEMANTICS).map(([key, value]) => [
        key,
        REQUIRED.includes(key) ? entries(value) : entries(value).optional(),
      ]),
    ),
  ),
  cannot: z.strictObject(
    Object.fromEntries(
      [...FEATURES, ...Object.keys(NAMED_REFUSALS)].map((feature) => [
        feature,
        entries(z.string()).optional(),
      ]),
    ),
  ),
  can: z.array(z.enum(EXTENDED_FEATURES)).default([]),
}) as z.ZodType<SentProfile>;

/** A profile that does not mention these switches has them from another entry. An empty list turns one off. */
function implied({
  flush = [],
  sides = [],
  relinkedOrphan = [],
}: SentProfile['semantics']): SentProfile['semantics'] {
  const as = <const Value>(value: Value, from: ProfileEntry<unknown>[]): ProfileEntry<Value>[] =>
    from.map((entry) => ({ ...entry, value }));
  const byOwner = sides.filter(({ value }) => value === 'owner');
  return {
    collections: as(
      'arrays',
      flush.filter(({ value }) => value === 'save-then-remove'),
    ),
    lazyLoading: as('hint', byOwner),
    refreshedRelations: as('reloaded', byOwner),
    requiredRelation: as('checked-until-deleted', byOwner),
    orphanOrder: as(
      'not-portable',
      relinkedOrphan.filter(({ source }) => source.basis === 'spec'),
    ),
  };
}

export function declarationOf({ semantics, cannot, can }: SentProfile): ProfileDeclaration {
  return {
    semantics: { ...implied(semantics), ...semantics },
    cannot: Object.fromEntries(Object.entries(cannot).filter(([name]) => !(name in NAMED_REFUSALS))),
    refuses: Object.entries(NAMED_REFUSALS).flatMap(([name, { applies }]) =>
      (cannot[name] ?? []).map((entry) => ({ ...entry, value: { reason: entry.value, applies } })),
    ),
    can,
  };
}
