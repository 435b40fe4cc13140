/** The triggers that record row writes. They write to a table, so a record rolls back with its write. */
import type { Dialect } from '../../worker/protocol.js';
import type { RowWrite } from '../database.js';
import { nameFor } from './names.js';
import { SYNTAX, type Syntax } from './syntax.js';

const OPS = ['insert', 'update', 'delete'] as const satisfies RowWrite['op'][];
export const CLEAR_AUDIT = 'DELETE FROM _writes';
export const SELECT_AUDIT = 'SELECT op, target FROM _writes ORDER BY place';

const COLUMNS = 'op VARCHAR(6) NOT NULL, target VARCHAR(64) NOT NULL';
const RECORD = 'INSERT INTO _writes (op, target) VALUES';

export interface Audit {
  /** Runs once, on the harness's connection to a new database. */
  install: string[];
  /** They go when their table is dropped. */
  triggers(table: string, index: number): string[];
}

function triggerPerOp(syntax: Syntax, body: (statement: string) => string): Audit['triggers'] {
  return (table, index) =>
    OPS.map((op) => {
      const event = `AFTER ${op.toUpperCase()} ON ${syntax.quote(table)} FOR EACH ROW`;
      const record = `${RECORD} ('${op}', ${syntax.literal(table)})`;
      return `CREATE TRIGGER ${nameFor(syntax, op, [index], [table])} ${event} ${body(record)}`;
    });
}

const sqlite: Audit = {
  install: [`CREATE TABLE _writes (place INTEGER PRIMARY KEY, ${COLUMNS})`],
  triggers: triggerPerOp(SYNTAX.sqlite, (statement) => `BEGIN ${statement}; END`),
};

const postgres: Audit = {
  install: [
    // A sequence would change what lastval() tells the ORM. The log position also grows with every write.
    `CREATE TABLE _writes (place pg_lsn NOT NULL, ${COLUMNS})`,
    `CREATE FUNCTION _record_write() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      INSERT INTO _writes VALUES (pg_current_wal_insert_lsn(), lower(TG_OP), TG_TABLE_NAME);
      RETURN NULL;
    END $$`,
    // Spares `fill` the function calls, and the table their dead rows.
    "SET flushcheck.harness = 'on'",
  ],
  triggers: (table) => [
    `CREATE TRIGGER _audit AFTER INSERT OR UPDATE OR DELETE ON ${SYNTAX.postgres.quote(table)} FOR EACH ROW
      WHEN (current_setting('flushcheck.harness', true) IS NULL) EXECUTE FUNCTION _record_write()`,
  ],
};

const h2: Audit = {
  // H2 would put unquoted names into capitals, in the results too.
  install: [`CREATE TABLE _writes (place BIGINT PRIMARY KEY, ${COLUMNS.replace(/op|target/g, '"$&"')})`],
  triggers: (table, index) => [
    `CREATE TRIGGER ${nameFor(SYNTAX.h2, 'audit', [index], [table])} AFTER INSERT, UPDATE, DELETE
      ON ${SYNTAX.h2.quote(table)} FOR EACH ROW CALL 'flushcheck.h2.Audit'`,
  ],
};

function mysqlFamily(syntax: Syntax): Audit {
  return {
    install: [
      `CREATE TABLE _writes (place BIGINT AUTO_INCREMENT PRIMARY KEY, ${COLUMNS}) ${syntax.tableOptions}`,
      // An account that may not create triggers then fails before any case runs.
      'CREATE TRIGGER _probe BEFORE UPDATE ON _writes FOR EACH ROW SET NEW.op = OLD.op',
      'DROP TRIGGER _probe',
    ],
    triggers: triggerPerOp(syntax, (statement) => statement),
  };
}

export const AUDIT: Record<Dialect, Audit> = {
  sqlite,
  h2,
  postgres,
  mariadb: mysqlFamily(SYNTAX.mariadb),
  mysql: mysqlFamily(SYNTAX.mysql),
};
