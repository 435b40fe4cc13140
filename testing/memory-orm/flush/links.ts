/** Dirty checking of the relations that are stored in link tables. */
import { POSITION } from '../../../scenario/layout.js';
import type { StoredRow } from '../../../scenario/storage/schema.js';
import type { Context } from '../context.js';
import { matches, type Write } from '../database/writes.js';
import type { Entity } from '../entity.js';
import { type Key, keyAs } from '../keys.js';
import type { Join, Property } from '../model.js';
import { rowsHeldBy } from '../operations/reads.js';

type LinkJoin = Extract<Join, { in: 'link' }>;

export function linkWrites(context: Context, holder: Entity): Write[] {
  return holder.type.properties.flatMap((property) =>
    property.join.in === 'link' ? writesOf(context, holder, property, property.join) : [],
  );
}

function writesOf(context: Context, holder: Entity, property: Property, join: LinkJoin): Write[] {
  const { fault, engine } = context;
  const { table, holderColumns, memberColumns } = join;
  const row = (key: Key | null): StoredRow => ({
    ...keyAs(holderColumns, holder.key),
    ...keyAs(memberColumns, key),
  });
  const link = (values: StoredRow): Write => ({ kind: 'insert', table, values });
  const unlink = (where: StoredRow): Write => ({ kind: 'delete', table, where });

  if (!property.owning) {
    return fault === 'both-sides-insert-link' ? holder.added(property).map(({ key }) => link(row(key))) : [];
  }
  const stored = rowsHeldBy(engine.rows, holder, table, holderColumns);
  if (holder.state === 'removed') return fault === 'owner-leaves-link-rows' ? [] : stored.map(unlink);
  if (!holder.changed(property)) return [];
  if (property.ordered) {
    const members = holder.held(property);
    if (fault === 'list-order-not-stored') members.sort((one, other) => one.label.localeCompare(other.label));
    const wanted = members.map(({ key }, position) => ({ ...row(key), [POSITION]: position }));
    const stays = (one: StoredRow, others: StoredRow[]): boolean =>
      members[Number(one[POSITION])]?.stored === true && others.some((other) => matches(one, other));
    // An update could be blocked for good, since no column of a link row can be null meanwhile.
    return [
      ...stored.filter((one) => !stays(one, wanted)).map(unlink),
      ...wanted.filter((one) => !stays(one, stored)).map(link),
    ];
  }
  const added = holder
    .added(property)
    .filter(
      (member) => fault !== 'shared-member-linked-once' || firstToAdd(context, property, member) === holder,
    );
  return [
    ...holder.dropped(property).map(({ key }) => unlink(row(key))),
    ...added.map(({ key }) => link(row(key))),
  ];
}

function firstToAdd(context: Context, property: Property, member: Entity): Entity | undefined {
  return context.managed().find((holder) => holder.added(property).includes(member));
}
