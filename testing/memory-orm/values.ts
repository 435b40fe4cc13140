/** Collections of values: what each kind can hold, and the writes that take the stored rows there. */
import { type CollectionLayout, ELEMENT, MAP_KEY, POSITION } from '../../scenario/layout.js';
import type { StoredRow } from '../../scenario/storage/schema.js';
import type { Context } from './context.js';
import { ROW_ID, tableNamed } from './database/tables.js';
import { matches, pick, type Write } from './database/writes.js';
import type { Entity } from './entity.js';
import { keyAs } from './keys.js';
import { rowsHeldBy, storedValues } from './operations/reads.js';

/** In a map the last entry for a key wins. */
export function normalised({ kind }: CollectionLayout, values: string[]): string[] {
  if (kind === 'set') return [...new Set(values)];
  if (kind === 'map') return [...new Map(values.map((entry) => [entry.split('=')[0], entry])).values()];
  return [...values];
}

export function valueWrites(context: Context, holder: Entity): Write[] {
  return holder.type.collections.flatMap((collection) => {
    const values = wantedValues(context, holder, collection);
    return values ? writesOf(context, holder, collection, values) : [];
  });
}

function wantedValues(
  { fault, engine }: Context,
  holder: Entity,
  collection: CollectionLayout,
): string[] | undefined {
  if (holder.state === 'removed') return fault === 'owner-leaves-value-rows' ? undefined : [];
  const held = holder.values.get(collection);
  const before = holder.valueSnapshot.get(collection) ?? storedValues(engine.rows, holder, collection);
  if (!held || held.join() === before.join()) return undefined;
  if (fault === 'bag-loses-duplicates' && collection.kind === 'bag') return [...new Set(held)];
  if (fault === 'list-order-not-stored' && collection.kind === 'list') return held.toSorted();
  return normalised(collection, held);
}

function writesOf(context: Context, holder: Entity, collection: CollectionLayout, values: string[]): Write[] {
  const { table, ownerColumns, kind, unique } = collection;
  const { primaryKey } = tableNamed(context.engine.tables, table);
  const indexed = kind === 'list' || kind === 'map';
  const spare = rowsHeldBy(context.engine.rows, holder, table, ownerColumns);
  const take = (where: StoredRow): StoredRow | undefined => {
    const index = spare.findIndex((row) => matches(row, where));
    return index < 0 ? undefined : spare.splice(index, 1)[0];
  };
  const writes: Write[] = [];
  for (const [position, value] of values.entries()) {
    const row = { ...keyAs(ownerColumns, holder.key), ...columnsOf(collection, value, position) };
    const where = pick(row, primaryKey);
    if (take(row) || (context.fault === 'map-edit-lost' && kind === 'map' && take(where))) continue;
    // Under a unique constraint, updates that move values about could block each other.
    if (indexed && !unique && take(where))
      writes.push({ kind: 'update', table, where, values: pick(row, [ELEMENT]) });
    else
      writes.push({
        kind: 'insert',
        table,
        values: indexed ? row : { ...row, [ROW_ID]: context.provisionalKey() },
      });
  }
  return [...spare.map((row): Write => ({ kind: 'delete', table, where: pick(row, primaryKey) })), ...writes];
}

export function columnsOf({ kind }: CollectionLayout, value: string, position: number): StoredRow {
  if (kind === 'list') return { [POSITION]: position, [ELEMENT]: value };
  if (kind !== 'map') return { [ELEMENT]: value };
  const [key = null, element = null] = value.split('=');
  return { [MAP_KEY]: key, [ELEMENT]: element };
}
