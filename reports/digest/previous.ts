/** Marks what has changed since the previous results. */

import type { CellEntry, Column } from './cells.js';
import { markText } from './marks.js';

/** From the closest match to the loosest. Other settings are another program, and never match. */
function keysOf({ orm, database, variant }: Column): string[] {
  const versions = [[orm.version, database.version], [orm.version], orm.version.split('.', 1), []];
  return versions.map((version, rank) => JSON.stringify([rank, orm.name, database.name, variant, version]));
}

function hasPlayed({ parts }: Column): boolean {
  return parts.some(({ result }) => result.cases > 0);
}

export function compareWith(columns: Column[], earlier: Column[]): void {
  // Columns are sorted by version, so the newest one takes each key.
  const byKey = new Map(
    earlier.filter(hasPlayed).flatMap((column) => keysOf(column).map((key) => [key, column])),
  );
  for (const column of columns) {
    column.earlier = keysOf(column)
      .map((key) => byKey.get(key))
      .find(Boolean);
    if (column.earlier) markChanges(column, column.earlier);
  }
}

function markChanges({ entries, listings }: Column, earlier: Column): void {
  const cells = new Map(earlier.entries.map((entry) => [entry.row.id, entry]));
  for (const entry of cells.size > 0 ? entries : []) {
    const old = cells.get(entry.row.id);
    if (!old || outcomeText(old) !== outcomeText(entry)) entry.was = old ?? 'absent';
  }
  const ids = new Set(earlier.listings.map(({ finding }) => finding.id));
  for (const listing of listings) listing.isNew = !ids.has(listing.finding.id);
}

export function outcomeText({ cell, mark }: CellEntry): string {
  return cell.answer ? `${cell.answer} (${markText(mark)})` : markText(mark);
}

export function changeText({ was }: CellEntry): string {
  if (!was) return '';
  return was === 'absent' ? 'not in the previous results' : `was: ${outcomeText(was)}`;
}
