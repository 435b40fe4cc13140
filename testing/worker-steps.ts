/** Steps as a worker receives them, for tests that play many of them on one set of rows. */
import type { WorkerStep } from '../adapters/worker/protocol.js';
import type { Given } from '../scenario/format.js';
import type { KeyValues } from '../scenario/storage/keys.js';

export const flush: WorkerStep = { op: 'flush' };

export function set(object: string, property: string, value: string | null): WorkerStep {
  return { op: 'set', object, property, value };
}

interface Lookups {
  load(object: string, ...paths: string[]): WorkerStep;
  reference(object: string): WorkerStep;
}

/** The steps that find a given row, whose key has one column. */
export function lookupsIn(given: Given, keys: Map<string, KeyValues>): Lookups {
  const locate = (object: string): { object: string; entity: string; key: string | number } => ({
    object,
    entity: given[object]?.entity ?? '',
    key: keys.get(object)?.[0] ?? 0,
  });
  return {
    load: (object, ...paths) => ({ op: 'load', ...locate(object), with: paths }),
    reference: (object) => ({ op: 'reference', ...locate(object) }),
  };
}
