/** Commands that remove objects. */
import { cascadesRemove } from '../../oracle/model/cascades.js';
import type { Item } from '../../oracle/model/context.js';
import { connection, disconnection, prepare, type Touch, write } from './linking.js';
import type { Program } from './program.js';

/** Loads what removing `victim` will cascade to, and returns all that goes. */
function doomedWith(program: Program, victim: Item): Set<Item> {
  const doomed = new Set([victim]);
  for (const item of doomed) {
    for (const { end } of item.slots.values()) {
      if (!cascadesRemove(program.context, end) || !program.careful()) continue;
      program.load(item, end);
      for (const member of program.members(item, end)) doomed.add(member);
    }
  }
  return doomed;
}

/** Deals with the survivors that hold a doomed object: they let go, move on, or are removed as well. */
export function destroy(program: Program, victim: Item): void {
  const { choices } = program;
  const roots = [victim];
  const doomed = doomedWith(program, victim);
  let touches: Touch[] = [];
  const orphaning = victim.entity.ends.find(
    (end) => end.opposite.orphanRemoval && program.members(victim, end)[0],
  );
  const byOrphaning = orphaning !== undefined && choices.chance(60);
  for (const item of doomed) {
    for (const end of item.entity.ends) {
      for (const other of program.members(item, end).filter((member) => !doomed.has(member))) {
        const { onDelete, required } = end.relation;
        const heir = choices.pick(program.objects(end.entity).filter((candidate) => !doomed.has(candidate)));
        if (!end.opposite.holdsKey) {
          const held =
            other.slots.get(end.opposite)?.loaded ||
            (byOrphaning && end === orphaning) ||
            choices.chance(end.relation.storage.kind === 'table' && end.side === 'inverse' ? 70 : 25);
          if (held && choices.chance(90))
            touches.push(
              ...disconnection(program, item, end, other).filter(
                (touch) => touch.holder === other || choices.chance(50),
              ),
            );
        } else if (onDelete !== 'no-action' && choices.chance(70)) {
          // The database will see to it.
        } else if (heir && choices.chance(40)) {
          touches.push(...connection(program, other, end.opposite, heir));
        } else if (!required && choices.chance(60)) {
          touches.push(...disconnection(program, item, end, other));
        } else {
          roots.push(other);
          for (const more of doomedWith(program, other)) doomed.add(more);
        }
      }
    }
  }
  touches = prepare(program, touches);
  for (const root of roots) program.hold(root);
  const removeFirst = choices.chance(25);
  if (!removeFirst) write(program, touches);
  for (const root of choices.shuffled(roots.slice(byOrphaning ? 1 : 0)))
    program.emit({ op: 'remove', object: root.name });
  if (removeFirst) write(program, touches);
}

export function remove(program: Program): void {
  const root = program.choices.pick(program.objects())?.entity.root;
  for (let count = program.rows([1]); count > 0; count--) {
    const victim = program.choices.pick(program.objects().filter(({ entity }) => entity.root === root));
    if (victim) destroy(program, victim);
  }
}
