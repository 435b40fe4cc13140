/** What tests on real databases share. */

import { afterAll, afterEach, beforeEach } from 'vitest';
import type { Client, Parameter } from '../adapters/databases/clients/client.js';
import { openClient } from '../adapters/databases/clients/open-client.js';
import type { DatabaseServer, Store } from '../adapters/databases/database.js';
import { mysqlBinaries } from '../adapters/databases/local/mysql-binaries.js';
import { postgresBinaries } from '../adapters/databases/local/postgres-binaries.js';
import { databaseSource } from '../adapters/databases/registry.js';
import { missingTools } from '../adapters/orms/jpa/testing/missing-tools.js';
import type { Connection } from '../adapters/worker/protocol.js';
import { layoutOf } from '../scenario/layout-of.js';
import { type Schema, type StoredRows, schemaOf } from '../scenario/storage/schema.js';
import { skipFor } from './requires.js';

/** Those on which every ORM runs, each named after its dialect. */
export const DATABASES = ['sqlite', 'postgres', 'mariadb', 'mysql'] as const;

/** Trays and cups require each other. Tags have generated keys, a parent and links to trays. */
export const SCHEMA: Schema = schemaOf(
  layoutOf({
    entities: {
      Tray: {},
      Cup: { key: 'generated', fields: { code: { unique: true } } },
      Tag: { key: 'generated' },
    },
    relations: [
      {
        kind: 'many-to-one',
        owner: { entity: 'Cup', property: 'tray' },
        inverse: { entity: 'Tray' },
        required: true,
      },
      {
        kind: 'one-to-one',
        owner: { entity: 'Tray', property: 'best' },
        inverse: { entity: 'Cup' },
        required: true,
      },
      {
        kind: 'many-to-one',
        owner: { entity: 'Tag', property: 'parent' },
        inverse: { entity: 'Tag' },
        onDelete: 'set-null',
      },
      { kind: 'many-to-many', owner: { entity: 'Tray', property: 'tags' }, inverse: { entity: 'Tag' } },
    ],
  }),
  { linkRowsCascade: true },
);

export const ROWS: StoredRows = {
  tray: [{ id: 1, label: 'a', best_id: 1 }],
  cup: [{ id: 1, label: 'c', code: 'k', tray_id: 1 }],
  tag: [
    { id: 1, label: 's', parent_id: 2 },
    { id: 2, label: 't', parent_id: 1 },
  ],
  tray_tags: [{ tray_id: 1, tag_id: 2 }],
};

/** Why this server cannot be had, if so. A server that is present and fails to start is no reason to skip. */
export async function missingServer(name: string): Promise<string | undefined> {
  try {
    if (name === 'h2') return await missingTools();
    if (name === 'postgres') await postgresBinaries(() => {});
    if (name === 'mariadb' || name === 'mysql') {
      const notices: string[] = [];
      const { product, server } = await mysqlBinaries(name, (notice) => notices.push(notice));
      if (product !== name) return [...notices, `${server} is ${product}.`].join(' ');
    }
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

export function start(argument: string): Promise<DatabaseServer> {
  return databaseSource(argument).start(() => {});
}

export async function queryOnce(
  connection: Connection,
  sql: string,
  parameters?: Parameter[],
): ReturnType<Client['query']> {
  const client = await openClient(connection);
  return client.query(sql, parameters).finally(client.close);
}

export interface Bench {
  server: DatabaseServer;
  store: Store;
  /** A connection like a worker's, new for each test. */
  worker: Client;
}

/** One server for the enclosing `describe`. Each test begins with `schema` and `rows`. */
export function useStore(name: string, schema: Schema = SCHEMA, rows: StoredRows = ROWS): Bench {
  const bench: Partial<Bench> = {};
  beforeEach(async (context) => {
    const missing = bench.server ? undefined : await missingServer(name);
    if (missing) skipFor(context, missing);
    bench.server ??= await start(name);
    bench.store ??= await bench.server.createStore();
    await bench.store.define(schema);
    await bench.store.fill(rows);
    bench.worker = await openClient(bench.store.connection);
  });
  afterEach(() => bench.worker?.close());
  afterAll(() => bench.server?.stop());
  return bench as Bench;
}
