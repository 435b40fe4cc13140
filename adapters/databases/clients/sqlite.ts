import Database from 'libsql';
import type { StoredRow } from '../../../scenario/storage/schema.js';
import { type Client, LOCK_TIMEOUT_MS } from './client.js';

export function openSqlite(file: string): Client {
  const database = new Database(file, { timeout: LOCK_TIMEOUT_MS });
  database.exec('PRAGMA synchronous = OFF; PRAGMA foreign_keys = ON');
  // libsql aborts the process on some calls to a closed database.
  const requireOpen = (): void => {
    if (!database.open) throw new Error('The connection is closed');
  };
  return {
    async query(sql, parameters = []) {
      requireOpen();
      // libsql binds every number as a float, which a text column would store as "1.0".
      const values = parameters.map((value) => (Number.isInteger(value) ? BigInt(value as number) : value));
      const statement = database.prepare(sql);
      if (statement.reader) return statement.all(values) as StoredRow[];
      statement.run(values);
      return [];
    },
    async script(statements) {
      requireOpen();
      try {
        database.exec(statements.join(';\n'));
      } catch (error) {
        if (database.inTransaction) database.exec('ROLLBACK');
        throw error;
      }
    },
    reader(queries) {
      requireOpen();
      const statements = queries.map((query) => database.prepare(query));
      return async () => {
        requireOpen();
        return statements.map((statement) => statement.all() as StoredRow[]);
      };
    },
    async close() {
      if (database.open) database.close();
    },
  };
}
