/** Flushes and transaction blocks, as ../context.ts and ../transaction.ts perform them. */
import type { Classes } from '../../../repro/node/classes.js';
import type { Script } from '../../../repro/node/script.js';
import { block, call, optionsIfAny } from '../../../repro/node/source.js';
import type { PlanStep } from '../../../repro/plan.js';
import { columnsOf } from '../../../worker/node/shapes.js';
import { saving } from '../call-options.js';
import type { Held, Memory } from './memory.js';

export class Flushes {
  /** Whether a transaction outlasts a step, which takes a query runner. */
  readonly isExplicit: boolean;
  private depth = 0;
  /** For each object, the target from which each relation last gave it key columns. */
  private readonly copied = new Map<Held, Map<string, Held>>();

  constructor(
    steps: PlanStep[],
    private readonly classes: Classes,
    private readonly script: Script,
    private readonly memory: Memory,
  ) {
    this.isExplicit = steps.some(
      (step) =>
        ['begin', 'interfere', 'lock'].includes(step.op) || (step.op === 'flush' && step.commit === false),
    );
  }

  get isOpen(): boolean {
    return this.depth > 0;
  }

  flush(step: PlanStep, isLast: boolean): void {
    const { commit = true, again = false } = step.op === 'flush' ? step : { commit: false };
    const reported = (op: string): string[] =>
      (step.written ?? []).filter((one) => one.op === op).map(({ object }) => object);
    const { memory, script } = this;
    const fresh = memory.made.filter(({ isUnsaved }) => isUnsaved);
    script.add(...fresh.flatMap((held) => this.deriveKey(held)));
    const saved = memory.save(again);
    memory.insert(saved, reported('insert'));
    const removed = memory.remove(reported('delete'));
    const holdsOthers = saved.some(({ relations }) => [...relations.values()].flat().length > 0);
    const calls = [
      ...callOn(
        'save',
        saved,
        saved.length > 1 ? optionsIfAny(saving(this.classes.layout, holdsOthers)) : undefined,
      ),
      // A target's generated key is only known now.
      ...(isLast && removed.length === 0 ? [] : fresh.flatMap((held) => this.deriveKey(held))),
      ...callOn('softRemove', [...memory.softRemoved]),
      ...callOn('recover', [...memory.recovered]),
      ...callOn('remove', removed),
    ];
    for (const pending of [memory.softRemoved, memory.recovered]) pending.clear();
    this.open();
    this.together(calls);
    if (commit && this.isExplicit) this.leave(false);
  }

  open(): void {
    if (this.isExplicit && !this.isOpen) this.enter();
  }

  /** Calls that belong in one transaction. */
  together(calls: string[]): void {
    if (this.isExplicit) this.script.add(...calls);
    else if (calls.length > 0)
      this.script.add(block('await dataSource.transaction(async (manager) =>', calls, ');'));
  }

  enter(): void {
    this.script.add('await runner.startTransaction();');
    this.depth += 1;
  }

  leave(rollback: boolean): void {
    this.script.add(`await runner.${rollback ? 'rollback' : 'commit'}Transaction();`);
    this.depth -= 1;
  }

  abandon(): void {
    while (this.isOpen) this.leave(true);
  }

  /** The statements that copy into the key of a new object what its relations have come to know of it. */
  deriveKey(held: Held): string[] {
    const copied = this.copied.get(held) ?? new Map<string, Held>();
    this.copied.set(held, copied);
    return this.classes.keyRelations(held.shape).flatMap((property) => {
      const [target] = held.relations.get(property.property) ?? [];
      if (!target) return [];
      const earlier = target.origin === 'new' ? this.deriveKey(target) : [];
      const isCurrent = copied.get(property.property) === target && earlier.length === 0;
      const isAwaited = target.isUnsaved && ['generated', 'uuid'].includes(target.shape.key);
      if (isCurrent || (isAwaited && !copied.has(property.property))) return earlier;
      if (isAwaited) copied.delete(property.property);
      else copied.set(property.property, target);
      const copies = columnsOf(property).map(
        (column, index) =>
          `${held.variable()}.${column} = ${target.variable()}.${target.shape.keyColumns[index]?.name};`,
      );
      return [...earlier, ...copies];
    });
  }
}

function callOn(method: string, objects: Held[], options?: string): string[] {
  const names = objects.map(({ variable }) => variable()).join(', ');
  if (objects.length === 0) return [];
  return [`${call(`await manager.${method}`, objects.length === 1 ? names : `[${names}]`, options)};`];
}
