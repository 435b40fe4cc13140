/** The config file: the settings of a run, in JSON or YAML. */
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { z } from 'zod';
import { databaseSource } from '../adapters/databases/registry.js';
import { ormChoice } from '../adapters/orms/choice.js';
import { checked } from '../input/checked.js';
import { type Document, readDocument } from '../input/document.js';
import { InputError } from '../input/input-error.js';
import { holdsPassword } from '../input/password-mask.js';
import type { Problem } from '../input/problem.js';
import { CATALOGUE } from '../suites/catalogue.js';
import { suiteNamed } from '../suites/registry.js';
import { type Settings, settingsSchema } from './settings.js';

const CONFIG_FORMAT = 1;
const MAX_NAMES = 1_000;

export const configSchema = z
  .strictObject({
    $schema: z.string().optional(),
    format: z.literal(CONFIG_FORMAT).optional(),
    ...settingsSchema.shape,
  })
  .meta({ title: 'flushcheck config, format 1' });

const LOOKUPS = {
  orms: ormChoice,
  since: ormChoice,
  databases: databaseSource,
  suites: (name: string): unknown => name === CATALOGUE || suiteNamed(name),
};

/** Throws an `InputError` that gives the line of each problem. */
export function readConfig(file: string): Settings {
  return configIn(readDocument(file), dirname(file));
}

/** Its paths are relative to `folder`. */
export function configIn(document: Document, folder: string): Settings {
  const { $schema: _, format: __, ...settings } = checked(document, configSchema, CONFIG_FORMAT);
  const { cases, time } = settings;
  const place = isAbsolute(folder) ? folder : `./${folder}`;
  const placed = (orm: string): string =>
    orm.replace(/^([\w-]+@)(?=\.{1,2}(?:$|[\\/,]))/, (name) => `${name}${place}/`);
  for (const key of ['orms', 'since'] as const)
    if (settings[key] && resolve(folder) !== resolve('.')) settings[key] = settings[key].map(placed);
  const problems: Problem[] =
    cases && time ? [{ path: ['time'], message: 'give cases or time, not both' }] : [];
  for (const key of ['baseline', 'around'] as const) {
    const path = settings[key];
    if (path === undefined) continue;
    // Later messages name this path, and know nothing of the file that it came from.
    if (holdsPassword(path))
      problems.push({ path: [key], message: 'expected the path of a file, not a URL' });
    if (!isAbsolute(path)) settings[key] = join(folder, path);
  }
  for (const key of ['orms', 'since', 'databases', 'suites'] as const) {
    const names = settings[key] ?? [];
    if (names.length > MAX_NAMES)
      throw document.refuse([
        { path: [key], message: `this has more than the limit of ${MAX_NAMES} entries` },
      ]);
    for (const [index, name] of names.entries()) {
      try {
        LOOKUPS[key](name);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        problems.push({ path: [key, index], message: error.message });
      }
    }
  }
  if (problems.length > 0) throw document.refuse(problems);
  return settings;
}
