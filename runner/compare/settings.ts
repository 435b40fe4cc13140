/** A comparison as its user describes it, and how that becomes the runner's options. */

import { availableParallelism } from 'node:os';
import type { z } from 'zod';
import { type OrmChoice, ormChoice } from '../../adapters/orms/choice.js';
import { COMMAND_PREFIX } from '../../adapters/orms/external/orm.js';
import { InputError } from '../../input/input-error.js';
import { readAccepted } from '../../reports/compare/accepted.js';
import type { ScenarioFile } from '../replay.js';
import type { Shard } from '../search/shard.js';
import { entriesIn, type Naming, resolveEach, runOptionsOf, settingsSchema } from '../settings.js';
import type { CompareOptions } from './compare.js';
import type { Both } from './pair.js';

export const compareSettingsSchema = settingsSchema
  .pick({
    databases: true,
    suites: true,
    around: true,
    seed: true,
    cases: true,
    time: true,
    jobs: true,
    confirm: true,
  })
  .extend({ accept: settingsSchema.shape.baseline });

export interface CompareSettings extends z.infer<typeof compareSettingsSchema> {
  shard?: Shard;
  /** Lets the file of accepted changes be missing. */
  updateAccept?: boolean;
}

export function compareOptionsOf(
  [old, now]: Both<string>,
  settings: CompareSettings,
  files: ScenarioFile[],
  nameOf: Naming,
): Omit<CompareOptions, 'signal' | 'notify' | 'onProgress'> {
  const { accept, updateAccept } = settings;
  const sides = sidesOf(old, now);
  const clash = (['suites', 'around', 'seed', 'cases', 'time'] as const).find(
    (name) => settings[name] !== undefined,
  );
  if (files.length > 0 && clash)
    throw new InputError(`${nameOf('scenarios')} cannot be used with ${nameOf(clash)}`);
  const { databases, firstFit, suites, catalogue, seed, budget, shard, confirm } = runOptionsOf(
    { ...settings, ...(files.length > 0 && { suites: [] }) },
    nameOf,
  );
  const named = catalogue.flatMap(({ id, cases }) =>
    cases.map(({ name, scenario }) => ({ file: `${id}/${name}`, scenario })),
  );
  return {
    sides,
    databases,
    firstFit,
    // A job keeps two workers busy.
    jobs: settings.jobs ?? Math.min(Math.ceil(availableParallelism() / 2), 4),
    suites,
    files: [...files, ...named],
    seed,
    budget,
    shard,
    accepted: entriesIn(accept, updateAccept, ['accept', 'updateAccept'].map(nameOf), readAccepted),
    confirm,
  };
}

function sidesOf(old: string, now: string): Both<OrmChoice> {
  const sides = [
    ...resolveEach('OLD', [old], ormChoice),
    ...resolveEach('NEW', [now], ormChoice),
  ] as Both<OrmChoice>;
  const [first, second] = sides.map(({ orm, label }) =>
    label.startsWith(COMMAND_PREFIX) ? 'a command' : orm.name,
  );
  if (first !== second)
    throw new InputError(
      `OLD and NEW must be of one ORM, not ${first} and ${second}. To set ORMs side by side, use run --suite catalogue`,
    );
  return sides;
}
