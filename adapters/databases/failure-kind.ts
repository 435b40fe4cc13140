import type { Dialect, WorkerFailure } from '../worker/protocol.js';

/** `server` is a lost connection, a shutdown, a full disk, a lock timeout or the like: never the ORM's fault. */
export type DatabaseFailureKind =
  'unique-violation' | 'foreign-key-violation' | 'not-null-violation' | 'invalid-sql' | 'server';

type Patterns = [DatabaseFailureKind, RegExp][];

const oneOf = (...codes: (string | number)[]): RegExp => new RegExp(`^(${codes.join('|')})$`);

/** Appendix A of PostgreSQL's manual. */
const POSTGRES_CODES: Patterns = [
  ['unique-violation', oneOf(23505)],
  ['foreign-key-violation', oneOf(23503, 23001)],
  ['not-null-violation', oneOf(23502)],
  // A protocol violation is how the server refuses a wrong number of parameters.
  ['invalid-sql', oneOf('08P01')],
  ['server', oneOf('(08|28|3D|40|53|57|58|F0|XX)...', '55P03', '25P0[34]', 25006, 42501)],
  ['invalid-sql', oneOf('(0A|2[0-7B-F]|3[489BF]|4[24]|5[45]|P0)...')],
];

const MYSQL_CODES: Patterns = [
  ['unique-violation', oneOf(1022, 1062, 1169, 1586, 'ER_DUP_ENTRY')],
  ['foreign-key-violation', oneOf(1216, 1217, 1451, 1452, 'ER_(NO_REFERENCED_ROW|ROW_IS_REFERENCED)(_2)?')],
  ['not-null-violation', oneOf(1048, 1263, 1364, 'ER_BAD_NULL_ERROR', 'ER_NO_DEFAULT_FOR_FIELD')],
  // Disk, memory and threads.
  ['server', oneOf(3, 5, 1021, 1026, 1030, 1037, 1038, 1041, 1114, 1135, 1180, 1206, 1637)],
  // Logins, limits and read-only servers.
  ['server', oneOf(1040, 1044, 1045, 1049, 1129, 1130, 1142, 1203, 1226, 1290, 1836)],
  // Lock timeouts, deadlocks and interruptions.
  ['server', oneOf(1205, 1213, 1317, 1969, 3024)],
  // Shutdown and the network. The numbers from 2000 are the client library's.
  ['server', oneOf(1053, 1152, '115[4-9]', '116[01]', 1927, 4031, '200[236]', 2013, 2055)],
  ['invalid-sql', oneOf('[134]\\d{3}')],
];

/** The class `org.h2.api.ErrorCode`. Its SQLSTATEs are its error numbers, with few exceptions. */
const H2_CODES: Patterns = [
  ['unique-violation', oneOf(23505)],
  ['foreign-key-violation', oneOf(23503, 23506)],
  ['not-null-violation', oneOf(23502)],
  // Logins, lock timeouts, deadlocks, cancelled statements, files, memory, and a closed database or connection.
  ['server', oneOf('(08|28|40)...', 'HYT00', 57014, 90028, 90031, 90108, 90067, 90098, 90121, 90146)],
  ['invalid-sql', oneOf('[0-9H][0-9A-Z]{4}')],
];

const SQLITE_CODES: Patterns = [
  ['unique-violation', oneOf('SQLITE_CONSTRAINT_(UNIQUE|PRIMARYKEY|ROWID)')],
  ['foreign-key-violation', oneOf('SQLITE_CONSTRAINT_FOREIGNKEY')],
  ['not-null-violation', oneOf('SQLITE_CONSTRAINT_NOTNULL')],
  ['server', /^SQLITE_(BUSY|NOMEM|READONLY|INTERRUPT|IOERR|CORRUPT|FULL|CANTOPEN|PROTOCOL|NOTADB)/],
];

const NETWORK_CODE = /^(E(CONN\w+|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOTFOUND)|PROTOCOL_\w+)$/;

/** What the drivers for Node, Java and Python say when they have no server to talk to. */
const LOST_CONNECTION: Patterns = [
  ['server', /\bE(CONNREFUSED|CONNRESET|PIPE|TIMEDOUT)\b|broken pipe|socket (error|has been ended)/i],
  [
    'server',
    /connection (is |was |has been )?(terminated|refused|reset|lost|closed|killed|in closed state)/i,
  ],
  ['server', /(lost|closed the|terminating) connection|is not queryable|server has gone away/i],
  ['server', /communications link failure|I\/O error occurred|too many (connections|clients)|no space left/i],
];

const POSTGRES_MESSAGES: Patterns = [
  ['unique-violation', /violates unique constraint/],
  ['foreign-key-violation', /violates foreign key constraint/],
  ['not-null-violation', /violates not-null constraint/],
  ['server', /the database system is|canceling statement due to|deadlock detected|out of (shared )?memory/],
  ...LOST_CONNECTION,
];

const MYSQL_MESSAGES: Patterns = [
  ['unique-violation', /Duplicate entry/],
  ['foreign-key-violation', /a foreign key constraint fails/],
  ['not-null-violation', /cannot be null|doesn't have a default value/],
  ['server', /Lock wait timeout|Deadlock found|shutdown in progress|execution was interrupted|Disk full/],
  ...LOST_CONNECTION,
];

const H2_MESSAGES: Patterns = [
  ['unique-violation', /Unique index or primary key violation/],
  ['foreign-key-violation', /Referential integrity constraint violation/],
  ['not-null-violation', /NULL not allowed for column/],
  ['server', /Connection is broken|Timeout trying to lock|Deadlock detected|Out of memory/],
  ...LOST_CONNECTION,
];

const SQLITE_MESSAGES: Patterns = [
  ['unique-violation', /UNIQUE constraint failed/],
  ['foreign-key-violation', /FOREIGN KEY constraint failed/],
  ['not-null-violation', /NOT NULL constraint failed/],
  ['server', /database is locked|database or disk is full|disk I\/O error|unable to open database/],
  ['server', /disk image is malformed|file is not a database|readonly database|out of memory/],
];

const SIGNS: Record<Dialect, { codes: Patterns; messages: Patterns }> = {
  sqlite: { codes: SQLITE_CODES, messages: SQLITE_MESSAGES },
  h2: { codes: H2_CODES, messages: H2_MESSAGES },
  postgres: { codes: POSTGRES_CODES, messages: POSTGRES_MESSAGES },
  mariadb: { codes: MYSQL_CODES, messages: MYSQL_MESSAGES },
  mysql: { codes: MYSQL_CODES, messages: MYSQL_MESSAGES },
};

/** Why the database refused. The code decides where it can, since a message may hold the user's text. */
export function databaseFailureKind(dialect: Dialect, failure: WorkerFailure): DatabaseFailureKind {
  const { codes, messages } = SIGNS[dialect];
  const { code = '', message } = failure;
  if (NETWORK_CODE.test(code)) return 'server';
  // The whole message comes second, for an ORM that puts the database's own words in quotes.
  return (
    kindOf(code, codes) ??
    kindOf(withoutLiterals(message), messages) ??
    kindOf(message, messages) ??
    'invalid-sql'
  );
}

function kindOf(text: string, patterns: Patterns): DatabaseFailureKind | undefined {
  return patterns.find(([, pattern]) => pattern.test(text))?.[0];
}

/** ORMs add the statement and its values, and a value may read like an error. */
function withoutLiterals(message: string): string {
  return message.replace(/(?<!\w)'[^']*(?:''[^']*)*'/g, "''");
}
