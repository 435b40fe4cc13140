/** Without a unit of work, the caller lists the objects to save, and nothing promises to reorder one table's rows. */
import { breachOf, uniqueClaims } from '../../scenario/constraints.js';
import { type Graph, linkedTo } from '../../scenario/graph.js';
import type { Context, Item } from '../model/context.js';
import type { Reason } from '../model/facts.js';

/** Why the caller's own order may fail, when the other order would not. */
export function callOrderReason(context: Context, listed: Item[], after: Graph): Reason | undefined {
  const marked = ({ since }: Item): number =>
    Math.min(since.persisted?.step ?? Infinity, since.changed ?? Infinity);
  const ordered = listed.toSorted((a, b) => marked(a) - marked(b));
  for (const [index, first] of ordered.entries()) {
    for (const second of ordered.slice(index + 1).filter(({ entity }) => entity.root === first.entity.root)) {
      if (!waitsFor(context, first, second, after) || waitsFor(context, second, first, after)) continue;
      const text = `${first.name} is saved before ${second.name}, whose write it needs`;
      return { rule: 'call-order', situation: 'listed-first', step: null, text };
    }
  }
  return undefined;
}

/** The call is asked to write an edited orphan as well as to delete it, so its edits must be legal too. */
export function savedOrphanReason(context: Context, wanted: Graph, orphans: Set<string>): Reason | undefined {
  const breach = orphans.size > 0 && breachOf(context.model, wanted);
  if (!breach) return undefined;
  const { nodes, links } = context.stored;
  const unedited: Graph = {
    nodes: new Map([...wanted.nodes, ...[...nodes].filter(([name]) => orphans.has(name))]),
    links: [
      ...wanted.links.filter(({ owner }) => !orphans.has(owner)),
      ...links.filter(({ owner }) => orphans.has(owner)),
    ],
  };
  // An orphan has lost its link, whether or not it was edited.
  if (breach.kind === 'required' || breachOf(context.model, unedited)) return undefined;
  const text = `until the orphan is deleted, ${breach.text}`;
  return { rule: 'call-order', situation: `breaks-${breach.kind}`, step: null, text };
}

/** Only between two inserts or two updates: which of those kinds comes first is the ORM's choice. */
function waitsFor(context: Context, item: Item, other: Item, after: Graph): boolean {
  const { stored } = context;
  const keys = item.entity.ends.filter((end) => end.holdsKey);
  if (context.isStored(item) !== context.isStored(other)) return false;
  if (!context.isStored(item))
    return keys.some((end) => linkedTo(after.links, item.name, end).includes(other.name));
  const held = uniqueClaims(stored, other.name, other.entity).map(([claim]) => claim);
  const takesField = uniqueClaims(after, item.name, item.entity).some(([claim]) => held.includes(claim));
  const takesLink = keys.some((end) => {
    const [target] = linkedTo(after.links, item.name, end);
    return (
      !end.opposite.many && target !== undefined && linkedTo(stored.links, other.name, end).includes(target)
    );
  });
  return takesField || takesLink;
}
