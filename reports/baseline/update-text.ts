/** What an update did to a baseline, in words. */

import { printable } from '../text/finding.js';
import type { BaselineEntry } from './format.js';
import type { BaselineUpdate } from './update.js';

function nameOf({ id, orm, database }: BaselineEntry): string {
  return `${id} of ${orm} on ${database}`;
}

/** One line for each entry that left the file. For one without a successor, that is the last copy of its notes. */
export function departures({ removed, replaced }: BaselineUpdate): string[] {
  return [
    ...removed.map((entry) => {
      const notes = [entry.reason, entry.link, ...entry.comments].filter(Boolean).join('; ');
      return `removed ${nameOf(entry)}${notes && ` (${notes})`}`;
    }),
    ...replaced.map((entry) => `replaced ${nameOf(entry)} by ${entry.successor}, which has its notes`),
  ].map((line) => printable(line));
}

export function updateText(update: BaselineUpdate, file: string, subject = 'Baseline'): string {
  const { added, removed, replaced, entries } = update;
  const counts = [
    `${added.length} added`,
    `${removed.length} removed`,
    ...(replaced.length > 0 ? [`${replaced.length} replaced`] : []),
    `${entries} in ${file}`,
  ];
  return [`${subject}: ${counts.join(', ')}`, ...departures(update).map((line) => `  ${line}`)].join('\n');
}
