/** Orphan removal: Jakarta Persistence 3.2, section 2.11. */

import type { Context } from '../context.js';
import type { Entity } from '../entity.js';
import type { Property } from '../model.js';
import { remove } from '../operations/cascades.js';

export function removeOrphans(context: Context): void {
  // All are found before any is removed, so that the order of the holders decides nothing.
  const orphans = context.entities().flatMap((holder) => orphansOf(context, holder));
  for (const orphan of orphans) {
    if (context.fault === 'orphan-not-cascaded') orphan.state = 'removed';
    else remove(context, orphan);
  }
}

/** The fault comes after the flush's cascades and checks, which would revive the member or reject it. */
export function removeMovedMembers(context: Context): void {
  const holders = context.managed();
  for (const [index, holder] of holders.entries()) {
    for (const property of holder.type.properties.filter(({ orphanRemoval }) => orphanRemoval)) {
      for (const member of holder.dropped(property)) {
        const adopter = holders.slice(0, index).find((other) => other.held(property).includes(member));
        if (!adopter || member.state !== 'managed') continue;
        adopter.relations.get(property)?.delete(member);
        remove(context, member);
      }
    }
  }
}

function orphansOf(context: Context, holder: Entity): Entity[] {
  if (context.fault === 'orphan-of-removed-holder-kept' && holder.state === 'removed') return [];
  return holder.type.properties
    .filter((property) => removesOrphans(context, property))
    .flatMap((property) =>
      holder
        .dropped(property)
        .filter((member) => member.state === 'managed' && !hasOtherHolder(context, member, holder, property)),
    );
}

function removesOrphans({ fault }: Context, property: Property): boolean {
  if (fault === 'collection-orphan-kept' && property.toMany) return false;
  if (fault === 'one-to-one-orphan-kept' && !property.toMany) return false;
  return (
    property.orphanRemoval ||
    (fault === 'remove-cascade-removes-orphans' && property.cascade.includes('remove'))
  );
}

// Only the owning side makes a link, whichever side asks for orphan removal.
function hasOtherHolder(context: Context, member: Entity, holder: Entity, property: Property): boolean {
  if (property.opposite?.owning)
    return member.held(property.opposite).some((other) => !other.sameRow(holder));
  return context.managed().some((other) => other.held(property).some((held) => held.sameRow(member)));
}
