/** What a small program does, in terms that leave out its names and the order of its edits. */

import type { Property } from '../../scenario/ends.js';
import type { DirectStep, Scenario, Step } from '../../scenario/format.js';
import type { RelationLayout } from '../../scenario/layout.js';
import { propertiesOf } from '../../scenario/step-names.js';
import { intentOf } from '../intent.js';
import type { Fact } from '../model/facts.js';

const LINK_CHANGES = [
  'non-member-dropped',
  'linked-again',
  'unlinked',
  'linked',
  'moved',
  'restored',
  'returned',
  'passing',
] as const;

export type LinkAction =
  (typeof LINK_CHANGES)[number] | 'linked-on-both-sides' | 'refilled' | 'nulled' | 'shared';

export type ObjectAction =
  | 'created'
  | 'edited'
  | 'values-edited'
  | 'mutate'
  | 'embed'
  | 'soft-remove'
  | 'restore'
  | 'patch'
  | 'lock'
  | 'interfere'
  | DirectStep['op']
  | 'revived'
  | 'withdrawn'
  | 'reattached'
  | Extract<Step['op'], 'remove' | 'merge' | 'refresh' | 'detach' | 'rollback'>;

export type Action = { name: LinkAction; end: Property } | { name: ObjectAction; end?: undefined };

/** In the order of the steps, and each once. */
export function actionsOf(scenario: Scenario): Action[] {
  const edits = intentOf({ ...scenario, steps: [...scenario.steps, { op: 'flush' }] })?.edits ?? [];
  const actions = scenario.steps.flatMap((step, index): Action | Action[] => {
    const end = endOf(scenario, step);
    if (end) return linkAction(scenario, index, end, edits) ?? [];
    const name = objectAction(scenario, step, index);
    const given = step.op === 'new' ? Object.keys(step.values ?? {}) : [];
    const links = given.flatMap((property) => {
      const held = 'object' in step && propertiesOf(scenario, step.object).get(property);
      return (held && linkAction(scenario, index, held, edits)) || [];
    });
    return [...(name ? [{ name }] : []), ...links];
  });
  const isSame = (a: Action, b: Action): boolean => a.name === b.name && a.end?.relation === b.end?.relation;
  return actions.filter((action, index) => actions.findIndex((other) => isSame(action, other)) === index);
}

function endOf(scenario: Scenario, step: Step | undefined): Property | undefined {
  return step && 'property' in step ? propertiesOf(scenario, step.object).get(step.property) : undefined;
}

/** Of the edits of one link, the last stands for all. */
function linkAction(scenario: Scenario, index: number, end: Property, edits: Fact[]): Action | undefined {
  const step = scenario.steps[index];
  const op = step?.op;
  if (op === 'share') return { name: 'shared', end };
  if (step?.op === 'assign' && step.members === null) return { name: 'nulled', end };
  const own = edits.filter(
    (fact) =>
      fact.step === index &&
      'link' in fact &&
      fact.link.relation.owner.property === end.relation.owner.property,
  );
  const name = LINK_CHANGES.find((change) => own.some(({ situation }) => situation.endsWith(change)));
  const links = op === 'add' || op === 'new' || (step?.op === 'set' && step.value !== null);
  if (!name && (op === 'replace' || op === 'assign')) return { name: 'refilled', end };
  // The model stores no edit of a read-only relation, so it has no fact about one.
  if (op === 'set' && end.relation.readOnly) return { name: links ? 'linked' : 'unlinked', end };
  const isEdit = (other: Step): boolean =>
    endOf(scenario, other)?.relation === end.relation ||
    (other.op === 'patch' && end.property in other.values);
  const isOnlyEdit = scenario.steps.filter(isEdit).length === 1;
  if (!name)
    return op === 'set' && isOnlyEdit ? { name: links ? 'linked-again' : 'unlinked', end } : undefined;
  // The link is gone at the flush only because one of its ends is.
  if (name === 'passing' && links) return { name: 'linked', end };
  const isMirrored = name === 'linked' && editedSides(scenario, end.relation) === 2;
  return { name: isMirrored ? 'linked-on-both-sides' : name, end };
}

function editedSides(scenario: Scenario, relation: RelationLayout): number {
  const ends = scenario.steps.flatMap((step) => endOf(scenario, step) ?? []);
  return new Set(ends.filter((end) => end.relation === relation)).size;
}

function objectAction({ steps }: Scenario, step: Step, index: number): ObjectAction | undefined {
  const comesAfter = (op: Step['op']): boolean =>
    steps
      .slice(0, index)
      .some(
        (other) =>
          other.op === op && (!('object' in other) || ('object' in step && other.object === step.object)),
      );
  switch (step.op) {
    case 'new':
      return 'created';
    case 'persist':
      if (comesAfter('remove')) return 'revived';
      return !comesAfter('new') && (comesAfter('reopen') || comesAfter('detach')) ? 'reattached' : undefined;
    case 'end':
      return step.rollback ? 'rollback' : undefined;
    case 'remove':
      return comesAfter('new') && !comesAfter('flush') ? 'withdrawn' : 'remove';
    case 'merge':
    case 'refresh':
    case 'detach':
    case 'rollback':
    case 'mutate':
    case 'soft-remove':
    case 'restore':
    case 'patch':
    case 'lock':
    case 'interfere':
    case 'embed':
    case 'insert':
    case 'update':
    case 'upsert':
    case 'delete':
      return step.op;
    case 'set':
      return 'edited';
    default:
      return 'property' in step ? 'values-edited' : undefined;
  }
}
