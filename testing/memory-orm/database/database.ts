import type { DatabaseServer, Store } from '../../../adapters/databases/database.js';
import type { Connection } from '../../../adapters/worker/protocol.js';
import { UsageError } from '../errors.js';
import { Engine } from './engine.js';

const engines = new Map<string, Engine>();
let created = 0;

export function memoryServer(): DatabaseServer {
  const files: string[] = [];
  return {
    dialect: 'sqlite',
    name: 'memory',
    version: '1.0.0',
    cannot: {},
    async createStore() {
      created += 1;
      const file = `memory:${created}`;
      files.push(file);
      engines.set(file, new Engine());
      return storeAt({ dialect: 'sqlite', file });
    },
    async stop() {
      for (const file of files.splice(0)) engines.delete(file);
    },
  };
}

export function engineAt(connection: Connection): Engine {
  const engine = connection.dialect === 'sqlite' ? engines.get(connection.file) : undefined;
  if (!engine) throw new UsageError('the connection names no open store of a memory server');
  return engine;
}

function storeAt(connection: Extract<Connection, { dialect: 'sqlite' }>): Store {
  return {
    connection,
    async define(schema) {
      engineAt(connection).define(schema);
    },
    async fill(rows) {
      engineAt(connection).fill(rows);
    },
    async read() {
      return engineAt(connection).contents();
    },
    async probe() {
      engineAt(connection);
    },
    async close() {
      engines.delete(connection.file);
    },
  };
}
