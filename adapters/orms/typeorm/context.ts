/**
 * TypeORM has no unit of work. This stands in for a program that remembers which objects it has touched, and
 * passes those to `save()` and `remove()`.
 */

import type { StepOf } from '../../../scenario/format.js';
import type { Typed } from '../../../scenario/types/canonical.js';
import type { Native } from '../../repro/node/values.js';
import type { FlushOptions, LoadOptions, OrmContext, Written } from '../../worker/node/adapter.js';
import { inOrm } from '../../worker/node/failure.js';
import { type Instance, relationsOf, type Shapes } from '../../worker/node/shapes.js';
import type { DirectWrite, HandedBack } from '../../worker/node/values/direct-rows.js';
import { dateForm, type Form, NUMBER, STRING } from '../../worker/node/values/forms.js';
import type { Dialect } from '../../worker/protocol.js';
import type { DataSource } from './api.js';
import { locking, saving, selecting } from './call-options.js';
import { nativeOf } from './column-types.js';
import { writeDirectly } from './direct-writes.js';
import { blankProperties, completeEmbedded, holderOf } from './embedded.js';
import { IdentityMap } from './identity-map.js';
import { deriveKey, keyOf, keyProperties } from './keys.js';
import { Loader } from './loader.js';
import { takeTargets } from './patches.js';
import { Transaction } from './transaction.js';

/** For each choice that `nativeOf` makes. */
const FORMS: Partial<Record<Native, Form>> = {
  string: STRING,
  number: NUMBER,
  'local-date': dateForm('date', 'local'),
  'utc-date': dateForm('timestamp', 'utc'),
};

export class TypeOrmContext implements OrmContext {
  private readonly known: IdentityMap;
  private readonly marked = new Set<Instance>();
  private readonly removed = new Set<Instance>();
  private readonly softRemoved = new Set<Instance>();
  private readonly recovered = new Set<Instance>();
  /** New objects that have no row yet, and so no links that starting a relation could wipe. */
  private readonly unsaved = new Set<Instance>();
  private readonly transaction: Transaction;
  private readonly loader: Loader;
  private readonly written: Written[] = [];
  private lastSaved: Instance[] = [];

  constructor(
    private readonly source: DataSource,
    private readonly shapes: Shapes,
    private readonly dialect: Dialect,
  ) {
    this.known = new IdentityMap(shapes);
    this.transaction = new Transaction(source);
    this.loader = new Loader(this.transaction, shapes, this.known, this.unsaved);
  }

  formOf(field: Typed): Form | undefined {
    const native = nativeOf(field, this.dialect);
    return native && FORMS[native];
  }

  async create(entity: string, label: string, key: unknown[] | null): Promise<Instance> {
    const shape = this.shapes.named(entity);
    // Its relations stay undefined: the manual's FAQ warns against initializers.
    const fields = Object.fromEntries(blankProperties(shape).map((name) => [name, null]));
    const object = Object.assign(new shape.type(), { label }, fields, key && keyProperties(shape, key));
    this.unsaved.add(object);
    return completeEmbedded(this.shapes, object);
  }

  async persist(object: Instance): Promise<void> {
    this.known.add(object);
    this.marked.add(object);
    this.removed.delete(object);
  }

  async remove(object: Instance): Promise<void> {
    this.removed.add(object);
  }

  async softRemove(object: Instance): Promise<void> {
    this.softRemoved.add(object);
  }

  async restore(object: Instance): Promise<void> {
    this.recovered.add(object);
  }

  async lock(object: Instance, mode: StepOf<'lock'>['mode']): Promise<void> {
    await inOrm(() => this.transaction.open());
    await this.loader.read(this.shapes.of(object), this.keyOf(object), locking(mode, object.version));
  }

  async interfere(sql: string): Promise<void> {
    await this.transaction.open();
    await this.transaction.manager.query(sql);
  }

  async reference(entity: string, key: unknown[]): Promise<Instance> {
    const shape = this.shapes.named(entity);
    const object = Object.assign(new shape.type(), keyProperties(shape, key));
    return this.known.intern(completeEmbedded(this.shapes, object));
  }

  find(entity: string, key: unknown[]): Promise<Instance> {
    return this.loader.find(entity, key);
  }

  findWith(entity: string, key: unknown[], { only = [] }: LoadOptions): Promise<Instance> {
    return this.loader.find(entity, key, selecting(this.shapes.named(entity), only));
  }

  query(entity: string, paths: string[]): Promise<Instance[]> {
    return this.loader.query(entity, paths);
  }

  follow(object: Instance, property: string): Promise<Instance[]> {
    this.start(object, property);
    return this.loader.follow(object, property);
  }

  peek(object: Instance, property: string): Instance[] | undefined {
    const value = holderOf(this.shapes, object, property)[property];
    if (value === undefined && !this.unsaved.has(object)) return undefined;
    return [value ?? []].flat() as Instance[];
  }

  isLoaded(object: Instance): boolean {
    return object.label !== undefined;
  }

  keyOf(object: Instance): unknown[] {
    return keyOf(this.shapes, object);
  }

  async set(object: Instance, property: string, value: unknown): Promise<void> {
    object[property] = value;
    if (this.unsaved.has(object)) deriveKey(this.shapes, object);
    this.edited(object);
  }

