import { statSync } from 'node:fs';
import type { Schema, SchemaTable, StoredRow } from '../../scenario/storage/schema.js';
import { TargetError } from '../target-error.js';
import type { Connection } from '../worker/protocol.js';
import { causeOf, placeOf } from './cause.js';
import { type Client, orElse } from './clients/client.js';
import type { RowWrite, Store } from './database.js';
import { installAudit } from './install-audit.js';
import { AUDIT, SELECT_AUDIT } from './sql/audit.js';
import { defineStatements, type SchemaNames } from './sql/ddl.js';
import { fillStatements, selectStatement } from './sql/dml.js';
import { SYNTAX, type Syntax } from './sql/syntax.js';

function inodeOf(connection: Connection): number | undefined {
  return connection.dialect === 'sqlite'
    ? statSync(connection.file, { throwIfNoEntry: false })?.ino
    : undefined;
}

/** The dialect's syntax, without the collations that this server lacks. */
async function syntaxOn(connection: Connection, client: Client): Promise<Syntax> {
  const syntax = SYNTAX[connection.dialect];
  if (!syntax.collations) return syntax;
  const rows = await client.query('SELECT collation_name AS name FROM information_schema.collations');
  const collations = syntax.collations.filter((collation) => rows.some(({ name }) => name === collation));
  if (collations.length === 0) {
    const wanted = syntax.collations.join(' or ');
    throw new Error(`the server is too old to compare text exactly. It needs the collation ${wanted}`);
  }
  return { ...syntax, collations };
}

/** A store on an empty database. It takes over `client`, and calls `drop` once that is closed. */
export async function storeOn(
  connection: Connection,
  client: Client,
  drop: () => Promise<unknown>,
): Promise<Store> {
  const syntax = await orElse(syntaxOn(connection, client), client.close);
  await orElse(installAudit(connection, client), client.close);
  const inode = inodeOf(connection);
  let tables: SchemaTable[] = [];
  let readAll = async (): Promise<StoredRow[][]> => [];
  let mayExist: SchemaNames = { tables: [], sequences: [] };
  let closing: Promise<void> | undefined;

  async function attempt<Result>(task: string, work: () => Promise<Result>): Promise<Result> {
    try {
      if (closing) throw new Error('the store is closed');
      return await work();
    } catch (error) {
      throw new TargetError(`${placeOf(connection)} could not ${task}: ${causeOf(error, connection)}`);
    }
  }

  async function define(next: Schema): Promise<void> {
    const names = { tables: next.tables.map((table) => table.name), sequences: next.sequences };
    const statements = defineStatements(syntax, AUDIT[connection.dialect], mayExist, next);
    // MariaDB and MySQL do not roll back DDL, so a failure can leave parts of either schema.
    mayExist = {
      tables: [...new Set([...mayExist.tables, ...names.tables])],
      sequences: [...new Set([...mayExist.sequences, ...names.sequences])],
    };
    await client.script(statements);
    mayExist = names;
    tables = next.tables;
    readAll = client.reader([SELECT_AUDIT, ...tables.map((table) => selectStatement(syntax, table))]);
  }

  async function probe(): Promise<void> {
    // Our connection outlives a deleted file, while the worker's next one makes an empty database in its place.
    if (inodeOf(connection) !== inode) throw new Error('the file is gone');
    await client.script(['SELECT 1']);
  }

  return {
    connection,
    probe: () => attempt('be reached any more', probe),
    define: (next) => attempt('create the tables', () => define(next)),
    fill: (rows) =>
      attempt(
        'fill the tables',
        async () => void (await client.script(fillStatements(syntax, tables, rows))),
      ),
    async read() {
      const [audit = [], ...results] = await attempt('read the tables', readAll);
      return {
        rows: Object.fromEntries(tables.map((table, index) => [table.name, results[index] ?? []])),
        writes: audit.map(({ op, target }) => ({ op: op as RowWrite['op'], table: String(target) })),
      };
    },
    close() {
      closing ??= client.close().then(async () => void (await drop().catch(() => {})));
      return closing;
    },
  };
}
