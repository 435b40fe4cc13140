/** What a Node worker supplies for its ORM. The shared loop and player do the rest. */

import type { StepOf } from '../../../scenario/format.js';
import type { FieldLayout } from '../../../scenario/layout.js';
import type { Typed } from '../../../scenario/types/canonical.js';
import type { Connection, Dialect, Started } from '../protocol.js';
import type { OrmOptions, Reserved } from './settings.js';
import type { EntityClass, Instance, Shapes, ValueClass } from './shapes.js';
import type { DirectWrite, HandedBack } from './values/direct-rows.js';
import type { Form } from './values/forms.js';

/** Collects what goes into the reply to the current request. */
export interface Journal {
  sql(statement: string): void;
  note(text: string): void;
}

export interface Adapter {
  describe(): Pick<Started, 'orm' | 'settings'>;
  /** The options that a user may not set. */
  reserved: Reserved;
  /** The names of the installed release's options, or undefined if it cannot tell. */
  knownOptions(dialect: Dialect): string[] | undefined;
  /** What the printed source of a mapping takes from the ORM. It is called before each mapping is loaded. */
  exports(): object;
  /** Connects the ORM with one mapping. `options` are the user's, and those of the printed source. */
  open(connection: Connection, shapes: Shapes, journal: Journal, options: OrmOptions): Promise<Mapped>;
}

/** What the printed source of a mapping returns. */
export interface Loaded {
  classes?: Record<string, EntityClass>;
  valueClasses?: Record<string, ValueClass>;
  options?: OrmOptions;
}

export interface Written {
  op: 'insert' | 'delete';
  object: Instance;
}

export interface Mapped {
  newContext(): OrmContext;
  /** Releases the connection and all that the ORM keeps about this mapping. */
  close(): Promise<void>;
}

/** At most one of them is set. */
export type LoadOptions = Pick<StepOf<'load'>, 'only' | 'readOnly' | 'refresh'>;

export interface FlushOptions {
  commit: boolean;
  again: boolean;
  /** The program commits with no call of flush. */
  implicit?: boolean;
}

/**
 * The persistence context of one case. Whatever calls the ORM does so through `inOrm`. Values and keys are native
 * ones, and relations and paths go by their flat names. An ORM leaves out the methods for steps that its profile says
 * it cannot take.
 */
export interface OrmContext {
  /** The ORM's own choice for a field's value, or for the members of its array. */
  formOf?(field: Typed): Form | undefined;
  /** Its fields, embedded values and to-ones are null, unless `startsUnset`. Its collections are empty. */
  create(entity: string, label: string, key: unknown[] | null): Promise<Instance>;
  persist(object: Instance): Promise<void>;
  remove(object: Instance): Promise<void>;
  merge?(object: Instance): Promise<Instance>;
  refresh?(object: Instance): Promise<void>;
  softRemove?(object: Instance): Promise<void>;
  restore?(object: Instance): Promise<void>;
  lock?(object: Instance, mode: StepOf<'lock'>['mode']): Promise<void>;
  reference(entity: string, key: unknown[]): Promise<Instance>;
  /** The row's object, fully loaded. It may load the paths too, or leave them to `follow`. */
  find(entity: string, key: unknown[], paths: string[]): Promise<Instance>;
  findWith?(entity: string, key: unknown[], options: LoadOptions): Promise<Instance>;
  query(entity: string, paths: string[]): Promise<Instance[]>;
  /** What a relation holds, each fully loaded. The relation is loaded first only if it never was. */
  follow(object: Instance, property: string): Promise<Instance[]>;
  /** What a relation holds, or undefined if it is not loaded. It loads nothing. */
  peek(object: Instance, property: string): Instance[] | undefined;
  isLoaded(object: Instance): boolean;
  /** A part that the object does not have yet is undefined. */
  keyOf(object: Instance): unknown[];
  /** Assigns to a property of the object itself, which may be an outermost embedded value. */
  set(object: Instance, property: string, value: unknown): Promise<void>;
  /** What a program assigns to the field to have the database compute `text`, or append it. */
  sqlValue?(field: FieldLayout, kind: NonNullable<StepOf<'set'>['sql']>, text: string | null): unknown;
  /** `data` has an object for each embedded value that it names a part of, and the very targets of to-ones. */
  patch?(object: Instance, data: Instance, hasUnmapped: boolean): Promise<void>;
  preload?(entity: string, key: unknown[], data: Instance): Promise<Instance>;
  /** The program has changed something inside one of the object's values. */
  edited?(object: Instance): void;
  add(object: Instance, property: string, member: Instance): Promise<void>;
  drop(object: Instance, property: string, member: Instance): Promise<void>;
  clear(object: Instance, property: string): Promise<void>;
  replace(object: Instance, property: string, members: Instance[]): Promise<void>;
  /** A frozen array stands for an unmodifiable collection. */
  assign(object: Instance, property: string, members: readonly Instance[] | null): Promise<void>;
  /** Loops over the collection itself, not over a copy. */
  iterate(object: Instance, property: string, each: (member: Instance) => Promise<void>): Promise<void>;
  /** Makes the call in the transaction, which it opens if need be. A flush that commits follows. */
  writeDirectly?(write: DirectWrite): Promise<HandedBack>;
  /** Runs a second writer's SQL in the transaction, which it opens if need be. It does not go through `inOrm`. */
  interfere?(sql: string): Promise<void>;
  flush(options: FlushOptions): Promise<void>;
  /** For an ORM without a context: what its events have told since the last call. */
  takeWritten?(): Written[];
  begin(fork?: StepOf<'begin'>['fork']): Promise<void>;
  end(rollback: boolean): Promise<void>;
  /** Rolls back whatever is open and goes on with no objects. What it throws is not held against the ORM. */
  reset(): Promise<void>;
}
