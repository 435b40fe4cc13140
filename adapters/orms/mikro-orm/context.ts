/** Each step as one call on a forked `EntityManager` or on a `Collection`. */

import type { StepOf } from '../../../scenario/format.js';
import type { FieldLayout } from '../../../scenario/layout.js';
import type { Typed } from '../../../scenario/types/canonical.js';
import type { FlushOptions, LoadOptions, OrmContext } from '../../worker/node/adapter.js';
import { inOrm } from '../../worker/node/failure.js';
import { type Instance, type Shapes, startsUnset } from '../../worker/node/shapes.js';
import { nextUuid } from '../../worker/node/uuids.js';
import type { DirectWrite, HandedBack } from '../../worker/node/values/direct-rows.js';
import { BIGINT, dateForm, type Form } from '../../worker/node/values/forms.js';
import type { Dialect } from '../../worker/protocol.js';
import type { Collection, Core, EntityManager, Options } from './api.js';
import { DirectWriter } from './direct-writes.js';
import { keyOf, primaryOf } from './keys.js';
import { ownColumns, partialFields, patchOptions } from './row-data.js';
import type { Session } from './session.js';
import { queryStrategy } from './settings.js';
import { fragment } from './sql.js';

export class MikroOrmContext implements OrmContext {
  /** MikroORM counts these as initialised, though their last load left fields out. */
  private readonly partial = new WeakSet<Instance>();

  constructor(
    private readonly core: Core,
    private readonly session: Session,
    private readonly shapes: Shapes,
    private readonly dialect: Dialect,
  ) {}

  private get em(): EntityManager {
    return this.session.em;
  }

  formOf({ type }: Typed): Form | undefined {
    if (type === 'timestamp') return dateForm(type, 'utc');
    return type === 'bigint' ? BIGINT : undefined;
  }

  create(entity: string, label: string, key: unknown[] | null): Promise<Instance> {
    const shape = this.shapes.named(entity);
    const parts = shape.lineage
      .flatMap(({ name }) => this.shapes.contentOf(name, []).parts)
      .filter((name) => !startsUnset(this.shapes.property(entity, name)?.field));
    // Assignments run MikroORM's setters.
    return inOrm(() => {
      const object: Instance = Object.assign(new shape.type(), ownColumns(shape, label, key, nextUuid));
      // A key is never null: it is undefined until it is given.
      for (const name of parts) if (!shape.derivedFrom.includes(name)) object[name] ??= null;
      return object;
    });
  }

  async persist(object: Instance): Promise<void> {
    await inOrm(() => this.em.persist(object));
  }

  async remove(object: Instance): Promise<void> {
    await inOrm(() => this.em.remove(object));
  }

  merge(object: Instance): Promise<Instance> {
    return inOrm(() => this.em.merge(object));
  }

  async refresh(object: Instance): Promise<void> {
    await inOrm(() => this.em.refresh(object));
    this.partial.delete(object);
  }

  lock(object: Instance, mode: StepOf<'lock'>['mode']): Promise<void> {
    const { OPTIMISTIC, PESSIMISTIC_WRITE } = this.core.LockMode;
    return inOrm(async () => {
      if (mode === 'optimistic') return this.em.lock(object, OPTIMISTIC, { lockVersion: object.version });
      await this.session.open();
      await this.em.lock(object, PESSIMISTIC_WRITE);
    });
  }

  reference(entity: string, key: unknown[]): Promise<Instance> {
    const shape = this.shapes.named(entity);
    const primary = primaryOf(this.shapes, shape, key);
    return inOrm(() => this.em.getReference(shape.type, primary));
  }

  find(entity: string, key: unknown[], paths: string[]): Promise<Instance> {
    return this.findOne(
      entity,
      key,
      paths.length > 0 ? { populate: this.populate(entity, paths) } : undefined,
    );
  }

  findWith(entity: string, key: unknown[], { only, refresh }: LoadOptions): Promise<Instance> {
    return this.findOne(
      entity,
      key,
      only ? { fields: partialFields(this.shapes, entity, only) } : { refresh },
    );
  }

  query(entity: string, paths: string[]): Promise<Instance[]> {
    const { type } = this.shapes.named(entity);
    const options = {
      populate: this.populate(entity, paths),
      strategy: queryStrategy(this.shapes.layout),
      flushMode: this.core.FlushMode.AUTO,
    };
    return inOrm(async () => {
      // A flush outside a transaction would commit.
      await this.session.open();
      return this.em.find(type, {}, options);
    });
  }

  async follow(object: Instance, property: string): Promise<Instance[]> {
    // A reference that was made from a `targetKey` has no key by which to find its row.
    const isKeyless = (member: Instance): boolean =>
      !this.isLoaded(member) && this.keyOf(member).includes(undefined);
    if (this.peek(object, property)?.some(isKeyless) ?? true) await inOrm(() => this.load(object, property));
    const held = this.peek(object, property) ?? [];
    const loaded: Instance[] = [];
    for (const member of held) loaded.push(await this.initialised(member));
    return loaded;
  }

