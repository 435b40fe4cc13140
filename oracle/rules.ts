/** The rules that a verdict can rest on. */
import type { Profile, Source } from './profile/profile.js';
import type { Semantics } from './profile/semantics.js';

interface Rule {
  statement: string;
  /** The profile entry that makes the rule binding and gives its source. An invariant has none. */
  entry?: keyof Semantics;
  /** Where the rule holds for only one value of that entry. */
  value?: string;
}

export const RULES = {
  'stored-graph': {
    statement: 'When the loaded objects agree with each other, a commit stores exactly them, or fails.',
  },
  'untouched-rows': {
    statement: 'Rows and links that the program did not change stay as they were.',
  },
  'atomic-flush': {
    statement: 'A failed flush, and changes that were never flushed, leave the tables at the last commit.',
  },
  'second-flush': {
    statement: 'A second flush, with no step before it, changes nothing.',
  },
  load: {
    statement: 'A load shows what is stored.',
  },
  'in-memory': {
    statement:
      'A flush leaves in the loaded objects what it has stored, on both sides where edits propagate.',
  },
  'load-independence': {
    statement: 'What is stored does not depend on the order in which the objects were loaded.',
  },
  rollback: {
    statement: 'A rollback takes back all that was done since the transaction or the block began.',
  },
  'no-crash': {
    statement: 'The ORM neither crashes, hangs nor sends SQL that the database cannot run.',
  },
  'no-false-failure': {
    statement: 'A legal flush succeeds when the order of its writes does not matter.',
  },
  constraints: {
    statement: "A flush whose end state breaks the mapping's constraints fails.",
  },
  'closed-field': {
    statement:
      'An insert leaves out a field that is not insertable, and an update one that is not updatable.',
  },
  'untouched-values': {
    statement: 'A unit of work sends no update for objects that nothing has changed.',
  },
  'in-place-edit': {
    statement: 'An edit inside a value that the ORM tracks is stored like an assignment.',
    entry: 'inPlaceEdits',
  },
  'direct-write': {
    statement:
      'A direct write stores the given values in the rows that it names, and nothing else, or fails as a whole.',
    entry: 'directWrites',
  },
  'returned-key': {
    statement: 'An insert that is asked for the generated keys hands back that of each row.',
  },
  'supplied-value': {
    statement:
      'A default, a generated column, a stamp, a hook and a SQL expression each give the row its value, when they are due and only then.',
    entry: 'suppliedValues',
  },
  'second-writer': {
    statement:
      "A second writer's change stays unless the program overwrites it, and a version conflict fails the flush.",
    entry: 'staleVersion',
  },
  lock: {
    statement:
      'An optimistic lock fails the commit if the row has changed, and a forced increment raises the version.',
    entry: 'locks',
  },
  'partial-state': {
    statement:
      'What a load has left out, or a patch does not give, is not overwritten, and a read-only object is not written.',
    entry: 'partialState',
  },
  'unmapped-key': {
    statement: 'A key of a patch that names no property changes nothing that is stored.',
    entry: 'unmappedKeys',
  },
  'soft-delete': {
    statement:
      'A soft delete marks the row and hides it from queries, a restore takes the mark away, and neither changes anything else.',
    entry: 'softDelete',
  },
  'key-action': {
    statement: 'Deleting a row applies the onDelete action of each key that still points at it.',
  },
  'flush-order': {
    statement: 'A flush can succeed when its end state is legal and some order of row writes reaches it.',
  },
  'call-order': {
    statement:
      "Without a unit of work, the caller's order stands: saving before removing, and row by row in a table.",
    entry: 'flush',
    value: 'save-then-remove',
  },
  'both-sides': {
    statement: 'An edit to one side of a two-way relation is stored, or ignored, as the ORM documents.',
    entry: 'sides',
  },
  'persist-cascade': {
    statement: 'A new object is inserted when a persist cascade reaches it.',
    entry: 'persistCascade',
  },
  'remove-cascade': {
    statement: 'Removing an object removes what its remove cascades reach.',
    entry: 'removeCascade',
  },
  'removed-parent': {
    statement: 'Removing an object sets the keys of its children to null.',
    entry: 'removedParent',
  },
  'orphan-removal': {
    statement:
      'Orphan removal deletes a member that has left the relation, and no member that is still in it.',
    entry: 'orphanRemoval',
  },
  'required-orphan': {
    statement: 'A member whose key is required is deleted when it leaves the collection.',
    entry: 'requiredOrphan',
  },
  'unsaved-target': {
    statement:
      'A link to a new object with no cascade is rejected, inserts it or leaves it out, as the ORM documents.',
    entry: 'unsavedTarget',
  },
  'removed-target': {
    statement:
      'A removed object that is still held comes back, fails the flush or is deleted, as the ORM documents.',
    entry: 'removedTarget',
  },
  merge: {
    statement: 'Merge copies the loaded state of an object, and of what it cascades to, onto managed ones.',
    entry: 'merge',
  },
  detach: {
    statement: 'Nothing is written for an object after it is detached, by a cascade too.',
    entry: 'detach',
  },
  refresh: {
    statement: 'Refresh drops the unflushed edits of a managed object, by a cascade too.',
    entry: 'refresh',
  },
  'detached-target': {
    statement: "A managed owner's link to a detached object is written.",
    entry: 'detachedTarget',
  },
  'detached-object': {
    statement: 'Persist and remove refuse a detached object, or attach it again, as the ORM documents.',
    entry: 'detachedPersist',
  },
  'auto-flush': {
    statement: 'A query sees the pending inserts and deletes of its entity.',
    entry: 'autoFlush',
  },
  identity: { statement: 'A context has one object for each row.', entry: 'identity' },
  version: {
    statement: "Updating a row raises its version, nothing else does, and a stale copy's update is refused.",
    entry: 'version',
  },
  'list-order': {
    statement: 'An ordered list is stored in its order, with positions from 0 and no gap.',
    entry: 'listOrder',
  },
  'read-only-entity': {
    statement: "Edits of a read-only entity's fields are not written.",
    entry: 'readOnlyEntity',
    value: 'ignored',
  },
  'read-only-relation': {
    statement: 'Edits of a read-only relation are not written.',
    entry: 'readOnlyRelation',
  },
} as const satisfies Record<string, Rule>;

export type RuleId = keyof typeof RULES;

/** The rules whose faults show in the objects, and not in the tables. */
export const ABOUT_OBJECTS = ['load', 'in-memory', 'identity', 'auto-flush', 'returned-key'];

export type Citation = Source | { basis: 'invariant' };

export function citationOf(id: RuleId, profile: Profile): Citation {
  const { entry }: Rule = RULES[id];
  return (entry && profile.sources[entry]) ?? { basis: 'invariant' };
}

export function binds(id: RuleId, profile: Profile): boolean {
  const { entry, value }: Rule = RULES[id];
  return !entry || (entry in profile.semantics && (!value || profile.semantics[entry] === value));
}
