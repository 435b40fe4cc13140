import { type CollectionLayout, DISCRIMINATOR, LABEL, VERSION } from '../../scenario/layout.js';
import type { StoredRow } from '../../scenario/storage/schema.js';
import type { Engine } from './database/engine.js';
import { select } from './database/writes.js';
import { type Collection, Entity } from './entity.js';
import { OrmError } from './errors.js';
import type { Fault } from './faults.js';
import { isProvisional, type Key, keyIn, keyText, sameKey } from './keys.js';
import type { EntityType, Field, Model, Property } from './model.js';
import { isHidden, rowOf, storedKeys, storedValues } from './operations/reads.js';
import { fieldsIn, valueIn } from './types/columns.js';

/** The persistence context: the identity map, and lazy loading from the rows that the transaction sees. */
export class Context {
  private readonly attached = new Set<Entity>();
  /** Stored objects only, since until the flush a new one may share its key with the row that it replaces. */
  private readonly identityMap = new Map<string, Entity>();
  /** The first state in which each row was read. Only a fault looks at it. */
  private readonly cache = new Map<string, StoredRow>();
  private lastProvisionalKey = 0;

  constructor(
    readonly engine: Engine,
    readonly model: Model,
    readonly fault: Fault | undefined,
  ) {}

  /** Managed and removed objects, in the order in which they entered. */
  entities(): Entity[] {
    return [...this.attached];
  }

  managed(): Entity[] {
    return this.entities().filter(({ state }) => state === 'managed');
  }

  register(entity: Entity): void {
    if (entity.key && this.known(entity.type, entity.key)?.state === 'managed') {
      throw new OrmError('EntityExistsException', `another object has the key of ${entity}`);
    }
    entity.key ??= this.freshKey(entity.type);
    this.attached.add(entity);
    entity.state = 'managed';
  }

  provisionalKey(): number {
    return --this.lastProvisionalKey;
  }

  markStored(entity: Entity): void {
    entity.stored = true;
    this.identityMap.set(identityOf(entity.type, entity.key), entity);
  }

  evict(entity: Entity): void {
    const identity = identityOf(entity.type, entity.key);
    if (this.identityMap.get(identity) === entity) this.identityMap.delete(identity);
    this.attached.delete(entity);
    entity.state = 'detached';
    if (entity.key?.some(isProvisional)) entity.key = null;
  }

  clear(): void {
    for (const entity of this.entities()) this.evict(entity);
  }

  /** The object that has this key now, or will have it after the flush. */
  known(type: EntityType, key: Key): Entity | undefined {
    const awaitsInsert = (entity: Entity): boolean =>
      !entity.stored && entity.type.root === type.root && sameKey(entity.currentKey(), key);
    return this.managed().find(awaitsInsert) ?? this.identityMap.get(identityOf(type, key));
  }

  /** Whether the context holds an earlier object for the same row. */
  isTwin(entity: Entity): boolean {
    if (!entity.stored || !this.attached.has(entity)) return false;
    return (this.identityMap.get(identityOf(entity.type, entity.key)) ?? entity) !== entity;
  }

  /** The concrete entity of the row with this key, if there is one. */
  storedType(type: EntityType, key: Key): EntityType | undefined {
    const row = rowOf(this.engine.rows, this.model.type(type.root), key);
    return row && (type.inheritance ? this.model.type(String(row[DISCRIMINATOR])) : type);
  }

  reference(type: EntityType, key: Key): Entity {
    const concrete = this.storedType(type, key);
    const known = concrete ? this.identityMap.get(identityOf(type, key)) : this.known(type, key);
    if (known) return known;
    const entity = this.unloaded(concrete ?? type, key);
    this.markStored(entity);
    return entity;
  }

  find(type: EntityType, key: Key): Entity {
    const entity = this.reference(type, key);
    if (this.fault === 'load-overwrites-changes' && entity.stored) entity.initialised = false;
    this.initialise(entity);
    return entity;
  }

  /** An object that is loaded already stays as it is. */
  findPart(type: EntityType, key: Key, only: string[]): Entity {
    const entity = this.reference(type, key);
    if (entity.initialised) return entity;
    this.read(entity, ({ name }) => only.includes(name));
    return entity;
  }

  findAll(type: EntityType): Entity[] {
    return select(this.engine.rows, type.rootTable).flatMap((row) => {
      const key = keyIn(row, type.keyColumns);
      if (key && isHidden(this.engine.rows, type, key) && this.fault !== 'query-shows-soft-deleted')
        return [];
      return key && this.storedType(type, key)?.lineage.includes(type.name) ? [this.reach(type, key)] : [];
    });
  }