  peek(object: Instance, property: string): Instance[] | undefined {
    const value = this.shapes.read(object, property);
    if (value instanceof this.core.Collection) return value.isInitialized() ? value.getItems() : undefined;
    if (value === undefined && this.partial.has(object)) return undefined;
    // An owning side is read with its row. If it is undefined, MikroORM has unlinked it in memory.
    const { side } = this.shapes.relation(object, property);
    if (value === undefined && side === 'inverse' && this.core.wrap(object).isManaged()) return undefined;
    return [value ?? []].flat() as Instance[];
  }

  isLoaded(object: Instance): boolean {
    return this.core.wrap(object).isInitialized();
  }

  keyOf(object: Instance): unknown[] {
    return keyOf(this.shapes, object);
  }

  set(object: Instance, property: string, value: unknown): Promise<void> {
    return inOrm(() => {
      object[property] = value;
    });
  }

  sqlValue(field: FieldLayout, kind: NonNullable<StepOf<'set'>['sql']>, text: string | null): unknown {
    return this.core.raw(...fragment(field, kind, text, this.dialect));
  }

  patch(object: Instance, data: Instance, hasUnmapped: boolean): Promise<void> {
    return inOrm(() => void this.em.assign(object, data, patchOptions(hasUnmapped)));
  }

  async add(object: Instance, property: string, member: Instance): Promise<void> {
    const collection = this.collection(object, property);
    await inOrm(() => collection.add(member));
  }

  async drop(object: Instance, property: string, member: Instance): Promise<void> {
    const collection = this.collection(object, property);
    await inOrm(() => collection.remove(member));
  }

  clear(object: Instance, property: string): Promise<void> {
    const collection = this.collection(object, property);
    return inOrm(() => collection.removeAll());
  }

  replace(object: Instance, property: string, members: Instance[]): Promise<void> {
    const collection = this.collection(object, property);
    return inOrm(() => collection.set(members));
  }

  assign(object: Instance, property: string, members: readonly Instance[] | null): Promise<void> {
    return inOrm(() => void this.em.assign(object, { [property]: members }));
  }

  async iterate(
    object: Instance,
    property: string,
    each: (member: Instance) => Promise<void>,
  ): Promise<void> {
    const members = this.collection(object, property)[Symbol.iterator]();
    const advance = () => inOrm(() => members.next());
    for (let next = await advance(); !next.done; next = await advance()) await each(next.value);
  }

  async writeDirectly(write: DirectWrite): Promise<HandedBack> {
    await inOrm(() => this.session.open());
    return new DirectWriter(this.core, this.shapes, write).call(this.em);
  }

  async interfere(sql: string): Promise<void> {
    await this.session.open();
    await this.em.getConnection().execute(sql, [], 'run', this.em.getTransactionContext());
  }

  flush({ commit, implicit }: FlushOptions): Promise<void> {
    return inOrm(async () => {
      if (implicit) await this.session.open();
      await (commit ? this.session.commit() : this.session.flush());
    });
  }

  begin(fork?: StepOf<'begin'>['fork']): Promise<void> {
    return inOrm(() => this.session.begin(fork));
  }

  end(rollback: boolean): Promise<void> {
    return inOrm(() => this.session.end(rollback));
  }

  reset(): Promise<void> {
    return this.session.reset();
  }

  private async findOne(entity: string, key: unknown[], options?: Options): Promise<Instance> {
    const shape = this.shapes.named(entity);
    const primary = primaryOf(this.shapes, shape, key);
    const object = await inOrm(() => this.em.findOneOrFail(shape.type, primary, options));
    if (options?.fields) this.partial.add(object);
    else this.partial.delete(object);
    return object;
  }

  private populate(entity: string, paths: string[]): string[] {
    return paths.map((path) => this.shapes.fullPath(entity, path));
  }

  private collection(object: Instance, property: string): Collection {
    const collection = object[property];
    if (collection instanceof this.core.Collection) return collection;
    throw new Error(
      `${object.constructor.name} ${this.keyOf(object)} has no collection object in "${property}"`,
    );
  }

  private load(object: Instance, property: string): Promise<unknown> {
    const value = object[property];
    // `init()` would refresh the members, and so undo edits to them.
    return value instanceof this.core.Collection ? value.load() : this.em.populate(object, [property]);
  }

  private async initialised(object: Instance): Promise<Instance> {
    if (this.isLoaded(object) && !this.partial.has(object)) return object;
    // `wrap(object).init()` would refresh the reference, and so undo edits to it.
    return this.find(object.constructor.name, this.keyOf(object), []);
  }
}
