/** A one-way one-to-many is owned by its holder but stored in its members' rows, so it joins their writes. */
import type { StoredRow } from '../../../scenario/storage/schema.js';
import type { Context } from '../context.js';
import { matches, nulls, type Write } from '../database/writes.js';
import type { Entity } from '../entity.js';
import { type Key, keyAs, sameKey } from '../keys.js';
import type { Property } from '../model.js';

export function addJoinColumns(context: Context, writes: Write[]): void {
  const joins = context.entities().flatMap((holder) =>
    holder.type.properties.flatMap((property) => {
      const { owning, join } = property;
      return owning && join.in === 'member' ? [{ holder, property, columns: join.columns }] : [];
    }),
  );
  for (const { holder, property, columns } of joins) {
    for (const key of releasedKeys(context, holder, property))
      addUpdate(writes, property, key, nulls(columns));
  }
  // Links come after all releases, so that a moved member ends with its new holder.
  for (const { holder, property, columns } of joins) {
    if (holder.state !== 'managed') continue;
    const values = keyAs(columns, holder.key);
    for (const { key, stored } of holder.added(property)) {
      const insert = stored ? undefined : valuesOf(writes, 'insert', property, key);
      if (insert) Object.assign(insert, values);
      else addUpdate(writes, property, key, values);
    }
  }
}

function releasedKeys(context: Context, holder: Entity, property: Property): Key[] {
  // A member that another holder took over in an earlier flush is no longer this holder's to release.
  const stored = context.storedKeys(holder, property);
  if (holder.state === 'removed' && property.relation.onDelete === 'no-action') return stored;
  const dropped = holder.dropped(property);
  return stored.filter((key) => dropped.some((member) => sameKey(member.key, key)));
}

function addUpdate(writes: Write[], property: Property, key: Key | null, values: StoredRow): void {
  if (valuesOf(writes, 'delete', property, key)) return;
  const update = valuesOf(writes, 'update', property, key);
  const where = keyAs(property.target.keyColumns, key);
  if (update) Object.assign(update, values);
  else writes.push({ kind: 'update', table: property.join.table, where, values: { ...values } });
}

/** The values of the member's write of this kind, if it has one. */
function valuesOf(
  writes: Write[],
  kind: Write['kind'],
  property: Property,
  key: Key | null,
): StoredRow | undefined {
  const where = keyAs(property.target.keyColumns, key);
  const found = writes.find(
    (write) =>
      write.kind === kind &&
      write.table === property.join.table &&
      matches(write.kind === 'insert' ? write.values : write.where, where),
  );
  return found?.kind === 'delete' ? {} : found?.values;
}
