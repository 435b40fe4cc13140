/** The situations that no binding rule decides. Each of the ORM's sensible answers is recorded, and is no finding. */
import type { Semantics } from './profile/semantics.js';

export type Answer =
  | 'rejects'
  | 'crashes'
  | 'keeps-row'
  | 'deletes-row'
  | 'inserts-row'
  | 'skips-row'
  | 'stores-objects'
  | 'stores-nothing'
  | 'stores-otherwise'
  | 'shows-otherwise';

interface Question {
  text: string;
  /**
   * What it leaves open: the fate of one row; the links of one object, and so the fate of its neighbours; or the whole
   * state of the objects that are connected with it.
   */
  about: 'row' | 'links' | 'state';
  /** The profile entries, any of which says that the manual forbids such a program. With `true`, the program's own objects or code may be at fault. */
  forbiddenBy?: true | Partial<Semantics>[];
}

export const QUESTIONS = {
  'relinked-orphan': {
    text: 'A member leaves an orphan-removing relation and is linked or persisted again.',
    about: 'row',
    forbiddenBy: [{ relinkedOrphan: 'not-portable' }],
  },
  'passing-orphan': {
    text: 'A member joins an orphan-removing relation and leaves it before any flush.',
    about: 'row',
  },
  'orphan-by-other-side': {
    text: 'A member leaves an orphan-removing relation only through an edit of the other side.',
    about: 'row',
  },
  'replaced-target': {
    text: 'An orphan-removing one-to-one is given another target.',
    about: 'row',
  },
  'orphan-cascade': {
    text: 'An orphan has cascades of its own.',
    about: 'row',
  },
  'unsaved-target': {
    text: 'A managed object holds a new one that was not persisted and that no cascade reaches.',
    about: 'row',
  },
  'passing-object': {
    text: 'A new object is within reach of a persist cascade for a while, but not at the flush.',
    about: 'row',
  },
  'removed-target': {
    text: 'A removed object is still held under a persist cascade, or is linked anew.',
    about: 'row',
  },
  'reversed-lifecycle': {
    text: 'A cascade meets a removed object that is persisted, or an object that is removed before it has a row.',
    about: 'row',
  },
  'edit-after-remove': {
    text: 'What a remove cascade reaches changes between the call and the flush.',
    about: 'row',
  },
  'shared-remove-cascade': {
    text: 'A remove cascades over a many-to-one or a many-to-many.',
    about: 'row',
    forbiddenBy: [{ sharedRemoveCascade: 'not-portable' }],
  },
  'leftover-links': {
    text: 'An owner is removed, and its members are either unlinked by the ORM or deleted by their key.',
    about: 'row',
  },
  'unloaded-relation': {
    text: 'A cascade or an edit depends on a relation that is not loaded.',
    about: 'links',
  },
  'load-after-edit': {
    text: 'A relation is loaded after its other side was edited, and a cascade or a replacement then depends on that member.',
    about: 'links',
  },
  'contradictory-sides': {
    text: 'The objects contradict each other about a link.',
    about: 'links',
  },
  'stale-object': {
    text: 'An object no longer matches its row, because another write changed or deleted that row.',
    about: 'state',
  },
  'detached-object': {
    text: 'An object of an earlier context is linked, persisted, removed or loaded from.',
    about: 'state',
  },
  'assigned-collection': {
    text: 'A new collection object replaces that of an owner.',
    about: 'links',
    forbiddenBy: [{ assignedCollection: 'reserved' }],
  },
  'shared-collection': {
    text: "An owner is given another owner's collection object.",
    about: 'links',
    forbiddenBy: [
      { assignedCollection: 'reserved' },
      { sharedCollection: 'owned' },
      { sharedCollection: 'forbidden' },
    ],
  },
  'undocumented-merge': {
    text: 'An object is merged, and the manual does not say what becomes of its changes.',
    about: 'state',
  },
  'stale-copy': {
    text: 'A merged copy is older than its row or the managed object, or was rolled back.',
    about: 'state',
  },
  'two-copies': {
    text: 'Two objects for one row meet in one merge or one collection.',
    about: 'state',
  },
  'unsettled-refresh': {
    text: 'A refresh meets an object that has no row, or links whose edits other objects share.',
    about: 'state',
  },
  'optional-flush': {
    text: 'A query may or may not flush a pending insert or delete, which the program then takes back.',
    about: 'row',
  },
  'changed-key': {
    text: 'A relation that gives an object its key is changed, or is missing at persist; or a field that links point at is changed.',
    about: 'state',
    forbiddenBy: [{ changedKey: 'forbidden' }],
  },
  'reused-key': {
    text: 'A new row takes the key, or the referenced value, of a deleted one that other rows depend on, or of one that is still there when it is saved.',
    about: 'state',
  },
  'read-only-object': {
    text: 'A read-only entity or relation is used in a way that no manual covers.',
    about: 'state',
    forbiddenBy: [{ readOnlyEntity: 'forbidden' }],
  },
  'null-over-default': {
    text: 'A new row is given null for a column that has a default.',
    about: 'state',
  },
  'hidden-row': {
    text: 'A soft-deleted row has links, or is edited as it is deleted.',
    about: 'state',
  },
  'uneven-rows': {
    text: 'An upsert names a property for one row, and not for another that exists.',
    about: 'state',
  },
  'other-conflict': {
    text: 'An upsert breaks a constraint other than the one by which it finds its rows.',
    about: 'state',
    // Some databases take any unique value for the conflict, and then change the row that has it.
    forbiddenBy: true,
  },
  'changed-while-iterating': {
    text: 'A collection is changed while it is iterated.',
    about: 'links',
    forbiddenBy: true,
  },
  'unmodifiable-collection': {
    text: 'An object is given a collection that cannot be changed.',
    about: 'links',
    forbiddenBy: true,
  },
  equality: {
    text: 'A collection holds objects whose equality is not that of their rows.',
    about: 'links',
    forbiddenBy: true,
  },
  'callback-edit': { text: 'A callback edits a relation.', about: 'links', forbiddenBy: true },
  'non-unique-join': {
    text: 'A collection joins on a column that is not unique, so owners may share its rows.',
    about: 'links',
    forbiddenBy: true,
  },
} as const satisfies Record<string, Question>;

export type QuestionId = keyof typeof QUESTIONS;

/** An open question that a scenario has raised, and the object that it concerns. */
export interface Doubt {
  question: QuestionId;
  object: string;
}

/** Nothing is owed to such a program, except that the rows out of its reach stay as they were. */
export function isForbidden(id: QuestionId, semantics: Partial<Semantics>): boolean {
  const { forbiddenBy = [] }: Question = QUESTIONS[id];
  const holds = (entry: Partial<Semantics>): boolean =>
    Object.entries(entry).every(([key, value]) => semantics[key as keyof Semantics] === value);
  return forbiddenBy === true || forbiddenBy.some(holds);
}
