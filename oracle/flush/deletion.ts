/** What deleting rows does to the keys that point at them, and whether the result is legal. */

import { breachOf } from '../../scenario/constraints.js';
import { lookUp } from '../../scenario/ends.js';
import { type Graph, type Link, sameLink } from '../../scenario/graph.js';
import { isPassive } from '../model/cascades.js';
import type { Context } from '../model/context.js';
import type { Phase, Reason } from '../model/facts.js';
import { unsettledIn } from '../steps/loading.js';
import type { FlushPlan } from './plan.js';
import { mayRefuse } from './plan.js';

/** For a link in a column: the row that has the key, and the row that it points at. */
export function keyOf(link: Link): { from: string; to: string } {
  const onOwner = link.relation.kind !== 'one-to-many';
  return onOwner ? { from: link.owner, to: link.inverse } : { from: link.inverse, to: link.owner };
}

/** The phase that writes `wanted` and deletes `deleted`. Keys that block a delete are left dangling. */
export function deleteRows(context: Context, plan: FlushPlan, wanted: Graph, deleted: Set<string>): Phase {
  const before = plan.phases.at(-1)?.after ?? context.stored;
  const gone = new Set(deleted);
  const vanishing = new Set<string>();
  const unlinked = wanted.links.filter((link) => isNulledByParent(context, plan, link, deleted));
  const linked = wanted.links.filter((link) => !unlinked.includes(link));
  const inColumns = linked.filter((link) => link.relation.storage.kind === 'column');
  for (const target of gone) {
    for (const link of inColumns) {
      const { from, to } = keyOf(link);
      if (to !== target || gone.has(from) || link.relation.onDelete !== 'cascade') continue;
      gone.add(from);
      vanishing.add(from);
      const text = `${to} is deleted, and the key from ${from} to it cascades`;
      plan.facts.push({ row: from, rule: 'key-action', situation: 'key-cascade', step: null, text });
    }
  }
  const links = linked.filter((link) => survives(context, plan, link, deleted, gone));
  for (const link of wanted.links) {
    const lost = [link.owner, link.inverse].find((name) => gone.has(name));
    const isNew = lost !== undefined && !context.stored.links.some((stored) => sameLink(stored, link));
    if (isNew && !deleted.has(link.owner)) {
      for (const object of new Set([lost, link.owner, link.inverse]))
        plan.doubts.push({ question: 'removed-target', object });
    }
  }
  for (const name of vanishing) {
    const { entity, fields } = context.item(name);
    if (
      entity.collections.some(
        (collection) => fields[collection.name] || before.nodes.get(name)?.fields[collection.name],
      )
    ) {
      mayRefuse(plan, { question: 'leftover-links', object: name });
    }
    // The ORM does not know that the row is doomed, so it may write these changes, even in vain.
    const { changed, persisted } = context.item(name).since;
    if (changed === undefined && !persisted) continue;
    const text = `${name} is changed, and also deleted by the database`;
    plan.mayFail ??= { rule: 'key-action', situation: 'key-cascade', step: null, text };
  }
  const unseen = inColumns.map(keyOf).find(({ from, to }) => deleted.has(from) && vanishing.has(to));
  if (unseen) {
    const text = `${unseen.from} points at ${unseen.to}, which only the database knows to be doomed`;
    plan.mayFail ??= { rule: 'key-action', situation: 'key-cascade', step: null, text };
  }
  const nodes = new Map([...wanted.nodes].filter(([name]) => !gone.has(name)));
  return { before, after: { nodes, links }, vanishing };
}

function isNulledByParent(context: Context, plan: FlushPlan, link: Link, deleted: Set<string>): boolean {
  const { from, to } = keyOf(link);
  if (!context.semantics.removedParent || !deleted.has(to) || deleted.has(from)) return false;
  const parent = context.item(to);
  const slot = [...parent.slots.values()].find(
    ({ end }) => end.relation === link.relation && end.opposite.holdsKey,
  );
  if (!slot) return false;
  if (slot.unsure || unsettledIn(context, parent, slot).includes(from))
    plan.doubts.push({ question: 'load-after-edit', object: from });
  if (slot.mayBeExpired && isPassive(context, { ...slot, loaded: false }))
    plan.doubts.push({ question: 'unsettled-refresh', object: from });
  if (isPassive(context, slot)) return false;
  const text = `${to} is removed, and ${to}.${slot.end.property} holds ${from} with no cascade`;
  plan.facts.push({
    link,
    rule: 'removed-parent',
    situation: 'parent-removed',
    step: parent.since.removed?.step ?? null,
    text,
  });
  return true;
}

function survives(
  context: Context,
  plan: FlushPlan,
  link: Link,
  deleted: Set<string>,
  gone: Set<string>,
): boolean {
  const { relation, owner, inverse } = link;
  if (!gone.has(owner) && !gone.has(inverse)) return true;
  if (relation.storage.kind === 'table') {
    if (context.semantics.linkRows === 'cascade' || deleted.has(owner)) return false;
    return !(context.semantics.linkRows && deleted.has(inverse) && relation.inverse.property);
  }
  const { from, to } = keyOf(link);
  // An owner clears its own join column before it goes, unless the ORM leaves that to the key's action.
  if (
    relation.kind === 'one-to-many' &&
    deleted.has(owner) &&
    !deleted.has(inverse) &&
    !context.semantics.removedParent
  ) {
    if (relation.onDelete === 'cascade') plan.doubts.push({ question: 'leftover-links', object: inverse });
    return false;
  }
  if (gone.has(from)) return false;
  if (relation.onDelete !== 'set-null') return true;
  const text = `${to} is deleted, and the key from ${from} to it is set to null`;
  plan.facts.push({ link, rule: 'key-action', situation: 'key-set-null', step: null, text });
  return false;
}

export function breachReason(context: Context, plan: FlushPlan, graph: Graph): Reason | undefined {
  const breach = breachOf(context.model, graph);
  if (!breach) return undefined;
  // A join column cannot be written twice, so nothing in the database stops two owners from claiming one row.
  const [object = ''] = breach.objects;
  const claims = graph.links.filter(
    (link) => link.inverse === object && link.relation.kind === 'one-to-many',
  );
  const twice = claims.some(
    (link, index) =>
      link.relation.storage.kind === 'column' &&
      claims.findIndex((other) => other.relation === link.relation) < index,
  );
  if (twice) plan.doubts.push({ question: 'contradictory-sides', object });
  return { rule: 'constraints', situation: `breaks-${breach.kind}`, step: null, text: breach.text };
}

/** Ends the plan with this phase, and decides whether its end state is legal. */
export function conclude(context: Context, plan: FlushPlan, phase: Phase): void {
  plan.phases.push(phase);
  plan.after = phase.after;
  const breach = breachReason(context, plan, phase.after);
  if (!breach || plan.mustFail) return;
  plan.mustFail = breach;
  // No rule stops an ORM from clearing a nullable key that it knows of, or a link row, so that its target can go.
  const { nodes, links } = phase.after;
  const clearable = (link: Link): boolean =>
    link.relation.storage.kind === 'column' && !link.relation.required && !nodes.has(keyOf(link).to);
  const known = (link: Link): boolean => lookUp(context.items, keyOf(link).from).held !== 'no';
  const isLeftOver = (link: Link): boolean =>
    link.relation.storage.kind === 'table' && !nodes.has(link.inverse) && !phase.vanishing.has(link.inverse);
  const cleared = {
    nodes,
    links: links.filter((link) => !(clearable(link) && known(link)) && !isLeftOver(link)),
  };
  if (!breachOf(context.model, cleared)) plan.otherwise = cleared;
}
