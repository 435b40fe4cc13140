/** A program under construction, with the model state that its steps have reached. */

import type { Choices } from '../../features/choices.js';
import { planFlush } from '../../oracle/flush/flush.js';
import type { FlushPlan } from '../../oracle/flush/plan.js';
import { Context, type Item, type Slot, Unsupported } from '../../oracle/model/context.js';
import type { Profile } from '../../oracle/profile/profile.js';
import { advance, flushAt, isFinal } from '../../oracle/steps/advance.js';
import { withinSight } from '../../oracle/steps/loading.js';
import { isHidden } from '../../oracle/values/soft-delete.js';
import { type End, isProperty, type Model } from '../../scenario/ends.js';
import type { Step } from '../../scenario/format.js';
import type { Graph } from '../../scenario/graph.js';
import { commits } from '../../scenario/step-names.js';
import { ANY } from '../../scenario/values.js';
import { objectName, plainText } from '../graph.js';
import type { Swarm, Trait } from '../recipe.js';

/**
 * Cases are the same for every ORM, so they are built against none of them. This profile follows what the
 * programmer means, and assumes little: a program that raises no question here raises few anywhere.
 */
const PROGRAMMER: Profile = {
  semantics: {
    flush: 'unit-of-work',
    sides: 'propagated',
    displacedOwner: 'released',
    inverseToOne: 'joined',
    unloaded: 'must-be-loaded',
    persistCascade: 'untimed',
    removeCascade: 'untimed',
    orphanRemoval: 'deletes',
    orphanRemovalCascades: true,
    orphansCascade: true,
    replacedTarget: 'orphaned',
    assignedCollection: 'compared',
    sharedCollection: 'aliased',
    linkRows: 'cascade',
    merge: 'copies-all',
    detach: 'stops-writes',
    refresh: 'cascades',
    detachedTarget: 'linked',
    detachedPersist: 'rejected',
    detachedRemove: 'rejected',
    autoFlush: 'always',
    readOnlyEntity: 'ignored',
    readOnlyRelation: 'ignored',
    updatedColumns: 'changed',
    softDelete: 'keeps-links',
  },
  sources: {},
  cannot: {},
};

const ODD_TEXTS = ['', '0', '1', '2', 'null', "o'c", 'A', 'a ', 'é', '?', '$1', '\\'];

export class Program {
  steps: Step[] = [];
  context: Context;
  readonly traits: Swarm['traits'];
  /** Set once a flush within the round has had to fail, or was open. */
  derailed = false;
  /** Set once a flush has had to fail. A command that goes on from there is taken back. */
  ended = false;
  private texts = 10;
  /** Slots of new objects that a step has written. To some ORMs the others are not loaded once stored. */
  private written = new Set<string>();

  constructor(
    readonly choices: Choices,
    readonly model: Model,
    readonly swarm: Swarm,
    private readonly given: Graph,
  ) {
    this.traits = swarm.traits;
    this.context = new Context(model, PROGRAMMER, given);
  }

  emit(step: Step): void {
    if (this.ended) throw new Unsupported('the program has ended');
    if (JSON.stringify(step).includes(JSON.stringify(ANY)))
      throw new Unsupported('the step copies a value that is not certain');
    this.context.step = this.steps.length;
    this.steps.push(step);
    if ('property' in step) this.written.add(`${step.object}.${step.property}`);
    if (step.op === 'new')
      for (const key of Object.keys(step.values ?? {})) this.written.add(`${step.object}.${key}`);
    const plan = flushAt(this.context, step);
    const fresh = plan ? this.objects().filter((item) => !this.context.isStored(item)) : [];
    this.derailed ||= !!plan && (step.op !== 'flush' || !commits(step)) && isFinal(plan);
    // The model cannot follow an ORM past an illegal end state, and no step is ever played after one.
    if (plan?.mustFail && !plan.otherwise) {
      this.ended = true;
      return;
    }
    advance(this.context, step, plan);
    // This profile leaves questions open after these steps that the target's own may decide, so generation goes on.
    if (['merge', 'detach', 'refresh'].includes(step.op)) this.context.doubts = [];
    for (const item of fresh.filter(({ state }) => state === 'managed')) {
      for (const slot of item.slots.values())
        slot.loaded = this.written.has(`${item.name}.${slot.end.property}`);
    }
  }

