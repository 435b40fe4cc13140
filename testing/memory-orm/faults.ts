import type { SuiteName } from '../../features/traits.js';
import type { Setting } from '../../scenario/format.js';

/**
 * The single faults that the in-memory ORM can be given. Each breaks what Jakarta Persistence or the ORM's
 * own profile requires, or cleanly fails a flush that had a working order. What those leave open is no fault.
 * Each is listed under the suite that should find it.
 */
export const FAULTS_BY_SUITE = {
  'flush-order': {
    'inserts-unsorted': 'Inserts rows in the order of persist, whatever they point at.',
    'deletes-unsorted': 'Deletes rows in the order in which they were loaded, whatever points at them.',
    'deletes-last': 'Deletes after all other writes, so a unique value cannot be reused in one flush.',
    'deletes-first': 'Deletes before all other writes, so ON DELETE hits rows that were to be re-pointed.',
    'unique-swap-unbroken': 'Cannot swap the values of a nullable unique column.',
    'owner-leaves-link-rows': 'Deletes an owner without deleting its link rows.',
    'no-rollback': 'Commits the writes that came before a failure.',
  },
  cycles: {
    'insert-cycle-unbroken': 'Cannot insert rows that point at each other.',
    'delete-cycle-unbroken': 'Cannot delete rows that point at each other.',
    'deferred-column-forgotten': 'Inserts a null to break a cycle and never writes the value.',
    'persist-cycle-overflows': 'Overflows the stack on a cycle of persist cascades.',
    'remove-cycle-overflows': 'Overflows the stack on a cycle of remove cascades.',
  },
  'orphan-removal': {
    'collection-orphan-kept': 'Keeps the orphans of a collection.',
    'one-to-one-orphan-kept': 'Keeps the orphan of a one-to-one.',
    'orphan-of-removed-holder-kept': 'Keeps an orphan whose holder is removed before the flush.',
    'orphan-not-cascaded': 'Removes an orphan without following its remove cascades.',
    'orphan-removal-implies-no-cascade': 'Does not cascade remove over a relation with orphan removal.',
    'remove-cascade-removes-orphans': 'Takes a remove cascade for orphan removal.',
    'assign-forgets-old-members': 'Overlooks the members that a newly assigned collection lacks.',
    'outcome-depends-on-load-order':
      'Deletes a member that moves between orphan-removing parents, if the new parent was loaded first.',
  },
  cascade: {
    'no-persist-cascade-at-flush': 'Cascades persist at the call only.',
    'persist-always-cascades': 'Cascades persist over relations that do not ask for it.',
    'removed-not-revived': 'Leaves a removed object removed when persist reaches it.',
    'remove-cascades-one-level': 'Cascades remove to children but not to grandchildren.',
    'remove-of-new-not-cascaded': 'Does not cascade remove from a new object.',
    'new-target-stored-as-null': 'Stores null for a to-one that holds a new object, instead of rejecting it.',
  },
  'both-sides': {
    'inverse-side-unchecked': 'Accepts a new or removed object on an inverse side.',
    'inverse-side-vetoes': 'Skips a changed to-one when the loaded inverse side does not show it.',
    'both-sides-insert-link': 'Inserts a link row for the inverse side of a many-to-many too.',
  },
  'shared-references': {
    'shared-target-inserted-twice': 'Inserts a new object twice when two owners hold it.',
    'shared-member-linked-once': 'Links a member only to the first of the owners that added it.',
  },
  laziness: {
    'remove-skips-unloaded': 'Cascades remove through loaded relations only.',
    'collection-loads-one-row': 'Loads only the first member of a collection.',
    'load-overwrites-changes': 'Overwrites changed fields when it loads an object again.',
    'reference-changes-lost': 'Loses a field that is set on an unloaded reference.',
    'unloaded-clear-ignored': 'Does nothing when an unloaded collection is cleared.',
    'eager-end-left-lazy': 'Does not load an eager relation with its holder.',
  },
  lifecycle: {
    'merge-skips-fields': 'Does not copy fields onto an object that has a row.',
    'merge-not-cascaded': 'Does not cascade merge.',
    'merge-clears-unloaded': 'Merges an unloaded relation or collection as an empty one.',
    'detach-keeps-writing': 'Goes on writing the changes of an object that was detached.',
    'detach-not-cascaded': 'Does not cascade detach.',
    'refresh-keeps-edits': 'Keeps the unwritten changes of an object that it refreshes.',
    'refresh-not-cascaded': 'Does not cascade refresh.',
    'detached-target-stored-as-null': 'Stores null for a to-one that holds a detached object.',
    'persist-ignores-detached':
      'Does nothing when persist reaches a detached object, instead of rejecting it.',
    'stale-version-merged': 'Merges a copy whose version is out of date.',
    'closed-field-written': 'Writes a field that is not insertable, or not updatable.',
    'read-only-entity-written': 'Updates the row of a read-only entity.',
    'read-only-relation-written': 'Writes a read-only relation.',
    'two-objects-a-row': 'Makes a second object for a loaded row that a relation or a query reaches.',
    'query-skips-flush': 'Runs a query without flushing first.',
    'open-flush-commits': 'Commits a flush that was to leave the transaction open.',
    'rollback-commits': 'Commits when it is asked to roll back.',
    'block-rollback-ignored': 'Keeps the writes of a nested block that is rolled back.',
  },
  keys: {
    'version-not-raised': 'Writes an object without raising its version.',
    'composite-key-matches-first-part': 'Updates and deletes by the first column of a key alone.',
    'key-zero-is-new': 'Takes a loaded object with the key 0 for a new one, and inserts it.',
    'derived-key-swapped': 'Fills the columns of a derived key in reverse order.',
    'sequence-value-reused': 'Gives all new objects of one flush the same value of their sequence.',
  },
  inheritance: {
    'subtype-row-kept': 'Does not delete a removed object if its entity is a subtype.',
    'discriminator-of-base': "Stores the base's name as the discriminator of a subtype.",
  },
  collections: {
    'list-order-not-stored': 'Stores a changed list in alphabetical order.',
    'bag-loses-duplicates': 'Stores each value of a bag only once.',
    'map-edit-lost': 'Does not write the new value of a key that a map already had.',
    'owner-leaves-value-rows': 'Deletes an owner without deleting its values.',
  },
  values: {
    'snapshot-shares-value':
      'Keeps a mutable value itself as its snapshot, so it misses every edit in place.',
    'snapshot-copies-one-level': 'Misses an edit in a nested part of a JSON value.',
    'values-compared-by-identity':
      'Takes every mutable value for changed, since its snapshot is another object.',
    'zero-stored-as-null': 'Stores null for zero, false and empty text.',
    'instant-loses-zone': 'Stores an instant as the local time of day.',
    'value-converted-twice': 'Applies a converter twice when it writes.',
    'bigint-read-as-float': 'Reads a 64-bit integer through a floating-point number.',
    'json-drops-proto-key': 'Leaves the key `__proto__` out of the JSON that it writes.',
    'array-drops-nulls': 'Leaves the null members out of an array that it writes.',
    'text-key-taken-for-number': 'Drops the leading zero of a text key when it updates the row.',
  },
  embedded: {
    'nested-part-not-updated': 'Misses the changes of an embedded value that is nested in another.',
    'replaced-embedded-keeps-link': 'Keeps the link of an embedded value that is replaced or set to null.',
  },
  'direct-writes': {
    'columns-from-first-row': 'Inserts only the columns that the first row of the call names.',
    'returned-keys-reversed': 'Hands back the generated keys in reverse order.',
    'direct-write-skips-converter': 'Stores a converted value without its converter.',
    'stale-version-accepted': 'Updates a row although the caller passes an older version.',
    'delete-takes-first-row': 'Deletes only the first of the rows that a call names.',
    'upsert-nulls-unnamed': 'Nulls the fields of a stored row that an upsert does not name.',
    'upsert-writes-closed-field': 'Overwrites a field that is not updatable in an upsert.',
    'upsert-ignores-condition': 'Updates a stored row that does not meet the condition of an upsert.',
    'keeping-upsert-overwrites': 'Updates a stored row that an upsert was to leave as it is.',
    'upserted-object-left-stale': 'Hands back the loaded object of an upserted row with its old values.',
  },
  supplied: {
    'default-overwritten-by-null': 'Inserts null into a column with a default that the program left unset.',
    'generated-column-not-read-back': 'Leaves the old value of a generated column in the object.',
    'creation-stamp-redone': 'Sets the creation stamp again at an update.',
    'untouched-object-stamped': 'Runs the update stamps and hooks of every loaded object.',
    'hook-edit-not-written': 'Works out an update before its stamps and hooks have run.',
    'expression-applied-again': 'Sends an assigned SQL expression again at every flush.',
  },
  'second-writer': {
    'update-skips-version-check': 'Updates a row whose version has risen since the load.',
    'delete-skips-version-check': 'Deletes a row whose version has risen since the load.',
    'untouched-version-checked': 'Reports a conflict for an object that was only read.',
    'update-writes-every-field': "Writes unchanged fields too, over a second writer's values.",
    'optimistic-lock-unchecked': 'Commits although the row of an optimistically locked object has changed.',
    'increment-not-forced': 'Leaves the version alone under a lock that forces an increment.',
    'commit-skips-flush': 'Commits without flushing first.',
    'fork-blanks-outer-object':
      "Empties the fields of the outer context's object for a row that a fork has loaded.",
  },
  'partial-state': {
    'update-nulls-unread-fields': 'Nulls the fields that a partial load has left out.',
    'full-load-drops-partial-edits': 'Overwrites the edits of a partly loaded object when it loads the rest.',
    'read-only-load-written': 'Writes the edits of an object that was loaded for reading alone.',
    'refreshing-load-keeps-edits': 'Keeps the unwritten changes of an object that a load was to refresh.',
    'patch-replaces-embedded': 'Nulls the parts of an embedded value that a patch does not give.',
    'patch-skips-null': 'Takes a null in a patch for a value that is not given.',
    'update-nulls-lazy-field': 'Nulls a lazy field that was never read when it updates the row.',
    'lazy-field-taken-for-null':
      'Takes a lazy field that was never read for null, so it misses a null that is assigned.',
    'unmapped-key-stored': 'Stores an unmapped key of a patch in a field that the patch does not give.',
  },
  columns: {
    'key-field-not-written': 'Does not write a key that is assigned as a plain value.',
    'shared-column-nulled': "Nulls both columns of a link, although the second is in its owner's key.",
    'key-stored-for-referenced-field':
      "Stores the target's key in a column that refers to another of its fields.",
    'query-shows-soft-deleted': 'Lists the rows that are deleted softly.',
    'restore-doubles-links': 'Inserts the link rows of a restored object again.',
  },
  settings: {
    'batch-nulls-other-columns': "Gives each update of a batch the first one's columns too, as null.",
    'ordered-inserts-ignore-keys': 'Sorts inserts by their tables, whatever they point at.',
    'tracking-misses-null': 'Misses a field that is set to null.',
    'cache-keeps-old-row': 'Does not update its cache when it writes a row.',
    'joined-load-takes-one-row':
      'Reads only the first row of a join, and so the first member of a collection.',
  },
  mixed: {
    'flush-empties-collections': 'Empties the loaded collections of entities at a flush, in memory only.',
    'stale-field-snapshot': 'Keeps old field snapshots after a flush, so it misses a change back.',
    'stale-collection-snapshot':
      'Keeps old collection snapshots after a flush, so it repeats or misses changes.',
    'insert-repeated': 'Inserts a new object again at every flush.',
    'second-flush-rewrites': 'Writes the same values again when a later flush has nothing to write.',
    'null-to-one-crashes': 'Throws a TypeError when it flushes a to-one that was set to null.',
    'update-hits-every-row': 'Sends updates without their condition.',
    'update-nulls-unloaded': 'Nulls the unloaded to-ones of each row that it updates.',
    'unlink-hits-every-owner': "Deletes all of a member's link rows when one owner lets it go.",
  },
} as const satisfies Partial<Record<SuiteName, object>>;

type Groups = typeof FAULTS_BY_SUITE;
export type Fault = { [Suite in keyof Groups]: keyof Groups[Suite] }[keyof Groups];

export const FAULTS: Record<Fault, string> = Object.assign({}, ...Object.values(FAULTS_BY_SUITE));

/** The faults that show under one setting alone. The correct ORM does the same under all. */
export const NEEDED_SETTINGS: Partial<Record<Fault, Setting>> = {
  'batch-nulls-other-columns': 'batched',
  'ordered-inserts-ignore-keys': 'ordered-writes',
  'tracking-misses-null': 'enhanced',
  'cache-keeps-old-row': 'second-level-cache',
  'joined-load-takes-one-row': 'joined-loads',
};

export function faultUnder(settings: Setting[], fault: Fault | undefined): Fault | undefined {
  const needed = fault && NEEDED_SETTINGS[fault];
  return !needed || settings.includes(needed) ? fault : undefined;
}
