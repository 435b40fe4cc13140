/** The steps that change an object in memory. They call the ORM only to load what they change. */
import type { WorkerStep } from '../../../adapters/worker/protocol.js';
import type { StepOf, Value } from '../../../scenario/format.js';
import type { CollectionLayout } from '../../../scenario/layout.js';
import type { Context } from '../context.js';
import type { Collection, Entity } from '../entity.js';
import { UsageError } from '../errors.js';
import { now } from '../flush/supplied.js';
import { fieldOf, markOf, type Property, propertyOf, valueCollectionOf } from '../model.js';
import type { Names } from '../names.js';
import { parsed } from '../types/codecs.js';
import { mutate } from '../types/in-place.js';
import { normalised } from '../values.js';

type Change = Extract<WorkerStep, { op: 'add' | 'drop' | 'edit' | 'clear' | 'replace' }>;

export class Editor {
  constructor(
    private readonly context: Context,
    private readonly names: Names,
  ) {}

  set(entity: Entity, name: string, value: Value): void {
    const field = entity.type.fields.find((candidate) => candidate.name === name);
    if (field) {
      if (Array.isArray(value)) throw new UsageError(`${name} of ${entity} cannot hold a list`);
      if (this.context.fault === 'reference-changes-lost' && !entity.initialised) return;
      this.context.fetch(
        entity,
        field.lazy && this.context.fault === 'lazy-field-taken-for-null' ? [] : [field],
      );
      entity.assign(field, parsed(field, value));
      return;
    }
    const members = [value ?? []].flat();
    const collection = valueCollectionOf(entity.type, name);
    if (collection) this.installValues(entity, collection, normalised(collection, members));
    else
      this.install(
        entity,
        propertyOf(entity.type, name),
        new Set(members.map((member) => this.names.get(member))),
      );
  }

  /** The step `set`, which may give SQL or a key in place of a value. */
  assign({ object, property, value, sql, byKey, target }: Extract<WorkerStep, { op: 'set' }>): void {
    const entity = this.names.get(object);
    if (sql || byKey) this.context.initialise(entity);
    if (sql) {
      this.context.fetch(entity, [fieldOf(entity.type, property)]);
      entity.expressions.set(fieldOf(entity.type, property), {
        appends: sql === 'appended',
        text: value ?? '',
      });
    } else if (byKey) {
      const key = target && (target.key ?? this.names.get(target.object).key);
      entity.assignedKeys.set(
        propertyOf(entity.type, property),
        key === undefined || key === null ? null : [key].flat(),
      );
    } else {
      this.set(entity, property, value);
    }
  }

  patch(entity: Entity, { values, unmapped: [stray] = [] }: StepOf<'patch'>): void {
    const { fault } = this.context;
    if (fault === 'unmapped-key-stored' && stray) {
      const spare = entity.type.fields.find(
        ({ name, type, array }) => !type && !array && !Object.hasOwn(values, name),
      );
      if (spare) this.set(entity, spare.name, stray);
    }
    if (fault === 'patch-replaces-embedded') {
      this.context.initialise(entity);
      for (const { name, path } of entity.type.fields)
        if (path && Object.hasOwn(values, name)) entity.fields.discard(path);
    }
    for (const [name, value] of Object.entries(values))
      if (value !== null || fault !== 'patch-skips-null') this.set(entity, name, value);
  }

  /** Sets or clears the mark of a soft delete. */
  mark(entity: Entity, isDeleted: boolean): void {
    const mark = markOf(entity.type);
    if (!mark) throw new UsageError(`${entity} is not deleted softly`);
    this.context.initialise(entity);
    entity.assign(mark, isDeleted ? now() : null);
    if (!isDeleted && this.context.fault === 'restore-doubles-links')
      for (const property of entity.relationSnapshot.keys()) entity.relationSnapshot.set(property, []);
  }

  mutate(step: StepOf<'mutate'>): void {
    const entity = this.names.get(step.object);
    const field = fieldOf(entity.type, step.property);
    this.context.initialise(entity);
    this.context.fetch(entity, [field]);
    mutate(field, entity.fields.get(field), step, this.context.fault);
  }

  embed({ object, property, values }: StepOf<'embed'>): void {
    const entity = this.names.get(object);
    const outer = property.split('.');
    this.context.initialise(entity);
    entity.fields.discard(outer);
    // Its links are kept with the entity's other relations, where cascades and the flush find them.
    const links = entity.type.properties.filter(({ path }) =>
      outer.every((name, depth) => path?.[depth] === name),
    );
    if (this.context.fault !== 'replaced-embedded-keeps-link')
      for (const link of links) this.install(entity, link, new Set());
    for (const [name, value] of Object.entries(values ?? {})) this.set(entity, name, value);
  }

  share(entity: Entity, name: string, from: Entity, fromName: string): void {
    const collection = valueCollectionOf(entity.type, name);
    const source = valueCollectionOf(from.type, fromName);
    if (collection && source) {
      this.installValues(entity, collection, this.context.values(from, source));
      return;
    }
    const shared = this.context.collection(from, propertyOf(from.type, fromName));
    this.install(entity, propertyOf(entity.type, name), shared);
  }

  /** In place, so that every owner of a shared collection sees it. */
  change(step: Change): void {
    const entity = this.names.get(step.object);
    const collection = valueCollectionOf(entity.type, step.property);
    if (collection) {
      const values = this.context.values(entity, collection);
      values.splice(0, values.length, ...normalised(collection, changedValues(collection, values, step)));
    } else {
      this.changeMembers(entity, propertyOf(entity.type, step.property), step);
    }
  }

  private changeMembers(entity: Entity, property: Property, step: Change): void {
    if (step.op === 'edit') throw new UsageError(`${property.name} of ${entity} holds no values to edit`);
    const ignored = step.op === 'clear' && this.context.fault === 'unloaded-clear-ignored';
    if (ignored && !entity.relations.has(property)) return;
    const collection = this.context.collection(entity, property);
    if (step.op === 'add') collection.add(this.names.get(step.member));
    else if (step.op === 'drop') collection.delete(this.names.get(step.member));
    else collection.clear();
    if (step.op === 'replace') for (const member of step.members) collection.add(this.names.get(member));
  }

  private install(entity: Entity, property: Property, collection: Collection): void {
    this.context.initialise(entity);
    // The old members are needed for dirty checking and orphan removal, which a detached object is past.
    if (entity.state !== 'detached') this.context.collection(entity, property);
    if (this.context.fault === 'assign-forgets-old-members' && property.toMany) {
      const kept = entity.relationSnapshot.get(property)?.filter((member) => collection.has(member));
      entity.relationSnapshot.set(property, kept ?? []);
    }
    entity.relations.set(property, collection);
    if (!property.relation.readOnly) entity.assignedKeys.delete(property);
  }

  private installValues(entity: Entity, collection: CollectionLayout, values: string[]): void {
    this.context.initialise(entity);
    entity.values.set(collection, values);
  }
}

function changedValues({ kind }: CollectionLayout, values: string[], step: Change): string[] {
  if (step.op === 'clear') return [];
  if (step.op === 'replace') return step.members;
  if (step.op === 'add') return [...values, step.member];
  const identity = (value: string): string | undefined => (kind === 'map' ? value.split('=')[0] : value);
  const index = values.findIndex((value) => identity(value) === identity(step.member));
  if (index < 0) return values;
  return step.op === 'drop' ? values.toSpliced(index, 1) : values.with(index, step.to);
}
