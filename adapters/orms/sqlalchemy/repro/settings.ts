/** The call that opens a Session: the worker's settings, and the user's over them. */
import { isPlain } from '../../../identifiers.js';
import type { TestPlan } from '../../../repro/plan.js';
import { isKeyword } from '../python/identifiers.js';
import { call, text } from '../python/syntax.js';

const CONSTANTS = new Map([
  ['true', 'True'],
  ['false', 'False'],
  ['null', 'None'],
]);

export function autoflushes({ settings }: TestPlan): boolean {
  return settings.autoflush?.trim() === 'true';
}

export function openSession({ settings }: TestPlan): string {
  const options = Object.entries({ autoflush: 'false', ...settings }).map(([name, value]) =>
    isPlain(name) && !isKeyword(name)
      ? `${name}=${pythonOf(value)}`
      : `**{${text(name)}: ${pythonOf(value)}}`,
  );
  return call('session = Session', 'engine', ...options);
}

/** As the worker reads it: as JSON where it is that, and otherwise as text. */
function pythonOf(value: string): string {
  try {
    JSON.parse(value);
  } catch {
    return text(value);
  }
  return CONSTANTS.get(value.trim()) ?? `json.loads(${text(value)})`;
}
