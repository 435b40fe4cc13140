/** What an open question leaves to the ORM. All else must be stored as the objects have it. */
import { type Link, linkOf } from '../scenario/graph.js';
import { type Edge, reachable } from '../scenario/reachability.js';
import type { FlushPlan } from './flush/plan.js';
import type { Context } from './model/context.js';
import { isForbidden, QUESTIONS } from './questions.js';

export interface Latitude {
  /** The rows that may be there or not, and linked or not. */
  rows: Set<string>;
  /** Those whose fields may differ too. */
  states: Set<string>;
  /** Those that are or were linked to such a row. A key of theirs may stay as it was. */
  holders: Set<string>;
  /** From a row to each one that may share its fate, by a cascade or as an orphan. */
  dependants: Edge[];
  /** The only rows that anything could ask to delete, and to insert. */
  deletable: Set<string>;
  insertable: Set<string>;
  /** The rows that the program could get at. The others stay as they were, whatever it does. */
  withinReach: Set<string>;
  /** Set where a manual forbids the program, or its own objects may throw. */
  isForbidden: boolean;
}

export function latitudeOf(context: Context, plan: FlushPlan): Latitude {
  const { committed, called } = context.transaction;
  const links = linksIn(context, plan);
  const neighbours = bothWays(links);
  const objects = (about: string): string[] =>
    plan.doubts.flatMap(({ question, object }) => (QUESTIONS[question].about === about ? object : []));
  // An end state that cannot be stored says nothing of what an ORM stores in its place.
  const isIllegal = !!plan.mustFail && !plan.otherwise;
  const withinReach = reachOf(context, plan);
  const states = isIllegal ? new Set([...withinReach, ...called]) : reachable(neighbours, objects('state'));
  const linked = objects('links');
  const near = neighbours.flatMap(([from, to]) => (linked.includes(from) ? to : []));
  const [deleting, inserting] = [deletingEdges(context, links), insertingEdges(context, links)];
  const asked = [...called, ...plan.doubts.map(({ object }) => object)];
  // An ORM that inserts a new object with no cascade does the same for those that this one holds.
  const uncascaded = reachable(
    edgesOver(links, ({ relation }, side) => relation[side].property !== null).filter(
      ([, to]) => !committed.nodes.has(to),
    ),
    plan.doubts.flatMap(({ question, object }) => (question === 'unsaved-target' ? object : [])),
  );
  const rows = new Set([...objects('row'), ...linked, ...near, ...states]);
  return {
    rows,
    holders: new Set(neighbours.flatMap(([from, to]) => (rows.has(from) ? to : []))),
    states,
    dependants: [
      ...deleting,
      ...inserting.filter(
        ([, to]) => !committed.nodes.has(to) || !plan.after.nodes.has(to) || called.has(to),
      ),
    ],
    deletable: new Set([...called, ...deleting.map(([, to]) => to)]),
    insertable: new Set([...asked, ...uncascaded, ...inserting.map(([, to]) => to)]),
    withinReach,
    isForbidden: plan.doubts.some(({ question }) => isForbidden(question, context.semantics)),
  };
}

/** Every link that the tables or any object have held in this transaction. */
function linksIn(context: Context, plan: FlushPlan): Link[] {
  const held = [...context.items.values(), ...context.bindings.values()].flatMap(({ name, slots }) =>
    [...slots.values()].flatMap(({ end, members, formerly = [] }) =>
      [...members, ...formerly].map((member) => linkOf(end, name, member)),
    ),
  );
  const graphs = [context.transaction.committed, context.stored, plan.after];
  return [
    ...graphs.flatMap((graph) => graph.links),
    ...[...context.edits, ...context.strays].map(({ link }) => link),
    ...held,
  ];
}

function bothWays(links: Link[]): Edge[] {
  return links.flatMap(({ owner, inverse }): Edge[] => [
    [owner, inverse],
    [inverse, owner],
  ]);
}

/** From each holder to its member, over the ends that pass the test. */
function edgesOver(links: Link[], passes: (link: Link, side: 'owner' | 'inverse') => boolean): Edge[] {
  return links.flatMap((link): Edge[] => [
    ...(passes(link, 'owner') ? [[link.owner, link.inverse] as Edge] : []),
    ...(passes(link, 'inverse') ? [[link.inverse, link.owner] as Edge] : []),
  ]);
}

function deletingEdges({ semantics }: Context, links: Link[]): Edge[] {
  return edgesOver(links, ({ relation }, side) => {
    const isKeyTarget = side === (relation.kind === 'one-to-many' ? 'owner' : 'inverse');
    const byKey = relation.onDelete === 'cascade' || (relation.required && !!semantics.requiredOrphan);
    return (
      relation[side].orphanRemoval || relation[side].cascade.includes('remove') || (isKeyTarget && byKey)
    );
  });
}

function insertingEdges({ semantics }: Context, links: Link[]): Edge[] {
  return edgesOver(
    links,
    ({ relation }, side) =>
      semantics.unsavedTarget === 'inserted-if-keyless' ||
      relation[side].cascade.some((name) => name === 'persist' || name === 'merge'),
  );
}

function reachOf(context: Context, plan: FlushPlan): Set<string> {
  const { committed, facts } = context.transaction;
  const held = [...context.items.values(), ...context.bindings.values()].filter(
    (item) => item.held !== 'no' || item.state !== 'managed',
  );
  return reachable(bothWays([...committed.links, ...context.stored.links]), [
    ...held.map((item) => item.name),
    ...[...facts, ...plan.facts].flatMap((fact) => ('row' in fact ? [fact.row] : [])),
  ]);
}
