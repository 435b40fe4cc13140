import type { StoredRow } from '../../../scenario/storage/schema.js';
import type { Connection } from '../../worker/protocol.js';

export type NetworkConnection = Exclude<Connection, { dialect: 'sqlite' | 'h2' }>;
export type Parameter = StoredRow[string];

/** One connection, with foreign keys enforced. Its calls reject with the driver's own errors. */
export interface Client {
  /** Runs one statement and returns its rows, if any. Placeholders are the dialect's own: `?` or `$1`. */
  query(sql: string, parameters?: Parameter[]): Promise<StoredRow[]>;
  /** Runs statements in one round trip. After a failure no transaction is left open. */
  script(statements: string[]): Promise<unknown>;
  /** Returns a function that runs these queries in one round trip, valid until the tables change. */
  reader(queries: string[]): () => Promise<StoredRow[][]>;
  /** Never throws, and may be called twice. */
  close(): Promise<void>;
}

export const CONNECT_TIMEOUT_MS = 5_000;
/** A worker that hangs in a transaction must not hang the harness too. */
export const LOCK_TIMEOUT_MS = 5_000;
/** For a server that stops answering and keeps its sockets open. */
export const ANSWER_TIMEOUT_MS = 60_000;

/** If `work` fails, it cleans up and rejects with that failure, whatever the clean-up comes to. */
export async function orElse<T>(work: Promise<T>, cleanUp: (error: unknown) => unknown): Promise<T> {
  try {
    return await work;
  } catch (error) {
    await Promise.allSettled([cleanUp(error)]);
    throw error;
  }
}
