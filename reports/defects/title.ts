/** A defect's title: what the program does, under which conditions, and the harm that comes of it. */
import { capitalized, joined } from '../../base/text.js';
import type { Account, Option } from '../../oracle/sameness/account.js';
import type { Action, LinkAction, ObjectAction } from '../../oracle/sameness/actions.js';
import type { Property } from '../../scenario/ends.js';
import { listed, spaced } from '../text/wording.js';
import { harmText } from './harm.js';

/** `END` stands for the edited property. The second form, where there is one, is for a to-one. */
const LINKS: Record<LinkAction, [string, string?]> = {
  linked: ['adding a member to END', 'setting END'],
  unlinked: ['dropping a member from END', 'setting END to null'],
  moved: ['moving a child to another parent'],
  restored: ['taking a member out of END and putting it back', 'clearing END and restoring it'],
  returned: ['moving a member of END away and back', 'changing END and changing it back'],
  passing: ['adding a member to END and dropping it again', 'setting END and clearing it again'],
  'linked-again': ['adding a member that END has already', 'setting END to the target that it has'],
  'linked-on-both-sides': ['linking both sides of END'],
  'non-member-dropped': ['dropping a non-member from END'],
  refilled: ['replacing the members of END with the same ones'],
  nulled: ['setting END to null'],
  shared: ['sharing END between owners'],
};

const NEW_LINKS: Partial<typeof LINKS> = {
  linked: ['linking a new object through END'],
  'non-member-dropped': ['dropping a new non-member from END'],
};

const OBJECTS: Record<ObjectAction, string> = {
  created: 'saving a new object',
  edited: 'editing a field',
  'values-edited': 'editing a collection of values',
  revived: 'persisting it again',
  withdrawn: 'removing a new object before its insert',
  reattached: 'persisting a detached object',
  remove: 'removing an object',
  merge: 'merging an object',
  refresh: 'refreshing an object',
  detach: 'detaching an object',
  rollback: 'rolling back',
  mutate: 'editing a value in place',
  embed: 'replacing an embedded value',
  patch: 'patching an object',
  'soft-remove': 'a soft delete',
  restore: 'restoring it',
  lock: 'locking an object',
  interfere: "a second writer's change",
  insert: 'a direct insert',
  update: 'a direct update',
  upsert: 'an upsert',
  delete: 'a direct delete',
};

/** By the rule that is broken. */
const REMOVALS: Record<string, string> = {
  'removed-target': 'removing an object that another still holds',
  'remove-cascade': 'removing an object that cascades',
};

const NEEDS: Record<string, string> = {
  'unique-swapped': 'swapping two unique values',
  'unique-freed-by-delete': 'reusing the unique value of a removed row',
  'unique-freed-by-update': 'reusing a unique value that an update frees',
  'unique-link-swapped': 'swapping the targets of a one-to-one',
  'unique-link-freed-by-delete': 'taking over the link of a removed row',
  'unique-link-freed-by-update': 'taking over a link that another row gives up',
  'unique-link-freed-by-unloaded-owner': 'taking over the link of an unloaded row',
  'insert-self-link': 'inserting a row that points at itself',
  'delete-self-link': 'deleting a row that points at itself',
  'insert-cycle': 'inserting rows that point at each other',
  'delete-cycle': 'deleting rows that point at each other',
  'insert-type-cycle': 'inserting rows whose entities form a cycle',
  'delete-type-cycle': 'deleting rows whose entities form a cycle',
  'insert-tree': 'inserting a node along with its parent',
  'delete-tree': 'deleting a node along with its parent',
  'insert-chain': 'inserting a row along with its target',
  'delete-chain': 'deleting a row along with its target',
  'left-before-delete': 'deleting a row that another has just left',
};

const CIRCUMSTANCES: Record<Account['circumstances'][number], string> = {
  reference: 'through a reference',
  'unloaded-collection': 'while it is not loaded',
  'load-after-edit': 'before a load',
  'later-flush': 'across two flushes',
};

