import type { DirectWorkerStep, WorkerStep } from '../../../adapters/worker/protocol.js';
import { KEY } from '../../../scenario/layout.js';
import type { Context } from '../context.js';
import { DirectCall } from '../direct/call.js';
import { EntityRows } from '../direct/rows.js';
import { Entity } from '../entity.js';
import { OrmError } from '../errors.js';
import { lacks } from '../model.js';
import { Names } from '../names.js';
import { persist, remove } from './cascades.js';
import { Editor } from './edits.js';
import { detach, refresh, reload } from './lifecycle.js';
import { merge } from './merge.js';
import { type Observation, Observer } from './observations.js';
import { Transaction } from './transaction.js';

type StepOf<Op extends WorkerStep['op']> = Extract<WorkerStep, { op: Op }>;

const OPERATIONS = { persist, remove, detach, refresh };

/** The application's side of one case: what each step does. */
export class Program {
  readonly transaction: Transaction;
  private readonly names: Names;
  private readonly editor: Editor;
  private readonly observer: Observer;

  constructor(private readonly context: Context) {
    this.transaction = new Transaction(context);
    this.names = new Names(context.fault);
    this.editor = new Editor(context, this.names);
    this.observer = new Observer(context, this.names);
  }

  run(step: WorkerStep, sql: string[]): Observation[] {
    const { context, names, editor, transaction } = this;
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
        editor.set(names.get(step.object), step.property, step.value);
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
        transaction.flush(sql);
        if (step.commit !== false || context.fault === 'open-flush-commits') transaction.commit();
        break;
      case 'begin':
        transaction.begin(sql);
        break;
      case 'end':
        if (step.rollback) transaction.rollbackBlock();
        else transaction.end(sql);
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

  private locate(step: StepOf<'load' | 'reference'>): Entity {
    const type = this.context.model.type(step.entity);
    const found = (key: (number | string)[]): Entity =>
      step.op === 'load' ? this.context.find(type, key) : this.context.reference(type, key);
    if (step.key !== null) return found([step.key].flat());
    const named = this.names.get(step.object);
    if (named.state === 'managed' && !named.stored) return named;
    const key = named.currentKey();
    if (!key) throw new OrmError('EntityNotFoundException', `${named} has no key`);
    return found(key);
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
