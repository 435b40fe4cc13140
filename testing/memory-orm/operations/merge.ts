/** Merge with its cascade: Jakarta Persistence 3.2, section 3.3.7.1. */
import type { Context } from '../context.js';
import { Entity } from '../entity.js';
import { OrmError } from '../errors.js';
import { hasAssignedKey, type Property } from '../model.js';
import { copyOf } from '../types/native.js';

export function merge(context: Context, root: Entity): Entity {
  // Every result is known before any state is copied, since a relation with no cascade may lead to one.
  const results = new Map<Entity, Entity>();
  const sources = new Set([root]);
  for (const source of sources) {
    results.set(source, resultFor(context, source, results));
    for (const property of source.type.properties.filter((property) => cascades(context, property))) {
      for (const member of source.held(property)) sources.add(member);
    }
  }
  const resolve = (member: Entity): Entity => results.get(member) ?? counterpartOf(context, member) ?? member;
  // Managed objects go first, so that a copy of one of them has the last word.
  for (const [source, result] of results) if (source === result) repoint(context, source, resolve);
  for (const [source, result] of results) if (source !== result) copyState(context, source, result, resolve);
  return resolve(root);
}

function cascades({ fault }: Context, { cascade }: Property): boolean {
  return cascade.includes('merge') && fault !== 'merge-not-cascaded';
}

function resultFor(context: Context, source: Entity, results: Map<Entity, Entity>): Entity {
  if (source.state === 'managed') return source;
  const counterpart = counterpartOf(context, source);
  if (counterpart?.state === 'removed' && source.state !== 'new') {
    throw new OrmError('IllegalArgumentException', `removed ${source} passed to merge`);
  }
  const existing = counterpart?.state === 'managed' ? counterpart : undefined;
  const isStale = source.stored && source.version !== null && source.version !== existing?.version;
  if (isStale && context.fault !== 'stale-version-merged') {
    throw new OrmError('OptimisticLockException', `${source} has the stale version ${source.version}`);
  }
  if (existing) return existing;
  if (!source.initialised) throw new OrmError('EntityNotFoundException', `${source} has no row`);
  for (const [other, result] of results) if (other.sameRow(source)) return result;

  const copy = Entity.blank(source.type, hasAssignedKey(source.type) ? source.key : null);
  copy.label = source.label;
  context.register(copy);
  return copy;
}

/** The context's object of the same identity, which is loaded if need be. */
function counterpartOf(context: Context, entity: Entity): Entity | undefined {
  if (entity.state === 'managed' || entity.state === 'removed') return entity;
  const key = entity.currentKey();
  if (!key) return undefined;
  const { type } = entity;
  const found = context.known(type, key) ?? (context.storedType(type, key) && context.reference(type, key));
  if (found?.type !== type) return undefined;
  context.initialise(found);
  return found;
}

function repoint(context: Context, entity: Entity, resolve: (member: Entity) => Entity): void {
  for (const [property, collection] of entity.relations) {
    if (cascades(context, property)) refill(collection, [...collection].map(resolve));
  }
}

function copyState(
  context: Context,
  source: Entity,
  result: Entity,
  resolve: (member: Entity) => Entity,
): void {
  if (!source.initialised) return;
  const { fault } = context;
  context.fetch(
    result,
    source.type.fields.filter((field) => !source.unread.has(field)),
  );
  if (fault !== 'merge-skips-fields' || !result.stored) copyFields(source, result);
  for (const property of source.type.properties) {
    if (!source.relations.has(property) && fault !== 'merge-clears-unloaded') continue;
    refill(context.collection(result, property), source.held(property).map(resolve));
  }
  for (const collection of source.type.collections) {
    const values = source.values.get(collection);
    if (values || fault === 'merge-clears-unloaded') result.values.set(collection, [...(values ?? [])]);
  }
}

function copyFields(source: Entity, result: Entity): void {
  const fields = source.fields.copy(copyOf);
  for (const field of source.unread) fields.set(field, result.fields.get(field));
  result.fields = fields;
  result.expressions.clear();
  for (const [field, expression] of source.expressions) result.expressions.set(field, expression);
  for (const [property, key] of source.assignedKeys) result.assignedKeys.set(property, key);
}

function refill(collection: Set<Entity>, members: Entity[]): void {
  collection.clear();
  for (const member of members) collection.add(member);
}
