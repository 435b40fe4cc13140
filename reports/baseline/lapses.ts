/** Which entries of a baseline a run has shown to be out of date. The gate and the update must agree on that. */

import type { Finding, TargetResult } from '../results/format.js';
import { keyOf } from './format.js';

export type Lapse = NonNullable<TargetResult['lapsed']>[number];

export interface Stale {
  /** Set where another scenario still gives the entry's id. */
  recurs: boolean;
  /** The ids that its scenario gives now. */
  successors: string[];
}

export function keyIn({ orm, database }: TargetResult, { id }: Pick<Finding, 'id'>): string {
  return keyOf({ orm: orm.name, database: database.name, id });
}

/** An entry that could not be played has not been shown to be fixed. */
export function wasJudged({ verdict }: Lapse): boolean {
  return verdict !== 'error' && verdict !== 'unsupported';
}

/** By key. An entry names no version, so its scenario must have lapsed on every target that shares it. */
export function staleEntries(targets: TargetResult[]): Map<string, Stale> {
  const stale = new Map<string, Stale>();
  const gated = targets.filter(({ lapsed, failure }) => lapsed || failure !== undefined);
  for (const target of gated) {
    for (const entry of target.lapsed ?? []) {
      const key = keyIn(target, entry);
      const sharing = gated.filter((other) => keyIn(other, entry) === key);
      const lapses = sharing.flatMap(({ lapsed = [] }) => lapsed.filter(({ id }) => id === entry.id));
      if (lapses.length < sharing.length || !lapses.every(wasJudged)) continue;
      stale.set(key, {
        recurs: sharing.some(({ findings }) => findings.some(({ id, flaky }) => id === entry.id && !flaky)),
        successors: lapses
          .filter(({ verdict }) => verdict === 'violation' || verdict === 'limitation')
          .map(({ detail }) => detail),
      });
    }
  }
  return stale;
}
