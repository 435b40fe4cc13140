/** Reads rows into the objects that a context holds, filling in only what is undefined. */

import { inOrm } from '../../worker/node/failure.js';
import { fieldsOf, type Instance, relationsOf, type Shape, type Shapes } from '../../worker/node/shapes.js';
import type { Options } from './api.js';
import { holderOf } from './embedded.js';
import type { IdentityMap } from './identity-map.js';
import { byKey, keyOf, keyProperties, treeOf } from './keys.js';
import type { Transaction } from './transaction.js';

export class Loader {
  constructor(
    private readonly transaction: Transaction,
    private readonly shapes: Shapes,
    private readonly known: IdentityMap,
    private readonly unsaved: ReadonlySet<Instance>,
  ) {}

  async find(entity: string, key: unknown[], options?: Options): Promise<Instance> {
    return this.hold(await this.read(this.shapes.named(entity), key, options));
  }

  async preload(entity: string, key: unknown[], data: Instance): Promise<Instance> {
    const shape = this.shapes.named(entity);
    const partial = { ...whereOf(shape, key), ...data };
    const found = await inOrm(() => this.transaction.manager.preload(shape.type, partial));
    // The read is only needed to raise the error.
    return this.hold(found ?? (await this.read(shape, key)));
  }

  async query(entity: string, paths: string[]): Promise<Instance[]> {
    const { type } = this.shapes.named(entity);
    const options = { relations: this.treeOf(entity, paths), relationLoadStrategy: 'join' };
    return this.holdAll(await inOrm(() => this.transaction.manager.find(type, options)));
  }

  async follow(object: Instance, property: string): Promise<Instance[]> {
    // An object that a save has left out has no row to read. The tables show that fault at the commit.
    const hasKey = (held: Instance): boolean => !keyOf(this.shapes, held).includes(undefined);
    if (this.propertyOf(object, property) === undefined && hasKey(object))
      await this.readRelation(object, property);
    const members = [this.propertyOf(object, property) ?? []].flat() as Instance[];
    for (const member of members.filter((held) => this.isPartial(held) && hasKey(held)))
      this.fill(member, await this.read(this.shapes.of(member), keyOf(this.shapes, member)));
    return members;
  }

  /** The row as a new object, which the context does not hold. */
  read(shape: Shape, key: unknown[], options?: Options): Promise<Instance> {
    const where = whereOf(shape, key);
    return inOrm(() => this.transaction.manager.findOneOrFail(shape.type, { where, ...options }));
  }

  private async readRelation(object: Instance, property: string): Promise<void> {
    const shape = this.shapes.of(object);
    const { manager } = this.transaction;
    const options = {
      where: whereOf(shape, keyOf(this.shapes, object)),
      relations: this.treeOf(shape.name, [property]),
    };
    // With relations, `findOneOrFail` takes two queries. It is only needed to raise the error.
    const [found] = await inOrm(() => manager.find(shape.type, options));
    this.fill(object, found ?? (await inOrm(() => manager.findOneOrFail(shape.type, options))));
    holderOf(this.shapes, object, property)[property] ??= this.shapes.relation(object, property).many
      ? []
      : null;
  }

  /** The order of an array decides the order of statements, so it must not be left to the database. */
  private holdAll(rows: Instance[]): Instance[] {
    return rows.toSorted(byKey(this.shapes)).map((row) => this.hold(row));
  }

  private hold(row: Instance): Instance {
    const held = this.known.intern(row);
    this.fill(held, row);
    return held;
  }

  /** What came with the row is held too, whether it was asked for or eager. */
  private fill(object: Instance, row: Instance): void {
    const shape = this.shapes.of(row);
    for (const column of columnsOf(shape)) {
      const holder = holderOf(this.shapes, object, column);
      if (holder[column] === undefined) holder[column] = this.propertyOf(row, column);
    }
    for (const { property: name, side, relation } of relationsOf(shape)) {
      const holder = holderOf(this.shapes, object, name);
      const keyField = side === 'owner' && relation.keyField?.name;
      if (keyField && holder[keyField] === undefined)
        holder[keyField] = holderOf(this.shapes, row, name)[keyField];
      const value = this.propertyOf(row, name) as Instance[] | Instance | null | undefined;
      if (value === undefined) continue;
      const held = Array.isArray(value) ? this.holdAll(value) : value && this.hold(value);
      if (object === row || holder[name] === undefined) holder[name] = held;
    }
  }

  /** Whether it lacks something that reading its row would bring. */
  private isPartial(object: Instance): boolean {
    if (this.unsaved.has(object)) return false;
    const shape = this.shapes.of(object);
    const eager = relationsOf(shape).filter(({ fetch }) => fetch === 'eager');
    const fields = fieldsOf(shape).filter((name) => !this.shapes.field(shape.name, name).lazy);
    const wanted = ['label', ...fields, ...eager.map(({ property }) => property)];
    return wanted.some((property) => this.propertyOf(object, property) === undefined);
  }

  private propertyOf(object: Instance, property: string): unknown {
    return holderOf(this.shapes, object, property)[property];
  }

  private treeOf(entity: string, paths: string[]): Options {
    return treeOf(paths.map((path) => this.shapes.fullPath(entity, path)));
  }
}

function columnsOf(shape: Shape): string[] {
  return ['label', ...(shape.version ? ['version'] : []), ...fieldsOf(shape)];
}

/** TypeORM may ignore an undefined key in `where`, and return any row. */
function whereOf(shape: Shape, key: unknown[]): Options {
  if (key.includes(undefined)) throw new Error(`A ${shape.name} with no key cannot be loaded`);
  return keyProperties(shape, key);
}
