/** Flush: Jakarta Persistence 3.2, section 3.3.4. */

import type { Context } from '../context.js';
import type { Entity } from '../entity.js';
import { OrmError } from '../errors.js';
import { isProvisional, type Key } from '../keys.js';
import { hasAssignedKey, propertyOf } from '../model.js';
import { persistReachable } from '../operations/cascades.js';
import { Fields } from '../types/fields.js';
import { changesOf } from './changes.js';
import { removeMovedMembers, removeOrphans } from './orphans.js';
import { sendWrites } from './statements.js';
import { readBack } from './supplied.js';
import { checkLocks } from './versions.js';

export interface Deletion {
  entity: Entity;
  key: Key | null;
}

/** Does not commit. Returns the objects whose rows it deleted, with the keys that they had. */
export function flush(context: Context, sql: string[]): Deletion[] {
  // Before, because a new holder may have adopted an orphan; after, because another may still hold one.
  persistReachable(context);
  removeOrphans(context);
  persistReachable(context);
  for (const entity of context.managed()) checkTargets(context, entity);
  if (context.fault === 'outcome-depends-on-load-order') removeMovedMembers(context);
  for (const entity of context.managed()) entity.key ??= derivedKey(context, entity);

  const removed = context.entities().filter(({ state }) => state === 'removed');
  const deletions = removed.filter(({ stored }) => stored).map((entity) => ({ entity, key: entity.key }));
  for (const entity of removed) {
    for (const { property } of entity.type.callbacks)
      context.collection(entity, propertyOf(entity.type, property));
    loadOwnedState(context, entity);
  }
  checkLocks(context);
  const generated = sendWrites(context, changesOf(context), sql);

  for (const entity of removed) makeNew(context, entity);
  for (const entity of context.managed()) {
    entity.key =
      entity.key?.map((part) => (isProvisional(part) ? (generated.get(part) ?? part) : part)) ?? null;
    readBack(context, entity);
    entity.locks.delete('force-increment');
    takeSnapshot(context, entity);
  }
  return deletions;
}

function checkTargets({ fault }: Context, holder: Entity): void {
  for (const property of holder.type.properties) {
    if (fault === 'inverse-side-unchecked' && !property.owning) continue;
    for (const target of holder.held(property)) {
      if (fault === 'new-target-stored-as-null' && target.state === 'new' && !property.toMany) continue;
      // An object that was detached before its insert has no row to link to.
      const rowless = target.state === 'detached' && !target.stored && property.owning;
      if (target.state === 'new' || target.state === 'removed' || rowless) {
        const message = `${holder} holds ${target.state} ${target} in ${property.name}`;
        throw new OrmError('IllegalStateException', message);
      }
    }
  }
}

function derivedKey({ fault }: Context, entity: Entity): Key {
  const key = entity.currentKey();
  if (!key) throw new OrmError('PersistenceException', `${entity} lacks a relation that gives its key`);
  return fault === 'derived-key-swapped' ? key.toReversed() : key;
}

/** A deleted object keeps its state (section 3.3.3) and may be persisted again, when it has no row to load. */
function loadOwnedState(context: Context, entity: Entity): void {
  for (const property of entity.type.properties) {
    if (property.owning && property.join.in === 'holder') context.collection(entity, property);
  }
  for (const collection of entity.type.collections) context.values(entity, collection);
}

function makeNew(context: Context, entity: Entity): void {
  context.evict(entity);
  entity.state = 'new';
  entity.stored = false;
  if (!hasAssignedKey(entity.type)) entity.key = null;
  entity.fieldSnapshot = new Fields();
  entity.relationSnapshot.clear();
  entity.valueSnapshot.clear();
}

function takeSnapshot(context: Context, entity: Entity): void {
  const { fault } = context;
  if (!entity.stored) {
    if (fault === 'insert-repeated') return;
    context.markStored(entity);
  }
  if (fault !== 'stale-field-snapshot') entity.snapshotFields(fault);
  // A relation whose key field was written is loaded anew.
  for (const property of entity.assignedKeys.keys()) {
    entity.relations.delete(property);
    entity.relationSnapshot.delete(property);
  }
  entity.assignedKeys.clear();
  for (const [collection, values] of entity.values) entity.valueSnapshot.set(collection, [...values]);
  for (const [property, collection] of entity.relations) {
    if (fault === 'stale-collection-snapshot' && property.toMany) continue;
    if (fault === 'flush-empties-collections' && property.toMany) collection.clear();
    entity.relationSnapshot.set(property, [...collection]);
  }
}
