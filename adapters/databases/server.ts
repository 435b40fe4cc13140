import { randomBytes } from 'node:crypto';
import { TargetError } from '../target-error.js';
import type { Connection } from '../worker/protocol.js';
import { causeOf, placeOf } from './cause.js';
import { openClient } from './clients/open-client.js';
import type { DatabaseServer, Store } from './database.js';
import { SYNTAX } from './sql/syntax.js';
import { storeOn } from './store.js';

export type Identity = Pick<DatabaseServer, 'dialect' | 'name' | 'version'>;

/** How one kind of server keeps its databases. */
export interface Databases {
  connectionTo(name: string): Connection;
  create(name: string): Promise<unknown>;
  /** Also called when `create` has failed. */
  drop(name: string): Promise<unknown>;
  /** Removes whatever was started for these databases. Never throws. */
  release(): Promise<void>;
}

/** Keeps track of the stores, those still being made included, so that `stop` misses none. */
export function serverOf(identity: Identity, databases: Databases): DatabaseServer {
  const stores = new Map<string, Promise<Store>>();
  let stopping: Promise<void> | undefined;

  async function makeStore(name: string): Promise<Store> {
    const connection = databases.connectionTo(name);
    const drop = (): Promise<unknown> => databases.drop(name).finally(() => stores.delete(name));
    try {
      await databases.create(name);
      return await storeOn(connection, await openClient(connection), drop);
    } catch (error) {
      await drop().catch(() => {});
      throw new TargetError(
        `${placeOf(connection)} could not create a database: ${causeOf(error, connection)}`,
      );
    }
  }

  async function stop(): Promise<void> {
    await Promise.allSettled([...stores.values()].map(async (store) => (await store).close()));
    await databases.release();
  }

  return {
    ...identity,
    cannot: SYNTAX[identity.dialect].cannot,
    async createStore() {
      if (stopping) throw new TargetError(`${identity.name} has been stopped.`);
      const name = `flushcheck_${randomBytes(8).toString('hex')}`;
      const store = makeStore(name);
      stores.set(name, store);
      return store;
    },
    stop() {
      stopping ??= stop();
      return stopping;
    },
  };
}
