/**
 * The test's objects: which the program holds, what their relations hold, and which of them the next flush passes to
 * `save` and `remove`. What TypeORM's cascades add to that comes from the worker's report.
 */

import type { Property } from '../../../../scenario/ends.js';
import { type Binding, Variables } from '../../../repro/node/variables.js';
import type { Shape } from '../../../worker/node/shapes.js';

/** Stands for one object of the test. */
export interface Held extends Binding {
  label: string;
  shape: Shape;
  /** The relations that are not undefined. A to-one is a list of at most one, and a shared array is one list. */
  relations: Map<string, Held[]>;
  isUnsaved: boolean;
}

export class Memory extends Variables<Held> {
  readonly known = new Set<Held>();
  readonly marked = new Set<Held>();
  readonly removed = new Set<Held>();
  readonly softRemoved = new Set<Held>();
  readonly recovered = new Set<Held>();
  readonly made: Held[] = [];
  private lastSaved: Held[] = [];

  holderOf(label: string): Held | undefined {
    return [...this.known].find((held) => held.label === label);
  }

  mark(held: Held): void {
    if (this.known.has(held)) this.marked.add(held);
  }

  /** An array that changes in place changes every object that holds it. */
  markHolders(array: Held[]): void {
    for (const held of this.known) if ([...held.relations.values()].includes(array)) this.mark(held);
  }

  forget(): void {
    for (const set of [this.known, this.marked, this.removed, this.softRemoved, this.recovered]) set.clear();
    this.lastSaved = [];
    this.isEdited = false;
  }

  /** Returns the arguments of `save`. */
  save(again: boolean): Held[] {
    const wanted = new Set(again ? [...this.lastSaved, ...this.marked] : this.marked);
    this.lastSaved = [...wanted].filter((held) => !this.removed.has(held));
    this.marked.clear();
    return this.lastSaved;
  }

  /** Takes the effect of `save`. */
  insert(saved: Held[], reported: string[]): void {
    const cascaded = this.made.filter(({ label }) => reported.includes(label));
    for (const held of [...saved, ...cascaded].filter(({ isUnsaved }) => isUnsaved)) {
      held.isUnsaved = false;
      this.known.add(held);
      for (const { property } of callbacksOf(held.shape, 'add-child'))
        held.relations.set(property, held.relations.get(property) ?? []);
    }
  }

  /** Returns the arguments of `remove`, and takes its effect. */
  remove(reported: string[]): Held[] {
    const removed = [...this.removed].filter(({ isUnsaved }) => !isUnsaved);
    const deleted = [...removed, ...reported.flatMap((label) => this.holderOf(label) ?? [])];
    for (const held of deleted) leaveParents(held);
    for (const held of [...deleted, ...this.removed]) this.known.delete(held);
    this.removed.clear();
    this.lastSaved = this.lastSaved.filter((held) => this.known.has(held));
    return removed;
  }
}

/** The relations on which its callbacks of one kind act. */
function callbacksOf({ lineage }: Shape, action: Shape['callbacks'][number]['do']): Property[] {
  return lineage.flatMap(({ callbacks, relations }) =>
    relations.filter(({ property }) =>
      callbacks.some((one) => one.do === action && one.property === property),
    ),
  );
}

function leaveParents(child: Held): void {
  for (const { property: name, opposite } of callbacksOf(child.shape, 'leave-parent')) {
    const siblings = child.relations.get(name)?.[0]?.relations.get(opposite.property ?? '');
    if (siblings?.includes(child)) siblings.splice(siblings.indexOf(child), 1);
  }
}
