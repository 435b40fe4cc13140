/** Plays one case: it turns names into objects and hands each step to the ORM's context. */

import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Value } from '../../../scenario/format.js';
import type { CollectionStep, PlanStepOf } from '../../repro/plan.js';
import type { DirectWorkerStep, Played, WorkerStep } from '../protocol.js';
import type { OrmContext } from './adapter.js';
import { Editor } from './editor.js';
import { lacking, OrmFailure } from './failure.js';
import { Names } from './names.js';
import { Observer } from './observer.js';
import type { Instance, Shapes } from './shapes.js';
import { directWriteOf } from './values/direct-rows.js';
import { Values } from './values/values.js';

export class Player {
  private readonly names = new Names();
  private readonly values: Values;
  private readonly editor: Editor;

  constructor(
    private readonly context: OrmContext,
    private readonly shapes: Shapes,
  ) {
    this.values = new Values(shapes, (field) => context.formOf?.(field));
    this.editor = new Editor(context, shapes, this.values, this.names);
  }

  async play(steps: WorkerStep[]): Promise<Pick<Played, 'sightings' | 'written' | 'failure'>> {
    const written: Played['written'] = this.context.takeWritten && [];
    const sightings: Played['sightings'] = [];
    for (const [index, step] of steps.entries()) {
      const observer = new Observer(this.context, this.shapes, this.values, this.names, (observation) =>
        sightings.push({ step: index, ...observation }),
      );
      try {
        await this.perform(step, observer);
      } catch (error) {
        if (!(error instanceof OrmFailure)) throw error;
        // Statements that the ORM issued side by side with the failed one belong to this reply.
        await nextTurn();
        await this.reset();
        return { sightings, written, failure: { step: index, ...error.failure } };
      } finally {
        for (const { op, object } of this.context.takeWritten?.() ?? [])
          written?.push({ step: index, op, object: object.label ?? this.names.nameOf(object) ?? '?' });
      }
    }
    return { sightings, written };
  }

  reset(): Promise<void> {
    this.names.leaveContext();
    return this.context.reset();
  }

  private async perform(step: WorkerStep, observer: Observer): Promise<void> {
    const { context, names, editor } = this;
    switch (step.op) {
      case 'new':
        return this.create(step);
      case 'persist':
      case 'remove':
        return context[step.op](names.get(step.object));
      case 'merge':
        return this.merge(step);
      case 'refresh':
        return context.refresh ? context.refresh(names.get(step.object)) : lacking(step);
      case 'detach':
      case 'edit':
        return lacking(step);
      case 'soft-remove':
        return context.softRemove ? context.softRemove(names.get(step.object)) : lacking(step);
      case 'restore':
        return context.restore ? context.restore(names.get(step.object)) : lacking(step);
      case 'lock':
        return context.lock ? context.lock(names.get(step.object), step.mode) : lacking(step);
      case 'interfere':
        return context.interfere ? context.interfere(step.sql) : lacking(step);
      case 'load':
        return observer.walk(await this.load(step), step);
      case 'reference':
        return names.bind(step.object, await context.reference(step.entity, editor.keyOf(step)));
      case 'query':
        return observer.results(step.entity, await context.query(step.entity, this.pathsOf(step)), step);
      case 'alias':
        return names.alias(step.as, names.get(step.object));
      case 'inspect':
        return observer.inspect(step.object);
      case 'set':
        return editor.assign(step);
      case 'patch':
        return editor.patch(step);
      case 'mutate':
        return editor.mutate(names.get(step.object), step);
      case 'embed':
        return editor.embed(names.get(step.object), step);
      case 'insert':
      case 'update':
      case 'upsert':
      case 'delete':
        return this.writeDirectly(step, observer);
      case 'flush':
        return context.flush({
          commit: step.commit ?? true,
          again: step.again ?? false,
          implicit: step.implicit,
        });
      case 'begin':
        names.enterBlock(step.fork === 'fresh');
        return context.begin(step.fork);
      case 'end':
        names.leaveBlock();
        if (step.rollback) names.leaveContext();
        return context.end(step.rollback ?? false);
      case 'rollback':
      case 'reopen':
        return this.reset();
      default:
        return this.change(step);
    }
  }

  private change(step: CollectionStep): Promise<void> {
    const { context, names } = this;
    const { property } = step;
    const holder = this.holder(step.object, property);
    const objects = (members: string[]): Instance[] => members.map((name) => names.get(name));
    switch (step.op) {
      case 'add':
      case 'drop':
        return context[step.op](holder, property, names.get(step.member));
      case 'clear':
        return context.clear(holder, property);
      case 'replace':
        return context.replace(holder, property, objects(step.members));
      case 'assign': {
        const members = step.members && objects(step.members);
        return context.assign(holder, property, step.unmodifiable ? Object.freeze(members) : members);
      }
      case 'share':
        return context.set(holder, property, this.holder(step.from, step.fromProperty)[step.fromProperty]);
      case 'iterate': {
        const back = this.shapes.relation(holder, property).opposite.property ?? '';
        return context.iterate(holder, property, (member) =>
          step.each === 'drop' ? context.drop(holder, property, member) : this.editor.set(member, back, null),
        );
      }
      default:
        throw new Error(`Unknown step ${JSON.stringify(step satisfies never)}`);
    }
  }

  private async create(step: PlanStepOf<'new'>): Promise<void> {
    const object = await this.context.create(
      step.entity,
      step.object,
      step.key === null ? null : this.values.nativeKey(step.entity, step.key),
    );
    this.names.bind(step.object, object);
    for (const [property, value] of Object.entries<Value>(step.values ?? {})) {
      if (!Array.isArray(value)) {
        await this.editor.set(object, property, value);
        continue;
      }
      const holder = this.holder(step.object, property);
      for (const member of value) await this.context.add(holder, property, this.names.get(member));
    }
  }

  private async load(step: PlanStepOf<'load'>): Promise<Instance> {
    const { context, names } = this;
    const { entity, only, readOnly, refresh } = step;
    const key = this.editor.keyOf(step);
    const root = await (only || readOnly || refresh
      ? (context.findWith?.(entity, key, { only, readOnly, refresh }) ?? lacking(step))
      : context.find(entity, key, this.pathsOf(step)));
    names.bind(step.object, root);
    if (only) names.partial.add(root);
    else names.partial.delete(root);
    return root;
  }

  private async merge(step: PlanStepOf<'merge'>): Promise<void> {
    if (!this.context.merge) lacking(step);
    this.names.bind(step.object, await this.context.merge(this.names.get(step.object)));
  }

  private async writeDirectly(step: DirectWorkerStep, observer: Observer): Promise<void> {
    if (!this.context.writeDirectly) lacking(step);
    const { keys, objects } = await this.context.writeDirectly(directWriteOf(step, this.shapes, this.values));
    await this.context.flush({ commit: true, again: false });
    for (const [index, { object: name }] of step.rows.entries()) {
      if (step.op === 'insert' && step.returning) observer.returnedKey(name, keys?.[index]);
      if (objects?.[index]) this.names.bind(name, objects[index]);
    }
  }

  private pathsOf({ entity, with: paths = [] }: PlanStepOf<'load' | 'query'>): string[] {
    // An ORM would reject an unknown path too, but the fault would not be the ORM's.
    for (const path of paths) this.shapes.path(entity, path);
    return paths;
  }

  /** The named object, once `property` is known to be one of its collections. */
  private holder(name: string, property: string): Instance {
    const object = this.names.get(name);
    if (!this.shapes.relation(object, property).many) throw new Error(`${name}.${property} is no collection`);
    return object;
  }
}
