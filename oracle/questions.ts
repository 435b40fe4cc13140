/** The situations that no binding rule decides. The ORM's answer is recorded, and never held against it. */

export type Answer =
  | 'rejects'
  | 'crashes'
  | 'keeps-row'
  | 'deletes-row'
  | 'inserts-row'
  | 'skips-row'
  | 'stores-objects'
  | 'stores-nothing'
  | 'stores-otherwise';

interface Question {
  text: string;
  /** Whether the answer is the fate of one row, or how all the tables compare with the objects. */
  about: 'row' | 'tables';
  /** The answers that silently lose something that the objects held. */
  losing?: Answer[];
}

const NOT_STORED: Answer[] = ['stores-nothing', 'stores-otherwise'];

export const QUESTIONS = {
  'relinked-orphan': {
    text: 'A member leaves an orphan-removing relation and is linked or persisted again.',
    about: 'row',
    losing: ['deletes-row', 'skips-row'],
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
    losing: ['skips-row'],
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
    text: 'A removed object is persisted, or an object that has no row is removed.',
    about: 'row',
  },
  'edit-after-remove': {
    text: 'What a remove cascade reaches changes between the call and the flush.',
    about: 'row',
  },
  'shared-remove-cascade': {
    text: 'A remove cascades over a many-to-one or a many-to-many.',
    about: 'row',
  },
  'leftover-links': {
    text: 'A row is deleted while links that the database, not its own object, must clear still point at it.',
    about: 'row',
  },
  'unloaded-relation': {
    text: 'A cascade or an edit depends on a relation that is not loaded.',
    about: 'tables',
  },
  'load-after-edit': {
    text: 'A relation is loaded while unflushed changes concern it, and is then relied on.',
    about: 'tables',
    losing: NOT_STORED,
  },
  'contradictory-sides': {
    text: 'The objects contradict each other about a link.',
    about: 'tables',
  },
  'stale-object': {
    text: 'An object no longer matches its row, because another write changed or deleted that row.',
    about: 'tables',
  },
  'detached-object': {
    text: 'An object of an earlier context is linked, persisted, removed or loaded from.',
    about: 'tables',
  },
  'assigned-collection': {
    text: 'A new collection object replaces that of an owner.',
    about: 'tables',
    losing: NOT_STORED,
  },
  'shared-collection': {
    text: "An owner is given another owner's collection object.",
    about: 'tables',
    losing: NOT_STORED,
  },
  'undocumented-merge': {
    text: 'An object is merged, and the manual does not say what becomes of its changes.',
    about: 'tables',
    losing: NOT_STORED,
  },
  'stale-copy': {
    text: 'A merged copy is older than its row or the managed object, or was rolled back.',
    about: 'tables',
  },
  'two-copies': {
    text: 'Two objects for one row meet in one merge or one collection.',
    about: 'tables',
  },
  'unsettled-refresh': {
    text: 'A refresh meets an object that has no row, or links whose edits other objects share.',
    about: 'tables',
  },
  'optional-flush': {
    text: 'A query may or may not flush the pending changes, which it cannot see.',
    about: 'tables',
    losing: NOT_STORED,
  },
  'changed-key': {
    text: 'A relation that gives an object its key is changed, or is missing at persist.',
    about: 'tables',
  },
  'reused-key': {
    text: 'A new row takes the derived key of a deleted one that other rows depend on, or of one that is still there when it is saved.',
    about: 'tables',
  },
  'read-only-object': {
    text: 'A read-only entity or relation is used in a way that no manual covers.',
    about: 'tables',
  },
  'changed-while-iterating': {
    text: 'A collection is changed while it is iterated.',
    about: 'tables',
    losing: NOT_STORED,
  },
  'unmodifiable-collection': {
    text: 'An object is given a collection that cannot be changed.',
    about: 'tables',
    losing: NOT_STORED,
  },
  equality: {
    text: 'A collection holds objects whose equality is not that of their rows.',
    about: 'tables',
    losing: NOT_STORED,
  },
  'callback-edit': { text: 'A callback edits a relation.', about: 'tables' },
  'non-unique-join': {
    text: 'A collection joins on a column that is not unique, so owners may share its rows.',
    about: 'tables',
  },
  'early-rejection': {
    text: 'A step is refused that edits a removed object, or leaves the objects in a state that could not be flushed.',
    about: 'tables',
  },
} as const satisfies Record<string, Question>;

export type QuestionId = keyof typeof QUESTIONS;

/** An open question that a scenario has raised, and the object that it concerns. */
export interface Doubt {
  question: QuestionId;
  object: string;
}

export function losesData(id: QuestionId, answer: Answer): boolean {
  const { losing }: Question = QUESTIONS[id];
  return losing?.includes(answer) ?? false;
}
