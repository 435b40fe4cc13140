import type { StepOf } from '../../scenario/format.js';
import type { CollectionLayout } from '../../scenario/layout.js';
import type { Fault } from './faults.js';
import { type Key, sameKey } from './keys.js';
import { type EntityType, type Field, type Property, propertyOf } from './model.js';
import { Fields } from './types/fields.js';
import { type Native, snapshotOf } from './types/native.js';

export type State = 'new' | 'managed' | 'removed' | 'detached';

/** A to-one is a collection of at most one member, so that cascades and snapshots need no second form. */
export type Collection = Set<Entity>;

export class Entity {
  state: State = 'new';
  /** Whether the ORM believes that the object has a row. */
  stored = false;
  /** False for a reference whose row has not been read. */
  initialised = true;
  /** Null until a row of a versioned entity is read or written. */
  version: number | null = null;
  label = '';
  fields = new Fields();
  /** The fields that a load has left out, because it was partial or they are lazy. */
  readonly unread = new Set<Field>();
  /** The SQL that the next flush assigns to a field. */
  readonly expressions = new Map<Field, { appends: boolean; text: string }>();
  /** The keys that the program has put into the key fields of to-ones since the last flush. */
  readonly assignedKeys = new Map<Property, Key | null>();
  /** Whether it was loaded for reading alone. */
  readOnly = false;
  /** They last until the commit, except that an increment is forced only once. */
  readonly locks = new Set<StepOf<'lock'>['mode']>();
  /** A relation is absent until it is loaded. */
  readonly relations = new Map<Property, Collection>();
  /** So is a collection of values. An entry of a map is `key=value`. */
  readonly values = new Map<CollectionLayout, string[]>();
  /** What was last read or written. */
  fieldSnapshot = new Fields();
  readonly relationSnapshot = new Map<Property, Entity[]>();
  readonly valueSnapshot = new Map<CollectionLayout, string[]>();

  constructor(
    readonly type: EntityType,
    public key: Key | null,
  ) {}

  /** As a constructor leaves it: every collection is there, and empty. */
  static blank(type: EntityType, key: Key | null): Entity {
    const entity = new Entity(type, key);
    for (const property of type.properties) entity.relations.set(property, new Set());
    for (const collection of type.collections) entity.values.set(collection, []);
    return entity;
  }

  assign(field: Field, value: Native): void {
    this.fields.set(field, value);
    this.unread.delete(field);
    this.expressions.delete(field);
  }

  snapshotFields(fault: Fault | undefined): void {
    this.fieldSnapshot = this.fields.copy((value) => snapshotOf(value, fault));
  }

  /** A derived key is not fixed before the insert, and until then follows the relations. */
  currentKey(): Key | null {
    if (this.key || this.type.key !== 'derived') return this.key;
    const parts = this.type.derivedFrom.map((name) => {
      const [target] = this.held(propertyOf(this.type, name));
      return target?.currentKey() ?? null;
    });
    return parts.every((part) => part !== null) ? parts.flat() : null;
  }

  /** Loads nothing. */
  held(property: Property): Entity[] {
    return [...(this.relations.get(property) ?? [])];
  }

  added(property: Property): Entity[] {
    return difference(this.held(property), this.relationSnapshot.get(property) ?? []);
  }

  dropped(property: Property): Entity[] {
    return difference(this.relationSnapshot.get(property) ?? [], this.held(property));
  }

  /** Whether the relation differs from its snapshot, which for a list includes the order. */
  changed(property: Property): boolean {
    if (this.added(property).length + this.dropped(property).length > 0) return true;
    const before = this.relationSnapshot.get(property) ?? [];
    return property.ordered && this.held(property).some((member, index) => !before[index]?.sameRow(member));
  }

  /** A detached object and its managed copy stand for the same row. One that only takes over a key does not. */
  sameRow(other: Entity): boolean {
    if (this === other) return true;
    return this.stored && other.stored && this.type.root === other.type.root && sameKey(this.key, other.key);
  }

  toString(): string {
    return `${this.type.name} ${this.label || `#${this.key}`}`;
  }
}

function difference(these: Entity[], those: Entity[]): Entity[] {
  return these.filter(
    (entity, index) => ![...those, ...these.slice(0, index)].some((other) => other.sameRow(entity)),
  );
}
