/** What the set-up of a test has in common between the ORMs. */
import { InputError } from '../../../input/input-error.js';
import { WORKER_ZONE } from '../../../scenario/types/zone.js';
import { type OrmOptions, optionsOf, type Reserved } from '../../worker/node/settings.js';
import type { TestPlan } from '../plan.js';

export function settingsOf({ settings }: TestPlan, reserved: Reserved): OrmOptions {
  try {
    return optionsOf(settings, reserved);
  } catch (error) {
    throw new InputError((error as Error).message);
  }
}

/** Without the check, a driver would fall back on a local server that the reader never chose. */
export function urlDeclaration({ database }: TestPlan): string[] {
  if (database === 'sqlite') return [];
  return [
    "const url = process.env.DATABASE_URL;\nif (!url) throw new Error('Set DATABASE_URL to an empty database');",
  ];
}

/** It goes before the mapping, and so before any date is made. */
export function zoneDeclaration({ layout }: TestPlan): string[] {
  const hasTimes = layout.entities.some(({ fields }) =>
    fields.some(({ type }) => type === 'date' || type === 'timestamp' || type === 'instant'),
  );
  return hasTimes ? [`process.env.TZ = '${WORKER_ZONE.name}';`] : [];
}

/** Whether the given rows switch a check off for their connection, which a pool must then not swap. */
export function needsOneConnection({ database, given }: TestPlan): boolean {
  return database !== 'sqlite' && given.some(({ sql }) => sql.startsWith('set '));
}

/** Long enough for a busy machine. A test that needs more has hung. */
export const TEST_TIMEOUT_MS = 20_000;
