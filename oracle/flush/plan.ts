/** What the rules say about one flush, before it is compared with anything. */

import type { Graph, Node } from '../../scenario/graph.js';
import { ANY, scalarIn } from '../../scenario/values.js';
import type { Cause, Context, Item } from '../model/context.js';
import type { Fact, Phase, Reason } from '../model/facts.js';
import type { Doubt } from '../questions.js';
import { QUESTIONS } from '../questions.js';
import type { Situation } from '../sameness/situations.js';

export interface FlushPlan {
  phases: Phase[];
  /** The end state. Where there are doubts, it is only what the objects suggest. */
  after: Graph;
  /** A second end state that the rules permit as well. */
  otherwise?: Graph;
  mustFail?: Reason;
  mayFail?: Reason;
  doubts: Doubt[];
  facts: Fact[];
  /** The objects whose state the flush writes. */
  saved: Set<Item>;
  /** Set where an update need not raise a version. */
  mayKeepVersions?: boolean;
}

export function emptyPlan(context: Context): FlushPlan {
  const plan: FlushPlan = {
    phases: [],
    after: context.stored,
    doubts: [...context.doubts],
    facts: [],
    saved: new Set(),
  };
  for (const refusable of context.refusable) mayRefuse(plan, refusable);
  if (!context.outdated || !context.writeModel.checksForChanges) return plan;
  plan.mayFail ??= staleReason(context.outdated);
  // The ORM still manages an object whose row has vanished, and cascades from it.
  for (const { vanished, slots } of context.items.values()) {
    for (const { end, members } of vanished ? slots.values() : [])
      for (const object of end.cascade.includes('persist') ? members : [])
        if (!context.stored.nodes.has(object)) plan.doubts.push({ question: 'stale-object', object });
  }
  return plan;
}

/** For a question with one sensible outcome beside a refusal. The `stored-graph` invariant decides it. */
export function mayRefuse(plan: FlushPlan, { question }: Doubt): void {
  plan.mayFail ??= { rule: 'stored-graph', situation: question, step: null, text: QUESTIONS[question].text };
}

export function insertFact(context: Context, item: Item, { step, via }: Cause): Fact {
  const row = item.name;
  if (!via) return { row, rule: 'stored-graph', situation: 'persisted', step, text: `${row} is persisted` };
  const holder = `${via.holder}.${via.end.property}`;
  const linkStep = context.edits.findLast(({ link }) => link[via.end.opposite.side] === row)?.step ?? step;
  const fact = { row, step: linkStep, situation: 'cascaded-persist' } as const;
  if (via.end.cascade.includes('persist')) {
    return { ...fact, rule: 'persist-cascade', text: `${holder} holds ${row}, and cascades persist` };
  }
  const text = `${holder} holds ${row}, which is new and has no key`;
  return { ...fact, rule: 'unsaved-target', situation: 'keyless', text };
}

export function deleteFact(item: Item, { step, via }: Cause, situation: Situation = 'cascaded-remove'): Fact {
  const row = item.name;
  if (!via) return { row, rule: 'stored-graph', situation: 'removed', step, text: `${row} is removed` };
  const text = `${via.holder} is removed, and ${via.holder}.${via.end.property} cascades to ${row}`;
  return { row, rule: 'remove-cascade', situation, step, text };
}

export function staleReason(holder: string): Reason {
  const text = `${holder} still holds an object whose row is gone`;
  return { rule: 'removed-target', situation: 'stale', step: null, text };
}

/** The row that saving an object writes. */
export function nodeOf(context: Context, item: Item): Node {
  const stored = context.stored.nodes.get(item.name);
  if (stored && (item.entity.readOnly || item.isReadOnly)) return stored;
  const kept = closedFields(context, item).map((name) => [name, stored?.fields[name] ?? null]);
  const appended = Object.entries(item.since.computed ?? {}).flatMap(([name, suffix]) => {
    const old = scalarIn(stored?.fields[name]) ?? '';
    return suffix === null ? [] : [[name, old === ANY ? old : old + suffix]];
  });
  return {
    entity: item.entity.name,
    fields: { ...item.fields, ...Object.fromEntries([...appended, ...kept]) },
  };
}

/** The fields that the object's next write leaves out. */
export function closedFields(context: Context, item: Item): string[] {
  const option = context.isStored(item) ? 'updatable' : 'insertable';
  return item.entity.fields.flatMap((field) => (field[option] === false ? field.name : []));
}

/** An ORM that does not check for changes may write each object that it is given. */
export function savedByName({ writeModel }: Context, { saved }: FlushPlan): string[] {
  return writeModel.checksForChanges ? [] : [...saved].map(({ name }) => name);
}
