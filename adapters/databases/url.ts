/** Database URLs. No message here quotes more than the scheme: in a malformed URL, any part may be the password. */
import { userInfo } from 'node:os';
import { InputError, suggest, unknownName } from '../../scenario/input-error.js';
import type { ServerConnection } from './clients/client.js';
import type { DatabaseSource } from './database.js';
import { connectServer } from './network-server.js';

const SCHEMES = new Map<string, ServerConnection['dialect']>([
  ['postgres', 'postgres'],
  ['postgresql', 'postgres'],
  ['mariadb', 'mariadb'],
  ['mysql', 'mysql'],
]);

/** PostgreSQL's spellings, then MySQL's. */
const TLS_MODES = new Map<string, ServerConnection['tls']>([
  ['disable', 'off'],
  ['require', 'require'],
  ['verify-full', 'verify'],
  ['disabled', 'off'],
  ['required', 'require'],
  ['verify_identity', 'verify'],
]);

const OPTIONS = ['sslmode', 'ssl-mode', 'user', 'password', 'allowPublicKeyRetrieval'];

export function urlSource(scheme: string, argument: string): DatabaseSource {
  const dialect = SCHEMES.get(scheme);
  if (!dialect) throw new InputError(unknownName('database URL scheme', scheme, [...SCHEMES.keys()]));
  const url = parse(scheme, argument);
  const admin = connectionOf(dialect, url);
  const user = url.username || encodeURIComponent(url.searchParams.get('user') ?? '');
  const query = [
    ...(admin.tls === 'off' ? [] : [`sslmode=${admin.tls === 'verify' ? 'verify-full' : 'require'}`]),
    ...(admin.allowPublicKeyRetrieval ? ['allowPublicKeyRetrieval=true'] : []),
  ].join('&');
  return {
    label: `${scheme}://${user && `${user}@`}${url.host}${url.pathname}${query && `?${query}`}`,
    secrets: [...new Set([admin.password, ...passwordsAsTyped(argument)])].filter(Boolean),
    start: () => connectServer(admin),
  };
}

function malformed(scheme: string, problem: string): InputError {
  return new InputError(
    `malformed database URL: ${problem}. Write ${scheme}://USER:PASSWORD@HOST:PORT/DATABASE, ` +
      'and percent-encode any of @ / ? # % in the password.',
  );
}

function parse(scheme: string, argument: string): URL {
  if (!URL.canParse(argument)) throw malformed(scheme, 'its host or port is not valid');
  const url = new URL(argument);
  // An unescaped / ? or # in the password pushes the rest of it, and the host, into these parts.
  if (argument.includes('#') || `${url.pathname}${url.search}`.includes('@')) {
    throw malformed(scheme, 'it has a stray @ or #');
  }
  if (!/^([\w.-]+|\[.+\])$/.test(url.hostname))
    throw malformed(scheme, 'it needs a host name or an IP address');
  if (url.port === '0') throw malformed(scheme, 'its port is not valid');
  if (!/^\/?[^/;=&:]*$/.test(url.pathname)) throw malformed(scheme, 'its path is not one database name');
  const unknown = [...url.searchParams.keys()].find((option) => !OPTIONS.includes(option));
  if (unknown !== undefined) {
    throw new InputError(`the database URL has an unknown option. ${suggest(unknown, OPTIONS)}`);
  }
  return url;
}

function connectionOf(dialect: ServerConnection['dialect'], url: URL): ServerConnection {
  const decode = (part: string): string => {
    try {
      return decodeURIComponent(part);
    } catch {
      throw malformed(dialect, 'it has a broken percent escape');
    }
  };
  const { PGUSER, PGPASSWORD, MYSQL_PWD } = process.env;
  const defaults =
    dialect === 'postgres'
      ? { port: 5432, user: PGUSER, password: PGPASSWORD, database: 'postgres' }
      : { port: 3306, user: undefined, password: MYSQL_PWD, database: '' };
  const options = url.searchParams;
  const mode = (options.get('sslmode') ?? options.get('ssl-mode') ?? 'disable').toLowerCase();
  const tls = TLS_MODES.get(mode);
  if (!tls) throw new InputError('the sslmode of a database URL must be disable, require or verify-full.');
  return {
    dialect,
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || defaults.port),
    user: decode(url.username) || options.get('user') || defaults.user || userInfo().username,
    password: decode(url.password) || options.get('password') || defaults.password || '',
    database: decode(url.pathname.slice(1)) || defaults.database,
    tls,
    ...(allowsKeyRetrieval(dialect, options) && { allowPublicKeyRetrieval: true }),
  };
}

function allowsKeyRetrieval(dialect: ServerConnection['dialect'], options: URLSearchParams): boolean {
  const value = options.get('allowPublicKeyRetrieval')?.toLowerCase();
  if (value === undefined) return false;
  if (dialect === 'postgres') throw new InputError('allowPublicKeyRetrieval is no option of PostgreSQL.');
  if (value !== 'true' && value !== 'false')
    throw new InputError('the allowPublicKeyRetrieval of a database URL must be true or false.');
  return value === 'true';
}

/** The parser changes the spelling, and a message elsewhere may quote the command line. */
function passwordsAsTyped(argument: string): string[] {
  return [/\/\/[^:/]*:(.*)@/s, /[?&]password=([^&]*)/].map((pattern) => pattern.exec(argument)?.[1] ?? '');
}
