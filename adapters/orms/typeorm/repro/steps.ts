/** Hands each step to the part that writes it. */

import { isDirect } from '../../../../scenario/direct-writes.js';
import { portable } from '../../../databases/portable.js';
import { inexpressible } from '../../../navigation.js';
import type { Classes } from '../../../repro/node/classes.js';
import type { Script } from '../../../repro/node/script.js';
import { call, literal } from '../../../repro/node/source.js';
import type { StepWriter } from '../../../repro/node/test-body.js';
import { patchSource } from '../../../repro/node/value-edits.js';
import type { ValueSource } from '../../../repro/node/values.js';
import type { PlanStep, PlanStepOf, TestPlan } from '../../../repro/plan.js';
import { valueSourceFor } from '../mapping/columns.js';
import { DirectWrites } from './direct-writes.js';
import { Edits } from './edits.js';
import { Flushes } from './flushes.js';
import { Memory } from './memory.js';
import { Reads } from './reads.js';

export class Steps implements StepWriter {
  readonly rollBack: string | undefined;
  readonly variables = new Memory();
  readonly values: ValueSource;
  readonly reads: Reads;
  private readonly edits: Edits;
  readonly transactions: Flushes;
  private readonly direct: DirectWrites;

  constructor(
    private readonly plan: TestPlan,
    private readonly classes: Classes,
    private readonly script: Script,
    holds: boolean,
  ) {
    this.values = valueSourceFor(classes, portable(plan.database));
    this.reads = new Reads(plan, classes, script, this.variables, this.values, holds);
    this.edits = new Edits(classes, script, this.variables, this.values);
    this.transactions = new Flushes(plan.steps, classes, script, this.variables);
    this.direct = new DirectWrites(
      classes,
      script,
      this.variables,
      this.edits.sources,
      this.reads,
      this.transactions,
    );
    this.rollBack = this.transactions.isExplicit
      ? 'while (runner.isTransactionActive) await runner.rollbackTransaction();'
      : undefined;
  }

  opening(): string[] {
    if (this.transactions.isExplicit)
      return ['const runner = dataSource.createQueryRunner();', 'const { manager } = runner;'];
    const calls = this.plan.steps.some(
      (step) => ['load', 'query', 'patch'].includes(step.op) || isDirect(step),
    );
    return calls ? ['const { manager } = dataSource;'] : [];
  }

  write(step: PlanStep, isLast: boolean): void {
    const { variables: memory, reads, edits, transactions: flushes } = this;
    memory.isEdited ||= !['load', 'query', 'reference', 'alias'].includes(step.op);
    switch (step.op) {
      case 'new':
        edits.create(step);
        break;
      case 'persist': {
        const held = memory.get(step.object);
        memory.known.add(held);
        memory.marked.add(held);
        memory.removed.delete(held);
        break;
      }
      case 'remove':
        memory.removed.add(memory.get(step.object));
        break;
      case 'soft-remove':
        memory.softRemoved.add(memory.get(step.object));
        break;
      case 'restore':
        memory.recovered.add(memory.get(step.object));
        break;
      case 'lock':
        flushes.open();
        reads.lock(step);
        break;
      case 'interfere':
        flushes.open();
        this.script.add('// A second writer', `${call('await manager.query', literal(step.sql))};`);
        break;
      case 'patch':
        this.patch(step);
        break;
      case 'load':
        reads.load(step, isLast);
        break;
      case 'reference':
        reads.reference(step);
        break;
      case 'query':
        reads.query(step, isLast);
        break;
      case 'alias':
        memory.names.set(step.as, memory.get(step.object));
        break;
      case 'set':
        if (step.byKey) edits.setByKey(step, step.target && reads.keyOf(step.target)[0]);
        else edits.set(step.object, step.property, step.value);
        break;
      case 'mutate':
        edits.mutate(step);
        break;
      case 'embed':
        edits.embed(step);
        break;
      case 'insert':
      case 'update':
      case 'upsert':
      case 'delete':
        this.direct.write(step);
        flushes.flush({ op: 'flush' }, isLast);
        break;
      case 'flush':
        flushes.flush(step, isLast);
        break;
      case 'begin':
        flushes.flush(step, isLast);
        flushes.enter();
        break;
      case 'end':
        if (step.rollback) this.forget();
        else flushes.flush(step, isLast);
        flushes.leave(step.rollback ?? false);
        break;
      case 'rollback':
      case 'reopen':
        this.forget();
        flushes.abandon();
        break;
      case 'merge':
      case 'detach':
      case 'refresh':
      case 'edit':
      case 'inspect':
        inexpressible('TypeORM', `the step "${step.op}"`);
        break;
      default:
        edits.change(step);
    }
  }

  private patch(step: PlanStepOf<'patch'>): void {
    const { classes, edits } = this;
    // As in ../patches.ts, the targets are assigned.
    const merged = Object.entries(step.values).filter(
      ([name, value]) => value === null || classes.hasField(step.entity, name),
    );
    const data = edits.sources.data({ ...step, values: Object.fromEntries(merged) });
    if (step.preload) this.reads.preload(step, data);
    else
      this.script.add(
        `${call('manager.merge', classes.identifier(step.entity), this.variables.variable(step.object), patchSource(step, data))};`,
      );
    edits.patched(step);
  }

  private forget(): void {
    this.variables.forget();
    this.reads.leaveContext();
  }
}
