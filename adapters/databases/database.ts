import type { Schema, StoredRows } from '../../scenario/storage/schema.js';
import type { Connection, Dialect } from '../worker/protocol.js';

/** One `--db` argument, understood but not yet started. */
export interface DatabaseSource {
  /** The argument as it may be shown: a URL has no password here. */
  readonly label: string;
  /** Strings that must never reach a log or a report. */
  readonly secrets: readonly string[];
  /** Throws a `TargetError` that says what to do. `notify` announces slow work, such as an install. */
  start(notify: (message: string) => void): Promise<DatabaseServer>;
}

export interface DatabaseServer {
  readonly dialect: Dialect;
  /** As the server reports itself. */
  readonly name: string;
  readonly version: string;
  /** What this database cannot express, each with the reason. */
  readonly cannot: Partial<Record<'sequence-key' | 'deferred-key' | 'deferred-unique', string>>;
  /** Makes a new, uniquely named database for one worker. */
  createStore(): Promise<Store>;
  /** Closes every store and removes all that `start` made. Never throws, and may be called twice. */
  stop(): Promise<void>;
}

export interface RowWrite {
  op: 'insert' | 'update' | 'delete';
  table: string;
}

export interface Contents {
  /** Every committed row of every table. */
  rows: StoredRows;
  /** Every committed row write since `fill`, in order, as audit triggers saw them. */
  writes: RowWrite[];
}

/** The harness's own connection to one database. It holds no lock between calls. */
export interface Store {
  /** How the worker reaches the same database. */
  readonly connection: Connection;
  /** Replaces all tables and sequences with these, empty. */
  define(schema: Schema): Promise<void>;
  /** Replaces all rows with these, which are legal as a whole but may form cycles. It empties the audit. */
  fill(rows: StoredRows): Promise<void>;
  read(): Promise<Contents>;
  /** Rejects if the database can no longer be reached, whatever state its tables are in. */
  probe(): Promise<void>;
  /** Drops the database. Never throws, and may be called twice. */
  close(): Promise<void>;
}
