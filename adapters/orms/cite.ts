/** Writes the entries of a profile, each with its source. */

import type { ProfileEntry, Source } from '../../oracle/profile/profile.js';
import type { Dialect } from '../worker/protocol.js';

/** Cites the pages below `root`, for the releases in `versions` unless an entry names its own. */
export function citing(basis: Source['basis'], work: string, root: string, versions = '*') {
  return <const Value>(value: Value, title: string, page = '', only = versions): ProfileEntry<Value>[] => [
    { value, source: { basis, title: `${work}, ${title}`, url: `${root}${page}` }, versions: only },
  ];
}

export function liftedBy<Value>(setting: string, entries: ProfileEntry<Value>[]): ProfileEntry<Value>[] {
  return entries.map((entry) => ({ ...entry, source: { ...entry.source, liftedBy: setting } }));
}

export function onlyOn<Value>(databases: Dialect[], entries: ProfileEntry<Value>[]): ProfileEntry<Value>[] {
  return entries.map((entry) => ({ ...entry, databases }));
}