  initialise(entity: Entity): void {
    if (!entity.initialised) this.read(entity);
    else if ([...entity.unread].some(isEager) && entity.state !== 'detached') this.readRest(entity);
    else return;
    if (this.fault === 'eager-end-left-lazy') return;
    for (const property of entity.type.properties) if (property.eager) this.collection(entity, property);
  }

  /** Loads the object, and those of these fields that it lacks. */
  fetch(entity: Entity, fields: Field[]): void {
    const isMissing = (field: Field): boolean => entity.unread.has(field);
    if (!entity.initialised || fields.some(isMissing)) this.initialise(entity);
    if (entity.state !== 'detached') this.readFields(entity, fields.filter(isMissing));
  }

  /** The relation's collection object, loaded on first access. */
  collection(entity: Entity, property: Property): Collection {
    this.initialise(entity);
    const loaded = entity.relations.get(property);
    if (loaded) return loaded;
    requireAttached(entity);
    const keys = this.storedKeys(entity, property).filter(
      (key) => !isHidden(this.engine.rows, property.target, key),
    );
    if (this.fault === 'collection-loads-one-row' || this.fault === 'joined-load-takes-one-row')
      keys.splice(1);
    const members = keys.map((key) => this.reach(property.target, key));
    const collection = new Set(members);
    entity.relations.set(property, collection);
    entity.relationSnapshot.set(property, members);
    return collection;
  }

  /** The same for a collection of values. */
  values(entity: Entity, collection: CollectionLayout): string[] {
    this.initialise(entity);
    const loaded = entity.values.get(collection);
    if (loaded) return loaded;
    requireAttached(entity);
    const values = storedValues(this.engine.rows, entity, collection);
    entity.values.set(collection, values);
    entity.valueSnapshot.set(collection, [...values]);
    return values;
  }

  storedKeys(holder: Entity, property: Property): Key[] {
    return storedKeys(this.engine.rows, holder, property);
  }

  private read(entity: Entity, isWanted = isEager): void {
    const { type } = entity;
    const row = this.rowFor(entity);
    entity.label = String(row[LABEL] ?? '');
    entity.fields = fieldsIn(row, type.fields, this.fault);
    entity.unread.clear();
    for (const field of type.fields.filter((one) => !isWanted(one))) {
      entity.fields.set(field, null);
      entity.unread.add(field);
    }
    entity.snapshotFields(this.fault);
    entity.version = type.version ? Number(row[VERSION]) : null;
    entity.initialised = true;
  }

  private readRest(entity: Entity): void {
    if (this.fault === 'full-load-drops-partial-edits') this.read(entity);
    this.readFields(entity, [...entity.unread].filter(isEager));
  }

  private readFields(entity: Entity, fields: Field[]): void {
    for (const field of fields) {
      const row = this.rowFor(entity);
      entity.assign(field, valueIn(row, field, this.fault));
      entity.fieldSnapshot.set(field, valueIn(row, field, this.fault));
    }
  }

  private rowFor(entity: Entity): StoredRow {
    requireAttached(entity);
    const row = rowOf(this.engine.rows, entity.type, entity.key);
    if (!row) throw new OrmError('EntityNotFoundException', `${entity} has no row`);
    if (this.fault !== 'cache-keeps-old-row') return row;
    const identity = identityOf(entity.type, entity.key);
    const cached = this.cache.get(identity) ?? row;
    this.cache.set(identity, cached);
    return cached;
  }

  private reach(type: EntityType, key: Key): Entity {
    const known = this.identityMap.get(identityOf(type, key));
    if (this.fault !== 'two-objects-a-row' || !known?.initialised) return this.find(type, key);
    const twin = this.unloaded(known.type, key);
    this.initialise(twin);
    return twin;
  }

  private unloaded(type: EntityType, key: Key): Entity {
    const entity = new Entity(type, key);
    entity.state = 'managed';
    entity.stored = true;
    entity.initialised = false;
    this.attached.add(entity);
    return entity;
  }

  private freshKey({ key, sequence, root }: EntityType): Key | null {
    if (key === 'generated') return [this.provisionalKey()];
    if (key === 'uuid') return [this.engine.nextUuid()];
    if (sequence === null) return null;
    const earlier = this.managed().find(({ stored, type }) => !stored && type.root === root);
    return earlier && this.fault === 'sequence-value-reused'
      ? earlier.key
      : [this.engine.nextValue(sequence)];
  }
}

function isEager({ lazy }: Field): boolean {
  return !lazy;
}

function identityOf(type: EntityType, key: Key | null): string {
  return `${type.root}#${keyText(key)}`;
}

function requireAttached(entity: Entity): void {
  if (entity.state === 'detached') {
    throw new OrmError('LazyInitializationException', `${entity} is detached and cannot load`);
  }
}
