/** Picks, from all that the model saw in a flush, the reason that names a finding. */

import type { Fact, Reason } from '../model/facts.js';
import type { FailureKind } from '../observation.js';
import { ranked, UNIQUE_HANDOVERS } from '../sameness/situations.js';
import type { Difference } from './differences.js';

/** The reasons for the expected state of the row or cell that differs. */
export function reasonsFor(difference: Difference, facts: Fact[]): Reason[] {
  const { table, column, objects } = difference;
  const [object] = objects;
  const wholeRow = table.kind === 'entity' && !column;
  const field = column?.property;
  const direct = facts.filter((fact) => {
    if (fact.weighty) return false;
    if ('row' in fact)
      return fact.row === object && (wholeRow ? !fact.field : !!field && fact.field === field);
    const { relation, owner, inverse } = fact.link;
    const { storage } = relation;
    if (storage.kind === 'table' && table.kind === 'link')
      return storage.table === table.name && owner === object && inverse === objects[1];
    if (storage.kind === 'table') return owner === object && relation.owner.property === field;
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

/** A unique violation is blamed on a value that passes between rows or, failing that, on a new link row. */
export function reasonsForFailure(kind: FailureKind, reasons: Reason[]): Reason[] {
  const suspects = [UNIQUE_HANDOVERS, ['many-to-many-linked', 'many-to-many-linked-again']].map((names) =>
    reasons.filter(({ situation }) => names.includes(situation)),
  );
  return ranked((kind === 'unique-violation' && suspects.find(({ length }) => length > 0)) || reasons);
}
