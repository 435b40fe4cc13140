/** Refresh and detach with their cascades: Jakarta Persistence 3.2, sections 3.3.5 and 3.3.6. */
import type { Context } from '../context.js';
import type { Entity } from '../entity.js';
import { OrmError } from '../errors.js';

export function detach(context: Context, root: Entity): void {
  const reached = reachedFrom(context, root, 'detach').filter(isAttached);
  if (context.fault === 'detach-keeps-writing') return;
  for (const entity of reached) context.evict(entity);
}

export function refresh(context: Context, root: Entity): void {
  const reached = reachedFrom(context, root, 'refresh');
  for (const entity of reached) {
    if (entity.state !== 'managed') {
      throw new OrmError('IllegalArgumentException', `${entity.state} ${entity} passed to refresh`);
    }
    if (!entity.stored) throw new OrmError('EntityNotFoundException', `${entity} has no row yet`);
  }
  if (context.fault === 'refresh-keeps-edits') return;
  reload(context, reached);
}

export function reload(context: Context, entities: Entity[]): void {
  for (const entity of entities) {
    entity.initialised = false;
    entity.relations.clear();
    entity.relationSnapshot.clear();
    entity.values.clear();
    entity.valueSnapshot.clear();
    entity.expressions.clear();
    entity.assignedKeys.clear();
  }
  for (const entity of entities) context.initialise(entity);
}

/** It follows unloaded relations too, and leaves them unloaded, so that loading one decides nothing. */
function reachedFrom(context: Context, root: Entity, operation: 'detach' | 'refresh'): Entity[] {
  if (context.fault === `${operation}-not-cascaded`) return [root];
  const reached = new Set([root]);
  for (const holder of reached) {
    if (!isAttached(holder)) continue;
    for (const property of holder.type.properties.filter(({ cascade }) => cascade.includes(operation))) {
      const members =
        holder.relations.get(property) ??
        context.storedKeys(holder, property).map((key) => context.reference(property.target, key));
      for (const member of members) reached.add(member);
    }
  }
  return [...reached];
}

function isAttached({ state }: Entity): boolean {
  return state === 'managed' || state === 'removed';
}
