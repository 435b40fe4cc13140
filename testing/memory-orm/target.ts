import { JPA } from '../../adapters/orms/jpa/spec.js';
import type { ProfileEntry } from '../../oracle/profile/profile.js';
import type { Target } from '../../runner/targets/target.js';
import { memoryServer } from './database/database.js';
import type { Fault } from './faults.js';
import { memoryWorker } from './worker.js';

function promise<const Value>(value: Value): ProfileEntry<Value>[] {
  return [
    { value, source: { basis: 'docs', title: 'The in-memory ORM', url: 'about:blank' }, versions: '*' },
  ];
}

/** The in-memory ORM follows the specification, and settles a few things that it leaves open. */
export function memoryTarget(fault?: Fault): Target {
  const semantics = {
    ...JPA,
    autoFlush: promise('always'),
    readOnlyEntity: promise('ignored'),
    replacedTarget: promise('orphaned'),
    assignedCollection: promise('compared'),
    sharedCollection: promise('aliased'),
    inPlaceEdits: promise('tracked'),
    directWrites: promise('immediate'),
    directVersion: promise('checked'),
    upserted: promise('managed'),
    suppliedValues: promise('read-back'),
    nullOverDefault: promise('stored'),
    staleVersion: promise('checked'),
    updatedColumns: promise('changed'),
    locks: promise('checked'),
    partialState: promise('left-alone'),
    unmappedKeys: promise('not-stored'),
    softDelete: promise('keeps-links'),
  };
  return {
    server: memoryServer(),
    profile: { semantics, cannot: {} },
    startWorker: async (connection) => memoryWorker(connection, fault),
  };
}