  async patch(object: Instance, data: Instance): Promise<void> {
    const { name, type } = this.shapes.of(object);
    const targets = takeTargets(this.shapes, name, data);
    await inOrm(() => this.transaction.manager.merge(type, object, data));
    this.link(object, targets);
  }

  async preload(entity: string, key: unknown[], data: Instance): Promise<Instance> {
    const targets = takeTargets(this.shapes, entity, data);
    const object = await this.loader.preload(entity, key, data);
    this.link(object, targets);
    return object;
  }

  edited(object: Instance): void {
    this.mark(completeEmbedded(this.shapes, object));
  }

  async add(object: Instance, property: string, member: Instance): Promise<void> {
    const array = this.edit(object, property);
    if (!array.includes(member)) array.push(member);
  }

  async drop(object: Instance, property: string, member: Instance): Promise<void> {
    const array = this.edit(object, property);
    if (array.includes(member)) array.splice(array.indexOf(member), 1);
  }

  async clear(object: Instance, property: string): Promise<void> {
    object[property] ??= [];
    this.edit(object, property).length = 0;
  }

  replace(object: Instance, property: string, members: Instance[]): Promise<void> {
    return this.set(object, property, members);
  }

  assign(object: Instance, property: string, members: readonly Instance[] | null): Promise<void> {
    return this.set(object, property, members);
  }

  async iterate(
    object: Instance,
    property: string,
    each: (member: Instance) => Promise<void>,
  ): Promise<void> {
    for (const member of this.array(object, property)) await each(member);
  }

  async writeDirectly(write: DirectWrite): Promise<HandedBack> {
    await inOrm(() => this.transaction.open());
    return writeDirectly(this.transaction.manager, this.shapes, write);
  }

  async flush({ commit, again }: FlushOptions): Promise<void> {
    const wanted = new Set(again ? [...this.lastSaved, ...this.marked] : this.marked);
    const saved = [...wanted].filter((object) => !this.removed.has(object));
    await inOrm(() => this.transaction.open());
    await this.write(saved, [...this.removed]);
    if (commit) await inOrm(() => this.transaction.leave(false));
    for (const object of this.removed) this.known.delete(object);
    this.lastSaved = saved.filter((object) => this.known.has(object));
    this.clearPending();
  }

  takeWritten(): Written[] {
    return this.written.splice(0);
  }

  async begin(): Promise<void> {
    await this.flush({ commit: false, again: false });
    await inOrm(() => this.transaction.enter());
  }

  async end(rollback: boolean): Promise<void> {
    if (rollback) this.forget();
    else await this.flush({ commit: false, again: false });
    await inOrm(() => this.transaction.leave(rollback));
  }

  reset(): Promise<void> {
    this.forget();
    return this.transaction.abandon();
  }

  private forget(): void {
    this.known.clear();
    this.clearPending();
    this.lastSaved = [];
  }

  private clearPending(): void {
    for (const pending of [this.marked, this.removed, this.softRemoved, this.recovered]) pending.clear();
  }

  private link(object: Instance, targets: [string, unknown][]): void {
    for (const [name, target] of targets) holderOf(this.shapes, object, name)[name] = target;
    this.edited(object);
  }

  private holdsOthers(object: Instance): boolean {
    return relationsOf(this.shapes.of(object)).some(({ property }) => this.peek(object, property)?.length);
  }

  private async write(saved: Instance[], removed: Instance[]): Promise<void> {
    const { manager } = this.transaction;
    // Only TypeORM knows which objects its cascades insert and remove.
    this.source.subscribers.push({
      afterInsert: ({ entity }) => {
        if (!entity) return;
        this.known.inserted(entity);
        this.unsaved.delete(entity);
        this.written.push({ op: 'insert', object: entity });
      },
      afterRemove: ({ entity }) => {
        if (!entity) return;
        // Saving a removed object again would insert a new row.
        this.known.delete(entity);
        this.written.push({ op: 'delete', object: entity });
      },
    });
    try {
      const fresh = [...this.unsaved];
      for (const object of fresh) deriveKey(this.shapes, object);
      const options = saving(
        this.shapes.layout,
        saved.some((object) => this.holdsOthers(object)),
      );
      await inOrm(() => manager.save(saved, options));
      // A target's generated key is only known now.
      for (const object of fresh) deriveKey(this.shapes, object);
      await inOrm(() => manager.softRemove([...this.softRemoved]));
      await inOrm(() => manager.recover([...this.recovered]));
      await inOrm(() => manager.remove(removed.filter((object) => !this.unsaved.has(object))));
    } finally {
      this.source.subscribers.pop();
    }
  }

  private mark(object: Instance): void {
    if (this.known.has(object)) this.marked.add(object);
  }

  private start(object: Instance, property: string): void {
    if (this.unsaved.has(object))
      holderOf(this.shapes, object, property)[property] ??= this.shapes.relation(object, property).many
        ? []
        : null;
  }

  private array(object: Instance, property: string): Instance[] {
    this.start(object, property);
    const array = object[property];
    if (!Array.isArray(array)) throw new Error(`${object.constructor.name}.${property} is not loaded`);
    return array;
  }

  /** The array that is about to change in place, which changes every object that holds it. */
  private edit(object: Instance, property: string): Instance[] {
    const array = this.array(object, property);
    this.mark(object);
    for (const other of this.known.all()) if (Object.values(other).includes(array)) this.mark(other);
    return array;
  }
}
