/** The options of finds and saves, which the worker and an exported test give alike. */

import type { StepOf } from '../../../scenario/format.js';
import type { Layout } from '../../../scenario/layout.js';
import type { Shape } from '../../worker/node/shapes.js';
import type { Options } from './api.js';

export function selecting({ keyColumns, version }: Shape, fields: string[]): Options {
  const names = [...keyColumns.map(({ name }) => name), 'label', ...(version ? ['version'] : []), ...fields];
  return { select: Object.fromEntries(names.map((name) => [name, true])), loadEagerRelations: false };
}

/** PostgreSQL cannot lock the rows of an outer join, so eager relations are left out. */
export function locking(mode: StepOf<'lock'>['mode'], version: unknown): Options {
  const lock = mode === 'pessimistic' ? { mode: 'pessimistic_write' } : { mode: 'optimistic', version };
  return { lock, loadEagerRelations: false };
}

/** Each chunk is saved separately, so objects that hold others stay in one. */
export function saving({ settings }: Layout, holdsOthers: boolean): Options {
  return settings?.includes('unbatched') && !holdsOthers ? { chunk: 1 } : {};
}
