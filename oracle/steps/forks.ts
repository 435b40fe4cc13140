/** A block with a context of its own, whose objects are merged into the one around it when it ends. */
import { differsInShape, writtenPast } from '../immediate/apply.js';
import type { Context } from '../model/context.js';

/** The block's savepoint has been set. */
export function enterFork(context: Context): void {
  const { items, stored, flushes, outdated, transaction } = context;
  transaction.outer.set(transaction.savepoints.length, { items, stored, flushes, outdated });
  context.open();
}

/** The block has been flushed, unless it is rolled back. That leaves no object of either context managed. */
export function leaveFork(context: Context, isRolledBack: boolean): void {
  const { transaction, items: inner, stored: after } = context;
  const outer = transaction.outer.get(transaction.savepoints.length);
  transaction.outer.delete(transaction.savepoints.length);
  if (!outer || isRolledBack) return;
  const met = [...inner.values()].filter(({ held }) => held !== 'no');
  const changed = met.filter(
    ({ name }) =>
      JSON.stringify(outer.stored.nodes.get(name)) !== JSON.stringify(after.nodes.get(name)) ||
      transaction.touched.has(name),
  );
  const hasRelations = met.some(({ slots }) => [...slots.values()].some(({ loaded }) => loaded));
  Object.assign(context, outer);
  writtenPast(
    context,
    after,
    changed.map(({ name }) => name),
    hasRelations || differsInShape(outer.stored, after),
  );
  for (const { name, entity } of inner.values())
    if (after.nodes.has(name) && !outer.stored.nodes.has(name)) context.create(name, entity.name);
  // The outer context has taken over the objects that it lacked, in whatever state the block left them.
  for (const item of met.flatMap(({ name }) => context.items.get(name) ?? []))
    if (item.held === 'no') item.isBehind = true;
}
