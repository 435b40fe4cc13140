import { randomBytes } from 'node:crypto';
import { InputError, suggest, unknownName } from '../../input/input-error.js';
import type { DatabaseServer, DatabaseSource } from './database.js';
import { dockerSource } from './docker.js';
import { startH2 } from './h2/server.js';
import { startMysql } from './local/mysql.js';
import { startPostgres } from './local/postgres.js';
import { startSqlite } from './sqlite.js';
import { urlSource } from './url.js';

export const DATABASES: { name: string; description: string }[] = [
  { name: 'sqlite', description: 'A file in a temporary folder (the default)' },
  { name: 'h2', description: 'In memory, for the JPA providers (the default where SQLite will not do)' },
  {
    name: 'postgres',
    description: "A throw-away PostgreSQL server: the host's, or else installed on first use",
  },
  { name: 'mariadb', description: "A throw-away server from the host's mariadbd" },
  {
    name: 'mysql',
    description: "A throw-away Oracle MySQL server: the host's, or else installed on first use",
  },
  { name: 'docker:IMAGE', description: 'A PostgreSQL, MariaDB or MySQL container, through Testcontainers' },
  {
    name: 'URL',
    description: 'New databases on your server: postgres://, postgresql://, mariadb:// or mysql://',
  },
];

type Start = (password: string, notify: (message: string) => void) => Promise<DatabaseServer>;

const LOCAL_SERVERS = new Map<string, Start>([
  ['h2', startH2],
  ['postgres', startPostgres],
  ['mariadb', (password, notify) => startMysql('mariadb', password, notify)],
  ['mysql', (password, notify) => startMysql('mysql', password, notify)],
]);

/** Understands one `--db` argument, or throws an `InputError`. Starts nothing. */
export function databaseSource(argument: string): DatabaseSource {
  if (argument === 'sqlite') return { label: argument, secrets: [], start: startSqlite };
  const password = randomBytes(18).toString('hex');
  const start = LOCAL_SERVERS.get(argument);
  if (start) return { label: argument, secrets: [password], start: (notify) => start(password, notify) };
  if (argument.startsWith('docker:')) return dockerSource(argument.slice('docker:'.length), password);
  const scheme = /^([a-z][a-z\d+.-]*):\/\//i.exec(argument)?.[1];
  if (scheme) return urlSource(scheme.toLowerCase(), argument);
  throw unknownDatabase(argument);
}

function unknownDatabase(argument: string): InputError {
  const names = ['sqlite', ...LOCAL_SERVERS.keys(), 'docker:IMAGE'];
  if (/^[\w.-]*$/.test(argument)) return new InputError(unknownName('database', argument, names));
  // More than a word may be a connection string of some other kind, so it is not quoted.
  const hint = suggest(argument.replace(/\W.*/s, ''), names);
  return new InputError(
    `unknown database. ${hint} A URL has the form postgres://USER:PASSWORD@HOST:PORT/DATABASE.`,
  );
}
