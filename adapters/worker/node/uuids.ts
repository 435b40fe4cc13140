/** UUIDs that repeat from case to case, since their order can decide that of rows and statements. */

import type { UUID } from 'node:crypto';

let made = 0;

export function restartUuids(): void {
  made = 0;
}

/** The variant digit keeps them clear of the keys of given rows, where it is 8. */
export function nthUuid(count: number): UUID {
  return `00000000-0000-4000-9000-${String(count).padStart(12, '0')}`;
}

export const nextUuid = (): UUID => nthUuid(++made);
