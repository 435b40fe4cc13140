/** Picks, from all that the model saw in a flush, the reason that names a finding. */

import type { Fact, Reason } from '../model/facts.js';
import type { FailureKind } from '../observation.js';
import type { Difference } from './differences.js';

/** Endings of situation names, from the most telling to the most ordinary. */
const RANKS = [
  'swapped',
  'freed-by-delete',
  'freed-by-update',
  'freed-by-unloaded-owner',
  'self-link',
  'insert-cycle',
  'delete-cycle',
  'revived',
  'returned',
  'restored',
  'moved',
  'cascaded-from-orphan',
  'type-cycle',
  'tree',
  'left-before-delete',
  'orphaned',
  'key-cascade',
  'key-set-null',
  'keyless',
  'chain',
  'cascaded-persist',
  'cascaded-remove',
  'removed',
  'unlinked',
  'linked-again',
  'linked',
  'passing',
  'inverse-only',
  'persisted',
];

function rank({ situation }: Reason): number {
  const index = RANKS.findIndex((ending) => situation === ending || situation.endsWith(`-${ending}`));
  return index < 0 ? RANKS.length : index;
}

export function ranked<T extends Reason>(reasons: T[]): T[] {
  return reasons.toSorted(
    (a, b) => rank(a) - rank(b) || (a.situation < b.situation ? -1 : +(a.situation > b.situation)),
  );
}

/** The reasons for the expected state of the row or cell that differs. */
export function reasonsFor(difference: Difference, facts: Fact[]): Reason[] {
  const { table, column, objects } = difference;
  const [object] = objects;
  const wholeRow = table.kind === 'entity' && !column;
  const field = column && !column.references ? column.name.replace(/ order$/, '') : undefined;
  const direct = facts.filter((fact) => {
    if (fact.weighty) return false;
    if ('row' in fact)
      return fact.row === object && (wholeRow ? !fact.field : !!field && fact.field?.toLowerCase() === field);
    const { relation, owner, inverse } = fact.link;
    const { storage } = relation;
    if (storage.kind === 'table' && table.kind === 'link')
      return storage.table === table.name && owner === object && inverse === objects[1];
    if (storage.kind === 'table') return owner === object && relation.owner.property.toLowerCase() === field;
    return storage.column === column?.name && object === (relation.kind === 'one-to-many' ? inverse : owner);
  });
  const latest = Math.max(...direct.map(({ step }) => step ?? 0));
  const weighty = facts.filter(
    (fact) => fact.weighty && 'row' in fact && objects.includes(fact.row) && (fact.step ?? latest) >= latest,
  );
  if (weighty.length > 0) return weighty.toReversed();
  // Orphan removal decides whether a row stays, and says nothing of its links.
  const aboutLinks = (fact: Fact): Fact =>
    'link' in fact && fact.rule === 'orphan-removal' ? { ...fact, rule: 'stored-graph' } : fact;
  if (direct.length > 0) return ranked(direct.map(aboutLinks));
  const nearby = facts.filter((fact) => {
    if ('row' in fact) return fact.row === object && !fact.field && !!field;
    return wholeRow && (fact.link.owner === object || fact.link.inverse === object);
  });
  const orphaning = nearby.filter(({ rule }) => rule === 'orphan-removal');
  if (nearby.length > 0) return ranked(orphaning.length > 0 ? orphaning : nearby);
  const what = column ? `${object}'s ${column.name}` : objects.join(' and ');
  const text = table.kind === 'link' ? `no step changes the link of ${what}` : `no step changes ${what}`;
  const situation = ranked(facts)[0]?.situation ?? 'no-change';
  return [{ rule: 'untouched-rows', situation, step: null, text }, ...ranked(facts)];
}

/** A unique key fails over a value that changes hands or, where there is none, over a link row. */
export function reasonsForFailure(kind: FailureKind, reasons: Reason[]): Reason[] {
  const suspects = [/^unique/, /^many-to-many-linked/].map((pattern) =>
    reasons.filter(({ situation }) => pattern.test(situation)),
  );
  return ranked((kind === 'unique-violation' && suspects.find(({ length }) => length > 0)) || reasons);
}
