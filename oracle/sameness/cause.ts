/**
 * When two failures, each in its simplest form, are taken to have one cause. Whatever that form still has is needed
 * for the failure, so it counts, unless something more telling makes it a mere way to show the fault.
 */
import { type Account, needsKeyOrInheritance } from './account.js';
import type { Action } from './actions.js';

/** These name the edit that was lost, which the actions do already. */
const PLAIN_RULES = [
  'stored-graph',
  'both-sides',
  'orphan-removal',
  'untouched-rows',
  'no-false-failure',
  'direct-write',
  'in-place-edit',
];

export function causeKey(account: Account): string {
  return JSON.stringify(partsOf(unstopped(account)));
}

/** A delete that nothing asks for is one fault, whether or not a foreign key stops it. */
function unstopped(account: Account): Account {
  const { rule, symptom, error } = account;
  const isStopped =
    rule === 'no-false-failure' && symptom === 'foreign-key-violation' && error?.statement === 'DELETE';
  return isStopped ? { ...account, symptom: 'row-lost', error: undefined } : account;
}

function partsOf(account: Account): unknown[] {
  const { need, actions, circumstances, features, options, rule, symptom, harmed, error } = account;
  // The manual has named the cause.
  if (account.documented) return [account.documented, need?.match(/swapped|freed-by-\w+/)?.[0]];
  // A crash, or a check that refuses an edit at once, is one place in the ORM.
  if (error?.frame && (symptom === 'crash' || error.at === 'edit')) return [error.type, error.frame];
  const conditions = [features, circumstances.filter((name) => name !== 'later-flush')];
  if (need) {
    // A delete that comes too late does so for an insert and for an update alike.
    const statement = need.endsWith('freed-by-update') && error?.statement;
    // An ORM that cannot sort its rows refuses inserts and deletes in the same place.
    return [
      error?.frame ? [need.replace(/^(insert|delete)-/, ''), error.frame] : need,
      symptom,
      statement,
      conditions,
      options,
    ];
  }
  const failure = [error?.frame, error?.statement];
  const isAboutMapping = needsKeyOrInheritance(account);
  if (!isAboutMapping && conditions[1]?.length === 0) {
    const names = new Set(actions.flatMap((action) => actionKey(action, account)));
    const telling = PLAIN_RULES.includes(rule) ? '' : rule;
    return [[...names].sort(), telling, symptom, failure, features, circumstances, options];
  }
  if (isAboutMapping && error?.statement) return [features, symptom, failure];
  // Under such a condition, it matters little which edit shows the fault.
  const removes = actions.some(({ name }) => name === 'remove' || name === 'withdrawn');
  const harm = harmed && rule !== 'load' && rule !== 'identity' ? 'links' : symptom;
  const relation =
    harmed ?? (symptom === 'value-wrong' ? undefined : actions.find(({ end }) => end)?.end?.relation);
  return [conditions, relation?.kind, harm, removes, failure, options.includes('orphan-removal')];
}

function actionKey({ name, end }: Action, { actions, options, symptom }: Account): string[] {
  // A new object is most often only the other end of a link.
  if (name === 'created' && actions.some((other) => other.end) && symptom !== 'row-added') return [];
  const isRelinked = ['moved', 'restored', 'returned'].includes(name);
  const isOrphanLost = options.includes('orphan-removal') && symptom === 'row-lost';
  return [`${isRelinked && isOrphanLost ? 'relinked' : name} ${end?.relation.kind}`];
}
