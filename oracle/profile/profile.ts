/** What an ORM can express, and what its specification or manual promises. Never what it was seen to do. */

import { coerce, satisfies } from 'semver';
import { z } from 'zod';
import { EXTENDED_FEATURES, type Feature } from '../../features/registry.js';
import type { Model } from '../../scenario/ends.js';
import type { Scenario, Step } from '../../scenario/format.js';
import type { Encodings } from '../../scenario/storage/encoding.js';
import type { SchemaOptions } from '../../scenario/storage/schema.js';
import type { Semantics } from './semantics.js';

export const sourceSchema = z.object({
  /** `code` backs only facts about a schema or a refused mapping, never a rule. */
  basis: z.enum(['spec', 'docs', 'code']),
  title: z.string(),
  url: z.string(),
  /** For a documented limit: the setting that lifts it. */
  liftedBy: z.string().optional(),
});

export type Source = z.infer<typeof sourceSchema>;

export interface ProfileEntry<Value> {
  value: Value;
  source: Source;
  /** The releases for which the source says so, as a semver range. */
  versions: string;
  /** The dialects on which it holds, if not on all. */
  databases?: string[];
}

export interface Refusal {
  reason: string;
  applies(model: Model, steps: Step[], given: Scenario['given']): boolean;
}

export interface ProfileDeclaration {
  semantics: { [Key in keyof Semantics]?: ProfileEntry<Semantics[Key]>[] };
  /** Each entry's value is the reason. */
  cannot: { [Key in Feature]?: ProfileEntry<string>[] };
  /** Mappings and programs that the ORM refuses for a reason of its own. */
  refuses?: ProfileEntry<Refusal>[];
  /** Where this is given, the extended features that it does not list are unsupported. */
  can?: Feature[];
}

/** The entries without which no rule can be applied. */
export const REQUIRED = ['flush', 'sides', 'unloaded', 'persistCascade', 'removeCascade'];

/** A declaration narrowed to one release. */
export interface Profile {
  semantics: Partial<Semantics>;
  sources: { [Key in keyof Semantics]?: Source };
  cannot: { [Key in Feature]?: string };
  refuses?: Refusal[];
}

/** Without a dialect, it has only what holds on every database. */
export function profileFor(declaration: ProfileDeclaration, version: string, dialect = ''): Profile {
  const release = coerce(version) ?? '0.0.0';
  const holds = ({ versions, databases }: ProfileEntry<unknown>): boolean =>
    satisfies(release, versions) && (databases?.includes(dialect) ?? true);
  const pick = <Picked>(
    table: Record<string, ProfileEntry<unknown>[]>,
    part: (entry: ProfileEntry<unknown>) => unknown,
  ): Picked => {
    const pairs = Object.entries(table).flatMap(([key, options]) => {
      const entry = options.find(holds);
      return entry ? [[key, part(entry)]] : [];
    });
    return Object.fromEntries(pairs);
  };
  const undeclared = EXTENDED_FEATURES.filter((feature) => declaration.can?.includes(feature) === false).map(
    (feature) => [feature, `The worker's profile does not list ${feature} under "can".`],
  );
  return {
    semantics: pick(declaration.semantics, (entry) => entry.value),
    sources: pick(declaration.semantics, (entry) => entry.source),
    cannot: {
      ...Object.fromEntries(undeclared),
      ...pick<Profile['cannot']>(declaration.cannot, (entry) => entry.value),
    },
    refuses: declaration.refuses?.filter(holds).map(({ value }) => value),
  };
}

export function schemaOptionsOf(profile: Profile): SchemaOptions {
  return {
    linkRowsCascade: profile.semantics.linkRows === 'cascade',
    keysToRoot: profile.semantics.subtypeKeys === 'to-root',
    encodings: encodingsOf(profile),
  };
}

export function encodingsOf({ semantics }: Profile): Encodings {
  return {
    date: semantics.storedDate,
    timestamp: semantics.storedTimestamp,
    instant: semantics.storedInstant,
    array: semantics.storedArray,
  };
}

export function missingEntries({ semantics }: Profile): string[] {
  return REQUIRED.filter((key) => !(key in semantics));
}