const CONDITIONS: Record<Option, string> & Record<string, string> = {
  required: 'a required key',
  'orphan-removal': 'orphan removal',
  'on-delete-cascade': 'ON DELETE CASCADE',
  'on-delete-set-null': 'ON DELETE SET NULL',
  'generated-key': 'a generated key',
  'single-table-inheritance': 'single-table inheritance',
  'joined-inheritance': 'joined inheritance',
  'uuid-key': 'a UUID key',
  'null-key': 'a key object that starts as null',
  'zero-key': 'the key 0',
  'deferred-key': 'a deferred foreign key',
  'deferred-unique': 'a deferred unique constraint',
  'composite-unique': 'a unique constraint of two columns',
  'entity-set': 'a set',
  'open-flush': 'an uncommitted flush',
  eager: 'eager loading',
  'json-field': 'a JSON field',
  'json-non-object': 'JSON that is no object',
  'json-scalar': 'a bare JSON scalar',
  'special-json-key': 'a JSON key that objects inherit',
  'null-in-array': 'null in an array',
  'odd-array-member': 'an empty or punctuated array member',
  'nested-in-place': 'a nested part',
  embedded: 'an embedded value',
  'nested-embedded': 'a nested embedded value',
  'json-embedded': 'a value embedded as JSON',
  'unmapped-json-entry': 'an unmapped JSON entry',
  'null-embedded': 'a null embedded value',
  'many-rows': 'several rows',
  'custom-names': 'custom names',
  'set-by-key': 'the link set by its key',
  'shared-column': 'a column that a link shares with the key',
  'reused-key': 'a key that is used again',
  'soft-delete': 'soft deletes',
  batched: 'batching on',
  unbatched: 'batching off',
  'ordered-writes': 'ordered writes',
  enhanced: 'enhancement',
  'dynamic-update': 'dynamic updates',
  'property-access': 'property access',
  'second-level-cache': 'the second-level cache',
  'joined-loads': 'joined loading',
  'separate-loads': 'loading by separate queries',
  validated: 'Bean Validation',
  'sql-value': 'a SQL expression',
  'patch-as-text': 'typed values given as text',
  'unmapped-patch': 'an unmapped key',
  'special-patch-key': 'a key that is special to JavaScript',
  'lazy-field': 'a lazy field',
  'shared-fork': 'a forked block',
  'fresh-fork': 'a block with a fresh context',
  'deleted-elsewhere': 'the row deleted',
  'inserted-objects': 'objects as rows',
  'upserted-objects': 'objects as rows',
  'inserted-members': 'members of a collection',
  'returned-keys': 'returned keys',
  'upsert-on-field': 'a conflict on a unique field',
  'keeping-upsert': 'conflicts ignored',
  'conditional-upsert': 'a condition',
  'stale-write': 'an old version',
};

/** Features that an action names already. */
const SAID =
  /^(merge|refresh|detach|rollback|value-collection|null-collection|patch|restore|second-writer|direct-\w+|in-place-\w+)$/;

export function titleOf(account: Account): string {
  const { need, circumstances, features, options } = account;
  const trigger = need ? (NEEDS[need] ?? spaced(need)) : actionsText(account);
  const conditions = [...features, ...options]
    .filter((name) => !SAID.test(name) && !(name === 'orphan-removal' && trigger.includes('orphan')))
    .map((name) => CONDITIONS[name] ?? withArticle(spaced(name)));
  const sentence = joined([trigger, ...circumstances.map((name) => CIRCUMSTANCES[name]), harmText(account)]);
  return capitalized(conditions.length > 0 ? `${sentence}, with ${listed(conditions)}` : sentence);
}

function withArticle(noun: string): string {
  return `${/^(?!one)[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`;
}

function actionsText({ actions, rule, harmed, error }: Account): string {
  if (actions.length === 0 && (error?.at === 'flush' || rule === 'untouched-values'))
    return 'a flush after nothing but loads';
  if (actions.length === 0) return `loading ${withArticle(harmed?.kind ?? 'object')}`;
  // These say what the new object is for.
  const uses = actions.filter(({ name, end }) => end || name === 'withdrawn');
  const told = actions.filter(({ name }) => name !== 'created' || uses.length === 0);
  const texts = told.map((action) => actionText(action, rule, actions));
  return listed([...new Set(texts)]);
}

function actionText(action: Action, rule: string, all: Action[]): string {
  const has = (name: Action['name']): boolean => all.some((other) => other.name === name);
  if (!action.end) {
    if (action.name !== 'remove' || has('revived')) return OBJECTS[action.name];
    return REMOVALS[rule] ?? OBJECTS.remove;
  }
  const { name, end } = action;
  const [toMany, toOne = toMany] = (has('created') && !has('withdrawn') && NEW_LINKS[name]) || LINKS[name];
  if (name === 'refilled' && end.collection === 'list') return `reordering ${withArticle(endText(end))}`;
  const hasParent = end.many !== end.opposite.many;
  const form = name === 'moved' && !hasParent ? 'giving END another target' : (end.many && toMany) || toOne;
  return form.replace('END', withArticle(endText(end)));
}

function endText({ many, side, orphanRemoval, opposite, relation: { kind } }: Property): string {
  const noun = many && kind !== 'many-to-many' ? 'collection' : kind;
  return joined([
    (orphanRemoval || opposite.orphanRemoval) && 'orphan-removing',
    kind === 'one-to-many' && 'one-way',
    kind === 'one-to-one' && side === 'inverse' && 'inverse',
    noun,
  ]);
}
