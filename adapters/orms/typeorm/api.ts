/**
 * The part of TypeORM that the worker uses. Its own types describe one release and entities that are known
 * at compile time; the worker has neither.
 */
import type { EntityClass, Instance } from '../../worker/node/shapes.js';

export type Options = Record<string, unknown>;
export interface TypeOrm {
  DataSource: new (options: Options) => DataSource;
  /** Where decorators register, for the whole process. */
  getMetadataArgsStorage(): Record<string, unknown>;
}

/** A row of a link table has no entity, and neither has an orphan. */
export interface Subscriber {
  afterInsert(event: { entity?: Instance }): void;
  afterRemove(event: { entity?: Instance }): void;
}

export interface DataSource {
  manager: EntityManager;
  subscribers: Subscriber[];
  initialize(): Promise<unknown>;
  destroy(): Promise<void>;
  createQueryRunner(): QueryRunner;
}

export interface QueryRunner {
  manager: EntityManager;
  /** Inside a transaction these three act on a savepoint. */
  startTransaction(): Promise<void>;
  commitTransaction(): Promise<void>;
  rollbackTransaction(): Promise<void>;
  release(): Promise<void>;
}

export interface EntityManager {
  query(sql: string): Promise<unknown>;
  find(entity: EntityClass, options: Options): Promise<Instance[]>;
  findOneOrFail(entity: EntityClass, options: Options): Promise<Instance>;
  merge(entity: EntityClass, object: Instance, data: Instance): Instance;
  preload(entity: EntityClass, data: Instance): Promise<Instance | undefined>;
  save(objects: Instance[], options?: Options): Promise<unknown>;
  softRemove(objects: Instance[]): Promise<unknown>;
  recover(objects: Instance[]): Promise<unknown>;
  remove(objects: Instance[]): Promise<unknown>;
  insert(entity: EntityClass, rows: Instance[]): Promise<{ identifiers: (Instance | undefined)[] }>;
  update(entity: EntityClass, criteria: unknown, changes: Instance): Promise<unknown>;
  upsert(entity: EntityClass, rows: Instance[], conflictPaths: string[]): Promise<unknown>;
  delete(entity: EntityClass, criteria: unknown): Promise<unknown>;
  createQueryBuilder(): { insert(): InsertBuilder };
}

interface InsertBuilder {
  into(entity: EntityClass): this;
  values(rows: Instance[]): this;
  orIgnore(): this;
  orUpdate(overwritten: string[], conflict: string[], options: Options): this;
  execute(): Promise<unknown>;
}
