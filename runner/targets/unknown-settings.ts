/** ORMs ignore a setting that they do not know, so a mistyped one would pass for one that changes nothing. */
import { closest } from 'fastest-levenshtein';
import type { Target } from './target.js';

/** Warns once of each such setting, and keeps it out of those that the results list. */
export function checkingSettings(
  target: Target,
  settings: Record<string, string>,
  notify: (message: string) => void,
): Target {
  let warned = false;
  return {
    ...target,
    async startWorker(connection) {
      const worker = await target.startWorker(connection);
      const { orm, knownSettings: known = [] } = worker;
      const unknown = Object.keys(settings).filter((name) => !isKnown(name, known));
      if (known.length === 0 || unknown.length === 0) return worker;
      for (const name of warned ? [] : unknown) {
        notify(
          `Warning: ${orm.name} ${orm.version} has no setting "${name}", so it has no effect. ` +
            `The nearest is "${nearest(name, known)}".`,
        );
      }
      warned = true;
      const inEffect = Object.entries(worker.settings).filter(([name]) => !unknown.includes(name));
      return { ...worker, settings: Object.fromEntries(inEffect) };
    },
  };
}

export function isKnown(name: string, known: string[]): boolean {
  return known.some((entry) => (entry.endsWith('.*') ? name.startsWith(entry.slice(0, -1)) : name === entry));
}

function nearest(name: string, known: string[]): string {
  // A prefix is completed with as much of the name as lies below it.
  const parts = name.split('.');
  const candidates = known.flatMap((entry) => {
    if (!entry.endsWith('.*')) return [entry];
    const below = parts.slice(entry.split('.').length - 1);
    return [below.length > 0 ? entry.slice(0, -1) + below.join('.') : entry];
  });
  const byLowered = new Map(candidates.map((candidate) => [candidate.toLowerCase(), candidate]));
  const lowered = [...byLowered.keys()];
  const given = name.toLowerCase();
  // A name that lacks only its namespace is many edits away from the one that was meant.
  const match = lowered.find((candidate) => candidate.endsWith(`.${given}`)) ?? closest(given, lowered);
  return byLowered.get(match) ?? match;
}
