/** Each matter on which a profile can make a promise, with the values that it can take. */

import { z } from 'zod';

function choice<const Values extends readonly [string, ...string[]]>(description: string, ...values: Values) {
  return z.enum(values).describe(description);
}

function promise(description: string): z.ZodLiteral<true> {
  return z.literal(true).describe(description);
}

/** A profile leaves out each entry on which the ORM's documents are silent. */
export const SEMANTICS = {
  flush: choice(
    'Without a unit of work, a flush is one call that saves the changed objects and then one that removes.',
    'unit-of-work',
    'save-then-remove',
  ),
  afterCommit: choice(
    'Objects forget their state at a commit, and load it again when they are used.',
    'expired',
  ),
  sides: choice(
    "Whose word counts in a two-way relation: the owner's, the last edit's, or that of each saved object.",
    'owner',
    'propagated',
    'both',
  ),
  displacedOwner: choice(
    'Propagation clears the loaded owner of a one-to-one whose target is taken.',
    'released',
  ),
  inverseToOne: choice(
    'A load brings a reference to the owner of each one-to-one that points at the loaded object.',
    'joined',
  ),
  inverseSide: choice('A new or removed object on an inverse side need not fail the flush.', 'unchecked'),
  unloaded: choice(
    'Cascades and edits load a relation that they need, or skip it, or are unspecified without it.',
    'loaded-on-access',
    'left-alone',
    'must-be-loaded',
  ),
  lazyLoading: choice(
    'A lazy to-one, or a collection that a merge has met, may be loaded all the same.',
    'hint',
  ),
  collections: choice(
    'A collection is a plain array, which is undefined until it is loaded or assigned.',
    'arrays',
  ),
  requiredRelation: choice(
    'A required relation may be checked on a removed object too.',
    'checked-until-deleted',
  ),
  persistCascade: choice(
    'When persist cascades. "link" is when a managed object gets a member, and "untimed" that no document says.',
    'at-call-and-flush',
    'at-call-and-link',
    'at-flush',
    'untimed',
  ),
  removeCascade: choice('When remove cascades.', 'at-call', 'at-flush', 'untimed'),
  sharedRemoveCascade: choice(
    'A remove cascade over a many-to-one or a many-to-many.',
    'not-portable',
    'cascades',
  ),
  removable: choice('Only an object that has a row may be removed.', 'stored-only'),
  removedParent: choice(
    "Removing an object nulls its children's keys, except that unloaded children are left to an onDelete action.",
    'nulls-keys',
  ),
  orphanRemoval: choice('The source of the orphan-removal rule, which holds without it too.', 'deletes'),
  orphanRemovalCascades: promise('Removing the holder of an orphan-removing relation removes its members.'),
  orphansCascade: promise('An orphan is removed like any other object, with its own cascades.'),
  replacedTarget: choice(
    'The old target of an orphan-removing one-to-one that is given another.',
    'orphaned',
  ),
  relinkedOrphan: choice(
    'The fate of an orphan that is linked again is unspecified. Without this entry it must stay.',
    'not-portable',
  ),
  orphanOrder: choice('Programs must not rely on the order in which orphans are removed.', 'not-portable'),
  pendingOrphan: choice('A member with no row yet that leaves an orphan-removing relation.', 'expunged'),
  requiredOrphan: choice(
    'A member with a required key that leaves a collection with no orphan removal.',
    'deleted',
  ),
  unsavedTarget: choice(
    'A new object that is held with no cascade fails the flush; or is inserted if its key is generated; or gets no row, whether or not the flush fails.',
    'rejected',
    'inserted-if-keyless',
    'not-inserted',
  ),
  removedTarget: choice(
    'A removed object that is still held: a persist cascade revives it, or else the flush fails; or it is deleted.',
    'revived-or-rejected',
    'deleted',
  ),
  lifecycle: choice('Persist cancels a remove, and a new object may be removed.', 'reversible'),
  assignedCollection: choice(
    "A new collection object is compared with the old one, for orphans too; or collections are the ORM's to make.",
    'compared',
    'reserved',
  ),
  sharedCollection: choice(
    "Another owner's collection object is used as it is, or copied, or stays that owner's, or must not be assigned.",
    'aliased',
    'copied',
    'owned',
    'forbidden',
  ),
  nullCollection: choice(
    'A collection that is set to null is empty, or at least orphans its members.',
    'empty',
    'orphans',
  ),
  merge: choice(
    'Merge copies state onto a managed object: all that is loaded, or only cascading relations.',
    'copies-all',
    'copies-cascaded',
  ),
  detach: choice('Nothing of a detached object is written.', 'stops-writes'),
  refresh: choice(
    'Refresh drops unflushed edits: of the object alone, or also where it cascades.',
    'reloads',
    'cascades',
  ),
  refreshedRelations: choice('Refresh also drops what the relations of the object hold.', 'reloaded'),
  detachedTarget: choice('A link from a managed owner to a detached object.', 'linked'),
  detachedPersist: choice('Persist of a detached object.', 'rejected', 'reattached'),
  detachedRemove: choice('Remove of a detached object.', 'rejected', 'reattached'),
  autoFlush: choice(
    'A query flushes first: always, or at least when its own entity has objects to insert or delete.',
    'always',
    'as-needed',
  ),
  identity: choice('A context has one object for each row.', 'one-object-a-row'),
  version: choice('Updating a row raises its version.', 'raised'),
  listOrder: choice('An ordered list is stored in its order, with positions from 0.', 'kept'),
  readOnlyEntity: choice("Edits of a read-only entity's fields.", 'ignored', 'forbidden'),
  readOnlyRelation: choice('Edits of a read-only relation.', 'ignored'),
  changedKey: choice('A program that changes the key of a stored object.', 'forbidden'),
  statementOrder: choice(
    'A flush sends inserts, then updates, then deletes; or it only sends deletes last; or inserts before deletes.',
    'inserts-updates-deletes',
    'deletes-last',
    'inserts-before-deletes',
  ),
  uniqueSwap: choice('Two rows that exchange a unique value in one flush.', 'unsupported'),
  requiredCycle: choice('Rows that point at each other through required keys.', 'unsupported'),
  movedOrphan: choice(
    'The source can be read to allow deleting or unlinking a member that has moved to another holder; or only deleting it.',
    'disputed',
    'disputed-deletion',
  ),
  restoredOrphan: choice(
    'The source can be read to allow deleting a member that is taken out and put straight back.',
    'disputed',
  ),
  removedOnInverse: choice(
    'The source can be read to allow a commit while only an inverse side holds a removed object.',
    'disputed',
  ),
  persistedDetached: choice(
    'The source can be read to allow a commit after the persist of a detached object.',
    'disputed',
  ),
  unassignedKey: choice(
    'The source can be read to forbid saving an object whose derived key is not known yet.',
    'disputed',
  ),
  unpropagatedDrop: choice(
    'The source can be read to allow keeping a many-to-many link that is dropped while one side is not loaded.',
    'disputed',
  ),
  commaInArray: choice('The source can be read to rule out a comma in a member of an array.', 'disputed'),
  unsafeInteger: choice('The source can be read to rule out an integer of more than 53 bits.', 'disputed'),
  copiedProtoKey: choice(
    'The source can be read to allow dropping the JSON key `__proto__` from the data of an upsert or a patch.',
    'disputed',
  ),
  linkRows: choice(
    "Link rows go with a deleted row: by the ORM's own schema, or where that row's entity maps the relation.",
    'cascade',
    'deleted-by-either-side',
  ),
  subtypeKeys: choice(
    "In the ORM's own schema, a key to a joined subtype points at the root's table.",
    'to-root',
  ),
  storedDate: choice(
    'A date is a number of milliseconds: of its start in UTC, or in the local zone.',
    'epoch-millis',
    'local-epoch-millis',
  ),
  storedTimestamp: choice(
    'A time with no zone is a number of milliseconds: of that time in UTC, or in the local zone.',
    'epoch-millis',
    'local-epoch-millis',
  ),
  storedInstant: choice(
    'An instant is a time with no zone, in UTC or in the local zone; or a number of milliseconds.',
    'utc',
    'local',
    'epoch-millis',
  ),
  storedArray: choice(
    'An array is text, with or without quotes around odd members; or it is JSON.',
    'comma-separated',
    'quoted-comma-separated',
    'json',
  ),
  inPlaceEdits: choice(
    'The source of the rule that an edit inside a value is stored, which holds without it too.',
    'tracked',
  ),
  directWrites: choice('The source of the rule for direct writes, which holds without it too.', 'immediate'),
  directVersion: choice(
    'A direct update raises the version; or an upsert does; or each both checks and raises it.',
    'raised',
    'raised-by-upsert',
    'checked',
  ),
  upserted: choice(
    'An upsert gives the context an object for each of its rows, which shows what is stored.',
    'managed',
  ),
  suppliedValues: choice(
    'The source of the rule for values that the database, the ORM or a hook supplies, which holds without it too.',
    'read-back',
  ),
  nullOverDefault: choice('A new row is given null for a column that has a default.', 'stored', 'defaulted'),
  staleVersion: choice(
    'The version is checked when a row is updated; or when it is updated or deleted.',
    'checked-on-update',
    'checked',
  ),
  updatedColumns: choice('An update writes only the columns that the program has changed.', 'changed'),
  locks: choice(
    'An optimistic lock fails the commit if the row has changed, and one that forces an increment raises the version.',
    'checked',
  ),
  softDelete: choice(
    'A soft delete marks the row and hides it from loads. Its links may stay too, and then the object can be restored.',
    'marks',
    'keeps-links',
  ),
  partialState: choice(
    'The source of the rule for partial loads and patches, which holds without it too.',
    'left-alone',
  ),
  unmappedKeys: choice(
    'The source of the rule for the keys of a patch that name no property, which holds without it too.',
    'not-stored',
  ),
};

export type Semantics = { [Key in keyof typeof SEMANTICS]: z.infer<(typeof SEMANTICS)[Key]> };
