/** Persist and remove with their cascades: Jakarta Persistence 3.2, sections 3.3.2 to 3.3.4. */
import type { Context } from '../context.js';
import type { Entity } from '../entity.js';
import { OrmError } from '../errors.js';
import type { Property } from '../model.js';

export function persist(context: Context, entity: Entity, visited = new Set<Entity>()): void {
  const { fault } = context;
  if (visited.has(entity) && fault !== 'persist-cycle-overflows') return;
  visited.add(entity);
  switch (entity.state) {
    case 'detached':
      if (fault === 'persist-ignores-detached') return;
      throw new OrmError('EntityExistsException', `detached ${entity} passed to persist`);
    case 'new':
      context.register(entity);
      break;
    case 'removed':
      if (fault !== 'removed-not-revived') entity.state = 'managed';
      break;
    case 'managed':
      break;
  }
  for (const property of entity.type.properties) {
    if (!property.cascade.includes('persist') && fault !== 'persist-always-cascades') continue;
    for (const member of entity.held(property)) persist(context, member, visited);
  }
}

export function persistReachable(context: Context): void {
  if (context.fault === 'no-persist-cascade-at-flush') return;
  const visited = new Set<Entity>();
  for (const entity of context.managed()) persist(context, entity, visited);
}

export function remove(context: Context, entity: Entity, visited = new Set<Entity>()): void {
  const { fault } = context;
  if ((visited.has(entity) || entity.state === 'removed') && fault !== 'remove-cycle-overflows') return;
  visited.add(entity);
  if (entity.state === 'detached') {
    throw new OrmError('IllegalArgumentException', `detached ${entity} passed to remove`);
  }
  if (entity.state === 'new' && fault === 'remove-of-new-not-cascaded') return;
  context.initialise(entity);
  if (entity.state === 'managed') entity.state = 'removed';
  for (const property of entity.type.properties) {
    for (const member of removedWith(context, entity, property)) {
      if (fault === 'remove-cascades-one-level' && member.state === 'managed') member.state = 'removed';
      else remove(context, member, visited);
    }
  }
}

function removedWith(context: Context, holder: Entity, property: Property): Entity[] {
  const implied = property.orphanRemoval && context.fault !== 'orphan-removal-implies-no-cascade';
  if (!property.cascade.includes('remove') && !implied) return [];
  if (context.fault === 'remove-skips-unloaded') return holder.held(property);
  return [...context.collection(holder, property)];
}
