/**
 * The part of MikroORM that the worker uses. Its own types describe one release and entities that are known
 * at compile time; the worker has neither.
 */
import type { EntityClass, Instance } from '../../worker/node/shapes.js';

export type Options = Record<string, unknown>;

export interface Core {
  MikroORM: { init(options: Options): Promise<Orm> };
  EntitySchema: { REGISTRY: Map<unknown, unknown> };
  Collection: new () => Collection;
  DefaultLogger: new (options: Options) => { logQuery(context: { query: string }): void };
  FlushMode: { COMMIT: unknown; AUTO: unknown };
  LockMode: { OPTIMISTIC: unknown; PESSIMISTIC_WRITE: unknown };
  raw(sql: string, parameters: unknown[]): unknown;
  rel(entity: EntityClass, key: unknown): Instance;
  wrap(object: Instance): { isInitialized(): boolean; isManaged(): boolean };
}

export interface DriverPackage {
  NodeSqliteDialect: new (file: string) => object;
  [driver: string]: unknown;
}

export interface Orm {
  em: EntityManager;
  connect(): Promise<unknown>;
  close(force: boolean): Promise<void>;
}

export interface Driver {
  execute(sql: string): Promise<unknown>;
  convertException(error: Error): Error;
}

export interface EntityManager {
  fork(options: { flushMode: unknown }): EntityManager;
  getDriver(): Driver;
  getConnection(): {
    execute(sql: string, parameters: unknown[], method: 'run', transaction: object): Promise<unknown>;
  };
  lock(object: Instance, mode: unknown, options?: Options): Promise<void>;
  persist(object: Instance): unknown;
  remove(object: Instance): unknown;
  assign(object: Instance, data: Options, options?: Options): unknown;
  merge(object: Instance): Instance;
  refresh(object: Instance): Promise<unknown>;
  getReference(entity: EntityClass, key: unknown): Instance;
  find(entity: EntityClass, where: Options, options: Options): Promise<Instance[]>;
  findOneOrFail(entity: EntityClass, key: unknown, options?: Options): Promise<Instance>;
  populate(object: Instance, paths: string[]): Promise<unknown>;
  insert(entity: EntityClass, row: Instance | undefined): Promise<unknown>;
  insertMany(entity: EntityClass, rows: Instance[]): Promise<unknown[]>;
  upsert(entity: EntityClass, row: Instance | undefined, options: Options): Promise<Instance>;
  upsertMany(entity: EntityClass, rows: Instance[], options: Options): Promise<Instance[]>;
  nativeUpdate(entity: EntityClass, where: unknown, data: Instance): Promise<number>;
  nativeDelete(entity: EntityClass, where: unknown): Promise<number>;
  flush(): Promise<void>;
  begin(options: { ctx?: object }): Promise<void>;
  transactional(work: (em: EntityManager) => Promise<void>, options: { clear: boolean }): Promise<void>;
  commit(): Promise<void>;
  rollback(): Promise<void>;
  getTransactionContext(): object;
  setTransactionContext(transaction: object | undefined): void;
}

export interface UnitOfWork {
  getCollectionUpdates(): Collection[];
}

export interface Collection extends Iterable<Instance> {
  owner: Instance;
  /** Undefined after a collection that was not loaded has been overwritten. */
  getSnapshot(): Instance[] | undefined;
  isInitialized(): boolean;
  load(): Promise<unknown>;
  getItems(): Instance[];
  add(member: Instance): unknown;
  remove(member: Instance): unknown;
  removeAll(): void;
  set(members: Instance[]): void;
}
