/** The violations that a page of the ORM's manual can be read to permit. A profile cites the page. */
import { arrayMembersIn } from '../../features/families/edge-values.js';
import { fieldValuesIn } from '../../scenario/field-values.js';
import type { Scenario } from '../../scenario/format.js';
import { modelOf } from '../../scenario/layout-of.js';
import { entityOfObject } from '../../scenario/step-names.js';
import type { Rows } from '../../scenario/storage/rows.js';
import type { Fact, Reason } from '../model/facts.js';
import type { Profile, Source } from '../profile/profile.js';
import type { Semantics } from '../profile/semantics.js';

export interface Accusation {
  scenario: Scenario;
  symptom: string;
  reasons: (Reason | Fact)[];
  /** All that the model saw in the flush, and the rows that it left. */
  facts: Fact[];
  actual: Rows;
}

type Dispute = (accusation: Accusation, semantics: Partial<Semantics>) => boolean;

/** A constraint may have stopped the delete. */
const LOSSES = ['row-lost', 'link-lost', 'foreign-key-violation'];

function isOrphan({ symptom, reasons }: Accusation, how: RegExp): boolean {
  return (
    LOSSES.includes(symptom) &&
    reasons.some(({ rule, situation }) => rule === 'orphan-removal' && how.test(situation))
  );
}

/** The reasons may be about another row, which a key cascade has taken along with the moved one. */
function losesMoved({ symptom, reasons, facts, actual }: Accusation): boolean {
  if (!LOSSES.includes(symptom)) return false;
  const labels = Object.values(actual).flatMap((rows) => rows.map(({ label }) => label));
  const isGone = (fact: Fact): boolean => 'link' in fact && !labels.includes(fact.link.owner);
  return [...reasons, ...facts.filter(isGone)].some(({ situation }) => situation === 'moved');
}

/** A move that follows an uncommitted insert leaves no former link among the reasons, so the steps must show it. */
function losesMovedNewcomer({ symptom, reasons, scenario }: Accusation): boolean {
  if (symptom !== 'row-not-inserted') return false;
  return scenario.steps.some((drop) => {
    if (drop.op !== 'drop' || !reasons.some((reason) => 'row' in reason && reason.row === drop.member))
      return false;
    const end = entityOfObject(scenario, drop.object)?.properties.get(drop.property);
    const holders = scenario.steps.flatMap((step) => {
      if (step.op === 'add')
        return step.member === drop.member && step.property === drop.property ? step.object : [];
      if (!('object' in step) || step.object !== drop.member) return [];
      const link = end?.opposite.property ?? '';
      return (
        (step.op === 'new'
          ? step.values?.[link]
          : step.op === 'set' && step.property === link && step.value) || []
      );
    });
    return !!end?.orphanRemoval && holders.includes(drop.object) && holders.at(-1) !== drop.object;
  });
}

function isCommitted({ symptom, reasons: [first] }: Accusation, situation: Reason['situation']): boolean {
  return symptom === 'committed' && first?.situation === situation;
}

/** Whether a new object takes its key from another new one whose key is generated. */
function awaitsKey(scenario: Scenario): boolean {
  const made = scenario.steps.flatMap(
    (step) => (step.op === 'new' && entityOfObject(scenario, step.object)) || [],
  );
  const targets = made.flatMap(({ derivedFrom, properties }) =>
    derivedFrom.map((name) => properties.get(name)?.target ?? ''),
  );
  return made.some(
    ({ key, lineage }) =>
      (key === 'generated' || key === 'uuid') && targets.some((name) => lineage.includes(name)),
  );
}

function leavesSideUnloaded({ mapping, steps }: Scenario): boolean {
  const loaded = steps
    .flatMap((step) => ('with' in step && step.with) || [])
    .flatMap((path) => path.split('.'));
  return modelOf(mapping).layout.relations.some(
    ({ kind, owner, inverse }) =>
      kind === 'many-to-many' &&
      [owner, inverse].some(({ property }) => property && !loaded.includes(property)),
  );
}

/** One column of such a link cannot be null, so its member may count as one with a required key. */
function dropsSharedLink({ symptom, reasons }: Accusation): boolean {
  return (
    [...LOSSES, 'rejected'].includes(symptom) &&
    reasons.some((reason) => {
      if (!('link' in reason) || reason.situation !== 'unlinked') return false;
      const { kind, sharesPart, inverse } = reason.link.relation;
      return kind === 'many-to-one' && sharesPart && inverse.property !== null;
    })
  );
}

function hasUnsafeInteger(scenario: Scenario): boolean {
  return fieldValuesIn(scenario, ({ type }) => type === 'bigint').some(
    ([, text]) => !Number.isSafeInteger(Number(text)),
  );
}

function passesProtoKey({ steps }: Scenario): boolean {
  return steps
    .flatMap((step) =>
      step.op === 'upsert' ? Object.values(step.rows) : step.op === 'patch' ? [step.values] : [],
    )
    .flatMap((values) => Object.values(values))
    .some((value) => value?.includes('"__proto__":'));
}

const DISPUTES = {
  movedOrphan: (accusation, { movedOrphan }) =>
    movedOrphan === 'disputed-deletion'
      ? isOrphan(accusation, /(moved|returned)$/) || losesMovedNewcomer(accusation)
      : losesMoved(accusation),
  restoredOrphan: (accusation) => isOrphan(accusation, /restored$/),
  requiredOrphan: dropsSharedLink,
  removedOnInverse: (accusation) =>
    isCommitted(accusation, 'removed-but-held') && !!accusation.reasons[0]?.onInverse,
  persistedDetached: (accusation) => isCommitted(accusation, 'detached-persist'),
  unassignedKey: ({ symptom, scenario }) => symptom === 'link-not-stored' && awaitsKey(scenario),
  unpropagatedDrop: ({ symptom, reasons: [first], scenario }) =>
    symptom === 'link-wrong' && first?.situation === 'many-to-many-passing' && leavesSideUnloaded(scenario),
  commaInArray: ({ scenario }) => arrayMembersIn(scenario).some((member) => member?.includes(',')),
  unsafeInteger: ({ scenario }) => hasUnsafeInteger(scenario),
  copiedProtoKey: ({ scenario }) => passesProtoKey(scenario),
} satisfies Partial<Record<keyof Semantics, Dispute>>;

export function disputeOver(accusation: Accusation, { semantics, sources }: Profile): Source | undefined {
  const entries = Object.keys(DISPUTES) as (keyof typeof DISPUTES)[];
  const entry = entries.find((name) => sources[name] && DISPUTES[name](accusation, semantics));
  return entry && sources[entry];
}
