/** The entity manager's calls that write at once, and the query builder where only that has the option. */

import { inOrm } from '../../worker/node/failure.js';
import type { Instance, Shapes } from '../../worker/node/shapes.js';
import type { DirectWrite, HandedBack, NativeRow } from '../../worker/node/values/direct-rows.js';
import { nested } from '../../worker/node/values/embedded.js';
import type { EntityManager } from './api.js';
import { conflictColumns, conflictPaths, overwrittenColumns } from './conflicts.js';
import { holderOf } from './embedded.js';
import { criteriaOf, keyProperties, linkProperties } from './keys.js';

export async function writeDirectly(
  manager: EntityManager,
  shapes: Shapes,
  write: DirectWrite,
): Promise<HandedBack> {
  const shape = shapes.named(write.entity);
  const { type } = shape;
  const changes = ({ values, links }: NativeRow): Instance => {
    const targets = Object.entries(links).map(([name, [target]]) => [
      name,
      target
        ? linkProperties(
            shapes.association(shape.name, name),
            shapes.named(target.entity),
            () => target.key,
            target.referenced,
          )
        : null,
    ]);
    return { ...values, ...Object.fromEntries(targets) };
  };
  const whole = (row: NativeRow): Instance => ({
    ...(row.key && keyProperties(shape, row.key)),
    label: row.label,
    ...changes(row),
  });
  const data = (row: NativeRow): Instance => nested(shapes, shape.name, whole(row));
  const object = (row: NativeRow): Instance => {
    const made = new type();
    for (const [name, value] of Object.entries(whole(row))) holderOf(shapes, made, name)[name] = value;
    return made;
  };
  const criteria = (rows: NativeRow[]): unknown =>
    criteriaOf(
      shape,
      rows.map(({ key }) => key ?? []),
    );

  switch (write.op) {
    case 'insert': {
      const rows = write.rows.map(write.objects ? object : data);
      const { identifiers } = await inOrm(() => manager.insert(type, rows));
      return { keys: identifiers.map((identifier) => identifier?.id) };
    }
    case 'update':
      for (const row of write.rows) {
        const [where, set] = [criteria([row]), nested(shapes, shape.name, changes(row))];
        await inOrm(() => manager.update(type, where, set));
      }
      return {};
    case 'delete': {
      const where = criteria(write.rows);
      await inOrm(() => manager.delete(type, where));
      return {};
    }
    case 'upsert': {
      const { keep, where } = write;
      const rows = write.rows.map(data);
      const [paths, columns] = [conflictPaths(shapes, write), conflictColumns(shapes, write)];
      const overwritten = overwrittenColumns(shapes, write);
      await inOrm(() => {
        if (!keep && !where) return manager.upsert(type, rows, paths);
        const insert = manager.createQueryBuilder().insert().into(type).values(rows);
        if (keep) return insert.orIgnore().execute();
        return insert.orUpdate(overwritten, columns, { overwriteCondition: { where } }).execute();
      });
      return {};
    }
  }
}
