/** The steps that read, and the lazy loads that other steps cause. */

import type { StepOf } from '../../scenario/format.js';
import { linkedTo, namesIn } from '../../scenario/graph.js';
import { eagerPaths } from '../../scenario/paths.js';
import { isSupplied } from '../../scenario/supplied.js';
import { ANY, sameValue, scalarIn } from '../../scenario/values.js';
import {
  type Context,
  type Edit,
  hasChanges,
  type Item,
  type Slot,
  sameMembers,
  Unsupported,
} from '../model/context.js';
import type { Observation } from '../observation.js';
import type { QuestionId } from '../questions.js';
import { mayLack } from '../values/lazy.js';
import { isHidden } from '../values/soft-delete.js';

/** What a step must see, and by which rule. */
export interface Expected extends Observation {
  rule: 'load' | 'in-memory' | 'auto-flush' | 'returned-key';
  ordered?: boolean;
  /** Whether only the mapping asks for the load. A worker then reports what was left unloaded as empty. */
  eager?: boolean;
  /** The question under which another result is an answer, and no fault. */
  open?: QuestionId;
}

export function load(context: Context, step: StepOf<'load' | 'reference'>): Expected[] {
  const root = context.items.get(step.object);
  if (!root || !context.isStored(root) || isHidden(context, root.name)) {
    throw new Unsupported(`step ${context.step + 1} loads ${step.object}, which has no row by then`);
  }
  if (root.state === 'removed' && context.writeModel.actsAtCall)
    context.mayRefuse('load-after-edit', root.name);
  if (step.op === 'load') return read(context, [root], root.entity.name, step.with);
  hold(context, root, 'reference');
  return [];
}

/** The query has flushed by now, if it was going to. */
export function query(context: Context, step: StepOf<'query'>): Expected[] {
  const results = [...context.items.values()].filter(
    (item) =>
      context.isStored(item) && item.entity.lineage.includes(step.entity) && !isHidden(context, item.name),
  );
  const members = results.map(({ name }) => name);
  const listing: Expected = {
    step: context.step,
    object: '',
    property: step.entity,
    members,
    rule: 'auto-flush',
  };
  const wasCertain = isCertain(context);
  const observations = read(context, results, step.entity, step.with);
  // Such a join need not be supported, so nothing says which rows a query with it gives.
  const isOpen = context.doubts.some(({ question }) => question === 'non-unique-join');
  if (isOpen) listing.open = 'non-unique-join';
  return [...(wasCertain ? [listing] : []), ...observations];
}

/** Only what agrees with the tables is expected: no ORM promises what a stale or edited object shows. */
export function inspect(context: Context, item: Item): Expected[] {
  const row = context.stored.nodes.get(item.name);
  if (
    !row ||
    item.state !== 'managed' ||
    (item.held !== 'loaded' && !item.known) ||
    item.isBehind ||
    item.overtaken ||
    isHidden(context, item.name) ||
    !isCertain(context) ||
    context.edits.length > 0
  )
    return [];
  const seen = { step: context.step, object: item.name, rule: 'in-memory' } as const;
  const isKnown = (name: string): boolean =>
    (item.held === 'loaded' || !!item.known?.includes(name)) &&
    !mayLack(item, name) &&
    row.fields[name] !== ANY &&
    !(name in (item.since.computed ?? {}));
  const fields = item.entity.fields
    // A hook or a stamp may run early, and a query may flush.
    .filter((field) => (!isSupplied(field) || !hasChanges(item)) && field.stamp !== 'deleted')
    .filter(
      ({ name }) => isKnown(name) && sameValue(item.fields[name], row.fields[name]) && !item.entity.readOnly,
    )
    .map(
      ({ name }): Expected => ({ ...seen, property: name, members: namesIn(scalarIn(item.fields[name])) }),
    );
  const relations = [...item.slots.values()]
    .filter(
      ({ loaded, unsure, keyed, unsettled = [], members, pinned, end }) =>
        loaded &&
        !keyed &&
        !members.some((name) => isHidden(context, name)) &&
        !unsure &&
        unsettled.length === 0 &&
        pinned.size === 0 &&
        // An ORM may take a removed object out of its relations at once.
        !members.some((name) => context.items.get(name)?.state === 'removed') &&
        sameMembers(members, linkedTo(context.stored.links, item.name, end)),
    )
    .map(({ end, members }): Expected => ({ ...seen, property: end.property, members: [...members] }));
  return [...fields, ...relations];
}

function isCertain(context: Context): boolean {
  return (
    context.doubts.length === 0 && !context.outdated && !context.refusal && context.earlyFlushes.length === 0
  );
}

function read(context: Context, roots: Item[], entity: string, paths: string[] = []): Expected[] {
  context.loadedLate ||= [...context.items.values()].some(hasChanges);
  const observations: Expected[] = [];
  const eager = eagerPaths(context.model, entity, paths);
  for (const root of roots) {
    const isFirstSight = !mayBeInContext(context, root);
    hold(context, root, 'loaded');
    if (isFirstSight && context.semantics.inverseToOne) joinOwners(context, root);
    for (const path of paths) walk(context, root, path.split('.'), observations);
    // ORMs cut eager loading short in their own ways, so only that of a freshly read object itself is expected.
    const further: Expected[] = [];
    for (const path of eager) walk(context, root, path.split('.'), further);
    if (isFirstSight && roots.length === 1)
      observations.push(
        ...further.filter(({ object }) => object === root.name).map((one) => ({ ...one, eager: true })),
      );
  }
  return observations;
}

