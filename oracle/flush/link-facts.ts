/** Says what happened to each link and field that the program edited, for explanations and finding ids. */

import { type Link, sameLink } from '../../scenario/graph.js';
import type { Context, Edit, Item } from '../model/context.js';
import { hasChanges } from '../model/context.js';
import type { Fact, Reason } from '../model/facts.js';
import type { RuleId } from '../rules.js';
import { lazyFacts } from '../values/lazy.js';
import type { FlushPlan } from './plan.js';
import { closedFields } from './plan.js';

type Change = 'moved' | 'restored' | 'returned' | 'linked' | 'unlinked' | 'linked-again' | 'passing';

export function editFacts(context: Context, plan: FlushPlan): Fact[] {
  const facts: Fact[] = [];
  for (const [index, edit] of context.edits.entries()) {
    if (context.edits.findIndex((other) => sameLink(other.link, edit.link)) < index) continue;
    const edits = context.edits.filter((other) => sameLink(other.link, edit.link));
    facts.push(linkFact(context, plan, edit.link, edits));
  }
  for (const { link, step } of context.strays) {
    const text = `${link.owner} and ${link.inverse} are not linked, so this changes nothing`;
    facts.push({ link, rule: 'stored-graph', situation: 'non-member-dropped', step, text });
  }
  for (const item of context.items.values()) {
    for (const field of plan.saved.has(item) && hasChanges(item) ? closedFields(context, item) : []) {
      const text = `${item.name}.${field} is not ${context.isStored(item) ? 'updatable' : 'insertable'}`;
      facts.push({ row: item.name, field, step: null, rule: 'closed-field', situation: 'edited', text });
    }
    for (const [field, step] of Object.entries(item.since.fields ?? {})) {
      facts.push({ row: item.name, field, step, ...fieldReason(item, field) });
    }
    facts.push(...lazyFacts(context, item));
    const { unmapped: step } = item.since;
    if (step === undefined) continue;
    const text = `the patch of ${item.name} has keys that name no property`;
    facts.push({ row: item.name, step, rule: 'unmapped-key', situation: 'unmapped-patch', text });
  }
  return facts;
}

function fieldReason({ name, entity, since, isReadOnly, known }: Item, field: string): Omit<Reason, 'step'> {
  const where = `${name}.${field}`;
  const values = entity.collections.find((collection) => collection.name === field);
  if (entity.readOnly)
    return {
      rule: 'read-only-entity',
      situation: 'read-only-entity',
      text: `${where} is set, but ${entity.name} is read-only`,
    };
  if (isReadOnly)
    return {
      rule: 'partial-state',
      situation: 'read-only-load',
      text: `${where} is set, but ${name} was loaded for reading only`,
    };
  if (known)
    return {
      rule: 'partial-state',
      situation: 'partial-load',
      text: `${where} is set, and ${name} was loaded in part`,
    };
  if (field in (since.computed ?? {}))
    return { rule: 'supplied-value', situation: 'sql-value', text: `${where} is set to a SQL expression` };
  if (values)
    return { rule: 'stored-graph', situation: `${values.kind}-edited`, text: `${where} is changed` };
  if (entity.properties.has(field))
    return { rule: 'list-order', situation: 'reordered', text: `${where} is put in another order` };
  if (since.mutated?.includes(field))
    return { rule: 'in-place-edit', situation: 'edited-in-place', text: `${where} is changed in place` };
  return { rule: 'stored-graph', situation: 'edited', text: `${where} is set` };
}

function linkFact(context: Context, plan: FlushPlan, link: Link, edits: Edit[]): Fact {
  const { relation, owner, inverse } = link;
  const change = changeOf(context, plan, link, edits);
  const inverseOnly = edits.every((edit) => edit.through?.side === 'inverse');
  const orphaning = relation.owner.orphanRemoval || relation.inverse.orphanRemoval;
  let rule: RuleId = inverseOnly ? 'both-sides' : 'stored-graph';
  if (orphaning && ['moved', 'restored', 'returned'].includes(change)) rule = 'orphan-removal';
  const kind = relation.kind === 'many-to-one' ? '' : (`${relation.kind}-` as const);
  const name = `${owner}.${relation.owner.property}`;
  const stored = plan.after.links.some((other) => sameLink(other, link));
  const texts: Record<Change, string> = {
    moved: stored ? `${name} now links ${inverse}, in place of another link` : `${name} gives up ${inverse}`,
    restored: `${name} loses ${inverse} and gets it back before the flush`,
    returned: `${name} loses ${inverse} to another link, and gets it back before the flush`,
    linked: `${name} links ${inverse}`,
    unlinked: `${name} no longer links ${inverse}`,
    'linked-again': `${name} already links ${inverse}`,
    passing: `${name} does not link ${inverse} at the flush`,
  };
  // The inverse side does decide about its own orphans.
  const isOrphanBack = relation.inverse.orphanRemoval && change === 'restored';
  const ignored = inverseOnly && context.semantics.sides === 'owner' && !isOrphanBack;
  return {
    link,
    rule: ignored ? 'both-sides' : rule,
    situation: `${kind}${ignored ? 'inverse-only' : change}`,
    invariant: rule === 'orphan-removal',
    step: edits.at(-1)?.step ?? null,
    text: ignored ? `only the inverse side of ${name} is edited, and the owner decides` : texts[change],
  };
}

function changeOf(context: Context, plan: FlushPlan, link: Link, edits: Edit[]): Change {
  const was = context.stored.links.some((other) => sameLink(other, link));
  const is = plan.after.links.some((other) => sameLink(other, link));
  const broken = edits.some((edit) => !edit.linked);
  const { kind } = link.relation;
  const competes = (other: Link): boolean =>
    other.relation === link.relation &&
    !sameLink(other, link) &&
    ((other.owner === link.owner && kind.endsWith('one')) ||
      (other.inverse === link.inverse && kind.startsWith('one')));
  if (is && broken)
    return context.edits.some((edit) => edit.linked && competes(edit.link)) ? 'returned' : 'restored';
  if (was && is) return 'linked-again';
  if (!was && !is) return 'passing';
  const others = was
    ? plan.after.links
    : [...context.stored.links, ...context.edits.map((edit) => edit.link)];
  if (others.some(competes)) return 'moved';
  return is ? 'linked' : 'unlinked';
}