  /** Runs a command, and takes its steps back unless `keep` approves of the flush that would follow. */
  attempt(command: () => void, keep: (plan: FlushPlan) => boolean): boolean {
    const earlier = [...this.steps];
    try {
      command();
      if (this.steps.length === earlier.length) return false;
      if (keep(this.plan())) return true;
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
    }
    this.rewind(earlier);
    return false;
  }

  /** The steps that a command would write. The program stays as it is. */
  draft(command: () => void): Step[] {
    const earlier = [...this.steps];
    command();
    const added = this.steps.slice(earlier.length);
    this.rewind(earlier);
    return added;
  }

  private rewind(steps: Step[]): void {
    this.steps = [];
    this.written = new Set();
    this.derailed = false;
    this.ended = false;
    this.context = new Context(this.model, PROGRAMMER, this.given);
    for (const step of steps) this.emit(step);
  }

  plan(): FlushPlan {
    return planFlush(this.context);
  }

  /** The objects that a step may sensibly use. */
  objects(entity?: string): Item[] {
    return [...this.context.items.values()].filter(
      (item) =>
        (item.state === 'managed' || item.state === 'new') &&
        !isHidden(this.context, item.name) &&
        (!entity || item.entity.lineage.includes(entity)),
    );
  }

  /** What `holder` is linked to at `end`, whether or not that end has a property. */
  members(holder: Item, end: End): Item[] {
    const names = holder.slots.get(end)?.members;
    if (names) return names.flatMap((name) => this.context.items.get(name) ?? []);
    return this.objects(end.target).filter((other) =>
      other.slots.get(end.opposite)?.members.includes(holder.name),
    );
  }

  /** The objects that `holder` could be linked to at `end`, and is not. */
  strangers(holder: Item, end: End): Item[] {
    const members = this.members(holder, end);
    return this.objects(end.target).filter((other) => !members.includes(other));
  }

  /** Those of the candidates that `end` can take without displacing another holder. */
  free(candidates: Item[], end: End): Item[] {
    return candidates.filter((other) => end.opposite.many || this.members(other, end.opposite).length === 0);
  }

  /** Whether even an ORM that loads to-ones by itself has no object for this row. */
  isUnseen(item: Item): boolean {
    return !withinSight(this.context, true).has(item);
  }

  /** Makes an object usable by name. */
  hold(item: Item): void {
    if (item.held !== 'no') return;
    const op = this.uses('reference', 50) ? 'reference' : 'load';
    this.emit({ op, object: item.name });
  }

  /** Makes sure that an object's fields are there. */
  read(item: Item): void {
    if (item.held !== 'loaded') this.emit({ op: 'load', object: item.name });
  }

  load(item: Item, end: End): Slot | undefined {
    const slot = item.slots.get(end);
    if (isProperty(end) && !slot?.loaded) this.emit({ op: 'load', object: item.name, with: [end.property] });
    return slot;
  }

  /** Whether to act on a trait this time. A small case has few chances to, and takes most of them. */
  uses(trait: Trait, percent: number): boolean {
    return this.traits[trait] && this.choices.chance(this.swarm.isSmall ? (100 + percent) / 2 : percent);
  }

  /** Whether to load a relation that a careful programmer would load. */
  careful(): boolean {
    return !this.uses('unloaded', 60) && this.choices.chance(94);
  }

  /** How many rows of one table a command takes on. ORMs have other code for several than for one. */
  rows(usual: number[]): number {
    return this.choices.pick(this.traits.bulk ? [2, 2, 3] : usual) ?? 1;
  }

  newName(entity: string): string {
    let number = 1;
    while (this.context.entityNames.has(objectName(entity, number))) number++;
    return objectName(entity, number);
  }

  newText(): string {
    const odd = this.traits['odd-text'] && this.choices.chance(50) ? this.choices.pick(ODD_TEXTS) : undefined;
    return odd ?? plainText(this.texts++);
  }
}
