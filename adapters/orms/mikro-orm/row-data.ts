/** What a program gives MikroORM beside a scenario's values. It holds for native values and for source alike. */
import type { StepOf } from '../../../scenario/format.js';
import type { Shape, Shapes } from '../../worker/node/shapes.js';
import type { Options } from './api.js';

/** The key, unless relations or the database give it, and the columns that the harness adds. */
export function ownColumns(
  shape: Shape,
  label: string,
  key: unknown[] | null,
  newUuid: () => string,
): Options {
  const given = key && shape.key !== 'derived' ? shape.keyColumns : [];
  return {
    ...Object.fromEntries(given.map(({ name }, index) => [name, key?.[index]])),
    ...(shape.key === 'uuid' && { id: newUuid() }),
    label,
    ...(shape.inheritance === 'joined' && { dtype: shape.name }),
  };
}

/** Only an entity object gets its discriminator from its class. */
export function discriminator({ inheritance, name }: Shape): Options {
  return inheritance ? { dtype: name } : {};
}

/** The `fields` of a partial load. The key always comes with them. */
export function partialFields(shapes: Shapes, entity: string, only: string[]): string[] {
  const version = shapes.named(entity).version ? ['version'] : [];
  return ['label', ...version, ...only.map((name) => shapes.placeOf(entity, name).join('.'))];
}

/** Only with this option does the manual promise that unknown keys are ignored. */
export function patchOptions(hasUnmapped: boolean): Options {
  return hasUnmapped ? { onlyProperties: true } : {};
}

export function upsertOptions({ on, keep, where }: Omit<StepOf<'upsert'>, 'rows'>, { key }: Shape): Options {
  return {
    ...(on && { onConflictFields: [on] }),
    ...(keep && { onConflictAction: 'ignore' }),
    // The manual's way to keep a stored row's key from a newly made one.
    ...(key === 'uuid' && !keep && { onConflictExcludeFields: ['id'] }),
    ...(where && { onConflictWhere: where }),
  };
}