function joinOwners(context: Context, item: Item): void {
  for (const slot of item.slots.values()) {
    const { many, side } = slot.end;
    if (!many && side === 'inverse' && editsOf(context, item, slot).length === 0) slot.joined = true;
  }
}

function walk(context: Context, item: Item, path: string[], observations: Expected[]): void {
  const [property, ...rest] = path;
  if (property === undefined) return;
  const slot = context.slot(item, property);
  if (slot.keyed || slot.members.some((name) => isHidden(context, name)))
    throw new Unsupported(
      `step ${context.step + 1} loads ${item.name}.${property}, whose members depend on the ORM by then`,
    );
  // Until the first change, it does not matter when a relation was loaded.
  const isPristine =
    context.flushes === 0 && ![...context.items.values()].some(hasChanges) && slot.pinned.size === 0;
  const fresh = (!slot.loaded || isPristine) && !slot.mayBeFetched && context.isStored(item);
  initialise(context, item, slot);
  if (slot.end.relation.storage.kind === 'match') context.doubt('non-unique-join', item.name);
  if (slot.unsure && (rest.length > 0 || slot.unsure === 'read-only-object'))
    context.doubt(slot.unsure, item.name);
  for (const name of rest.length > 0 ? (slot.unsettled ?? []) : []) context.doubt('load-after-edit', name);
  if (
    fresh &&
    !slot.unsure &&
    !slot.unsettled?.length &&
    isCertain(context) &&
    editsOf(context, item, slot).length === 0
  ) {
    const ordered = slot.end.collection === 'list';
    observations.push({
      step: context.step,
      object: item.name,
      property,
      members: [...slot.members],
      rule: 'load',
      ordered,
    });
  }
  for (const member of context.membersOf(slot)) {
    if (member.state === 'detached') {
      context.doubt('detached-object', member.name);
    } else {
      hold(context, member, 'loaded');
      walk(context, member, rest, observations);
    }
  }
}

function hold(context: Context, item: Item, how: 'loaded' | 'reference'): void {
  // A load may leave out a removed object, and then no later step could name it.
  if (item.state === 'removed' && item.held === 'no' && context.writeModel.actsAtCall)
    context.doubt('load-after-edit', item.name);
  if (item.held !== 'loaded') item.held = how;
  if (how === 'loaded') Object.assign(item, { isExpired: false, known: undefined });
  context.bindings.delete(item.name);
}

function initialise(context: Context, item: Item, slot: Slot): void {
  slot.unsettled = unsettledIn(context, item, slot);
  slot.mayBeExpired = false;
  slot.loaded = true;
}

function editsOf(context: Context, item: Item, { end }: Slot): Edit[] {
  return context.edits.filter(({ link }) => link.relation === end.relation && link[end.side] === item.name);
}

/**
 * A load after an edit changes nothing: the relation holds what it would hold had it been loaded before. These members
 * are the exceptions. The ORM may leave out a removed one, may have written a link early, or may propagate an edit only
 * between what is loaded.
 */
export function unsettledIn(context: Context, item: Item, slot: Slot): string[] {
  if (slot.loaded || !context.writeModel.actsAtCall) return slot.unsettled ?? [];
  const { sides, unloaded } = context.semantics;
  const { end } = slot;
  const isUnsettled = ({ link, witnessed, linked }: Edit): boolean =>
    sides === 'propagated'
      ? !(unloaded === 'loaded-on-access' && witnessed && (linked || end.many))
      : context.earlyFlushes.length > 0 || !context.stored.nodes.has(link.owner);
  const edited = editsOf(context, item, slot)
    .filter(isUnsettled)
    .map(({ link }) => link[end.opposite.side]);
  const removed = slot.members.filter((name) => context.items.get(name)?.state === 'removed');
  return [...new Set([...edited, ...removed])];
}

/** The program or a cascade is about to use a slot. An ORM with lazy loading loads it now. */
export function access(context: Context, item: Item, slot: Slot): void {
  if (context.semantics.unloaded === 'loaded-on-access' && item.state !== 'detached')
    initialise(context, item, slot);
}

/** An ORM that loads by itself may have objects that the program never saw, such as the owner of a one-to-one. */
export function mayBeInContext(context: Context, item: Item): boolean {
  if (item.held !== 'no' || context.semantics.unloaded !== 'loaded-on-access') return item.held !== 'no';
  return [...context.items.values()].some(({ slots }) =>
    [...slots.values()].some(
      ({ end, loaded, members }) =>
        (loaded || !end.many || end.fetch === 'eager') && members.includes(item.name),
    ),
  );
}

/** The rows that the context may have an object for: those that the program holds, and what may have come with them. */
export function withinSight(
  context: Context,
  loadsByItself = context.semantics.unloaded === 'loaded-on-access',
): Set<Item> {
  const seen = new Set([...context.items.values()].filter(({ held }) => held !== 'no'));
  for (const { slots } of loadsByItself ? seen : [])
    for (const { end, loaded, members, mayBeFetched } of slots.values())
      if (loaded || mayBeFetched || !end.many || end.fetch === 'eager')
        for (const member of members.flatMap((name) => context.items.get(name) ?? [])) seen.add(member);
  return seen;
}
