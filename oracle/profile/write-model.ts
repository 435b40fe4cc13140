/** The ways in which an ORM gets from objects to rows. oracle/flush/flush.ts has the planner of each. */
import type { Profile } from './profile.js';
import type { Semantics } from './semantics.js';

export interface WriteModel {
  /** The ORM hears of a persist, a remove or an edit when it is made. Otherwise the program keeps them for the flush. */
  actsAtCall: boolean;
  /** A flush compares every object with its row, and writes what differs. Otherwise it writes what it is given. */
  checksForChanges: boolean;
  /** Writing a new object updates the row that has its key, if there is one. */
  savesByKey: boolean;
}

export const WRITE_MODELS: Record<Semantics['flush'], WriteModel> = {
  'unit-of-work': { actsAtCall: true, checksForChanges: true, savesByKey: false },
  'save-then-remove': { actsAtCall: false, checksForChanges: false, savesByKey: true },
};

export function writeModelOf({ semantics }: Profile): Semantics['flush'] {
  return semantics.flush ?? 'unit-of-work';
}
