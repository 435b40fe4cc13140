import type { DirectWorkerStep, WorkerStep } from '../../../adapters/worker/protocol.js';
import { KEY } from '../../../scenario/layout.js';
import { Context } from '../context.js';
import { DirectCall } from '../direct/call.js';
import { EntityRows } from '../direct/rows.js';
import { Entity } from '../entity.js';
import { OrmError } from '../errors.js';
import { lock } from '../flush/versions.js';
import type { Key } from '../keys.js';
import { type EntityType, lacks } from '../model.js';
import { Names } from '../names.js';
import { Fields } from '../types/fields.js';
import { persist, remove } from './cascades.js';
import { Editor } from './edits.js';
import { detach, refresh, reload } from './lifecycle.js';
import { merge } from './merge.js';
import { type Observation, Observer } from './observations.js';
import { interfere } from './second-writer.js';
import { Transaction } from './transaction.js';

type StepOf<Op extends WorkerStep['op']> = Extract<WorkerStep, { op: Op }>;

const OPERATIONS = { persist, remove, detach, refresh };

/** The application's side of one case: what each step does. */
export class Program {
  readonly transaction: Transaction;
  private readonly editor: Editor;
  private readonly observer: Observer;
  /** While a block runs in a fresh context, this plays its steps. */
  private fork: Program | undefined;

  constructor(
    private readonly context: Context,
    private readonly names = new Names(context.fault),
  ) {
    this.transaction = new Transaction(context);
    this.editor = new Editor(context, this.names);
    this.observer = new Observer(context, this.names);
  }

  run(step: WorkerStep, sql: string[]): Observation[] {
    const { context, names, editor, transaction } = this;
    if (this.fork && (step.op !== 'end' || this.fork.transaction.isInBlock)) return this.fork.run(step, sql);
    switch (step.op) {
      case 'load':
        return this.load(step);
      case 'query':
        return this.query(step, sql);
      case 'inspect':
        return this.observer.inspect(names.get(step.object));
      case 'insert':
      case 'update':
      case 'upsert':
      case 'delete':
        return this.writeDirectly(step, sql);
      case 'new':
        this.create(step);
        break;
      case 'reference':
        names.bind(step.object, this.locate(step));
        break;
      case 'alias':
        names.bind(step.as, names.get(step.object));
        break;
      case 'persist':
      case 'remove':
      case 'detach':
      case 'refresh':
        OPERATIONS[step.op](context, names.get(step.object));
        break;
      case 'merge':
        names.bind(step.object, merge(context, names.get(step.object)));
        break;
      case 'set':
        editor.assign(step);
        break;
      case 'patch':
        if (step.preload) names.bind(step.object, this.locate(step));
        editor.patch(names.get(step.object), step);
        break;
      case 'soft-remove':
      case 'restore':
        editor.mark(names.get(step.object), step.op === 'soft-remove');
        break;
      case 'lock':
        lock(context, names.get(step.object), step.mode);
        break;
      case 'interfere':
        interfere(context, step);
        break;
      case 'mutate':
        editor.mutate(step);
        break;
      case 'embed':
        editor.embed(step);
        break;
      case 'add':
      case 'drop':
      case 'edit':
      case 'clear':
      case 'replace':
        editor.change(step);
        break;
      case 'assign':
        if (step.members === null || step.unmodifiable) throw lacks('null or unmodifiable collections');
        editor.set(names.get(step.object), step.property, step.members);
        break;
      case 'share':
        editor.share(names.get(step.object), step.property, names.get(step.from), step.fromProperty);
        break;
      case 'iterate':
        throw lacks('change during iteration');
      case 'flush':
        if (!step.implicit || context.fault !== 'commit-skips-flush') transaction.flush(sql);
        if (step.commit !== false || context.fault === 'open-flush-commits') transaction.commit();
        break;
      case 'begin':
        transaction.begin(sql);
        if (step.fork === 'fresh')
          this.fork = new Program(new Context(context.engine, context.model, context.fault), names.copy());
        break;
      case 'end':
        this.endBlock(step, sql);
        break;
      case 'rollback':
      case 'reopen':
        transaction.rollback();
        break;
      default:
        return step satisfies never;
    }
    return [];
  }

  private endBlock({ rollback }: StepOf<'end'>, sql: string[]): void {
    const { context, transaction, fork } = this;
    this.fork = undefined;
    if (rollback) {
      transaction.rollbackBlock();
      return;
    }
    fork?.transaction.flush(sql);
    transaction.end(sql);
    if (context.fault !== 'fork-blanks-outer-object') return;
    for (const { type, key } of fork?.context.managed() ?? []) {
      const outer = key && context.known(type, key);
      if (outer) outer.fields = new Fields();
    }
  }

  private create(step: StepOf<'new'>): void {
    const entity = Entity.blank(
      this.context.model.type(step.entity),
      step.key === null ? null : [step.key].flat(),
    );
    entity.label = step.object;
    this.names.bind(step.object, entity);
    for (const [name, value] of Object.entries(step.values ?? {})) this.editor.set(entity, name, value);
  }

  private writeDirectly(step: DirectWorkerStep, sql: string[]): Observation[] {
    const { engine, model, fault } = this.context;
    const type = model.type(step.entity);
    const keys = new DirectCall(new EntityRows(engine, type, sql), fault).run(step);
    const rows = step.rows.map(({ object }, index) => ({ object, key: keys[index] ?? [] }));
    if (step.op === 'upsert') {
      for (const { object, key } of rows) {
        const entity = this.context.find(type, key);
        if (fault !== 'upserted-object-left-stale') reload(this.context, [entity]);
        this.names.bind(object, entity);
      }
    }
    this.transaction.flush(sql);
    this.transaction.commit();
    if (step.op !== 'insert' || !step.returning) return [];
    return rows.map(({ object, key }) => ({ object, property: KEY, members: [key.join()] }));
  }

  private locate(step: StepOf<'load' | 'reference' | 'patch'>): Entity {
    const type = this.context.model.type(step.entity);
    const found = (key: Key): Entity =>
      step.op === 'load' ? this.find(step, type, key) : this.context.reference(type, key);
    if (step.key !== null) return found([step.key].flat());
    const named = this.names.get(step.object);
    if (named.state === 'managed' && !named.stored) return named;
    const key = named.currentKey();
    if (!key) throw new OrmError('EntityNotFoundException', `${named} has no key`);
    return found(key);
  }

  private find({ only, readOnly, refresh: isAnew }: StepOf<'load'>, type: EntityType, key: Key): Entity {
    const { context } = this;
    if (only) return context.findPart(type, key, only);
    const entity = context.find(type, key);
    if (readOnly) entity.readOnly = true;
    if (isAnew && context.fault !== 'refreshing-load-keeps-edits') reload(context, [entity]);
    return entity;
  }

  private load(step: StepOf<'load'>): Observation[] {
    const root = this.locate(step);
    const sightings = this.observer.walk([root], step);
    this.names.bind(step.object, root);
    return sightings;
  }

  private query(step: StepOf<'query'>, sql: string[]): Observation[] {
    if (this.context.fault !== 'query-skips-flush') this.transaction.flush(sql);
    const results = this.context.findAll(this.context.model.type(step.entity));
    for (const result of results) this.names.bind(result.label, result);
    return [this.observer.ofMembers('', step.entity, results), ...this.observer.walk(results, step)];
  }
}
