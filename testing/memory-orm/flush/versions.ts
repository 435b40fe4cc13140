/** Optimistic locking and lock modes: Jakarta Persistence 3.2, section 3.5. */
import type { StepOf } from '../../../scenario/format.js';
import { VERSION } from '../../../scenario/layout.js';
import type { Context } from '../context.js';
import type { Entity } from '../entity.js';
import { OrmError } from '../errors.js';
import { rowOf } from '../operations/reads.js';

export function checkVersion({ engine }: Context, entity: Entity): void {
  if (entity.version === null || !entity.stored) return;
  if (rowOf(engine.rows, entity.type, entity.key)?.[VERSION] !== entity.version)
    throw new OrmError(
      'OptimisticLockException',
      `the row of ${entity} has changed since version ${entity.version}`,
    );
}

export function lock(context: Context, entity: Entity, mode: StepOf<'lock'>['mode']): void {
  if (entity.state !== 'managed')
    throw new OrmError('IllegalArgumentException', `${entity.state} ${entity} passed to lock`);
  context.initialise(entity);
  if (mode === 'pessimistic') checkVersion(context, entity);
  if (mode === 'optimistic' && context.fault === 'optimistic-lock-unchecked') return;
  entity.locks.add(mode);
}

export function checkLocks(context: Context): void {
  for (const entity of context.managed())
    if (entity.locks.size > 0 || context.fault === 'untouched-version-checked') checkVersion(context, entity);
}
