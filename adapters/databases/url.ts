/** Database URLs. No message here quotes more than the scheme: in a malformed URL, any part may be the password. */
import { isIPv6 } from 'node:net';
import { userInfo } from 'node:os';
import { InputError, suggest, unknownName } from '../../input/input-error.js';
import type { NetworkConnection } from './clients/client.js';
import type { DatabaseSource } from './database.js';
import { connectServer } from './network-server.js';
import { refuseUnsupportedOption, TLS_OPTIONS, tlsSettingsOf } from './tls-settings.js';

const SCHEMES = new Map<string, NetworkConnection['dialect']>([
  ['postgres', 'postgres'],
  ['postgresql', 'postgres'],
  ['mariadb', 'mariadb'],
  ['mysql', 'mysql'],
]);

const OPTIONS = [...TLS_OPTIONS, 'user', 'password', 'allowPublicKeyRetrieval'];

const HOST = /^([\w.-]+|\[.+\])$/;
/** What precedes the host in a URL that has none. */
const BEFORE_NO_HOST = /^[^/]+\/\/([^/?#]*@)?(?=(:\d+)?([/?]|$))/;

/** With these, libpq would connect to another server, or in another way, than the URL shows. */
const REDIRECTIONS = ['PGHOSTADDR', 'PGSERVICE'];

export function urlSource(scheme: string, argument: string): DatabaseSource {
  const dialect = SCHEMES.get(scheme);
  if (!dialect) throw new InputError(unknownName('database URL scheme', scheme, [...SCHEMES.keys()]));
  const variables = dialect === 'postgres' ? process.env : {};
  const url = parse(scheme, withHost(argument, variables.PGHOST));
  complete(url, variables);
  const tls = tlsSettingsOf(dialect, url.searchParams);
  const admin = { ...loginOf(dialect, url), ...tls.connection };
  const options = {
    ...tls.options,
    ...(admin.allowPublicKeyRetrieval && { allowPublicKeyRetrieval: 'true' }),
  };
  const query = new URLSearchParams(options).toString().replaceAll('%2F', '/');
  return {
    label: `${scheme}://${url.username && `${url.username}@`}${url.host}${url.pathname}${query && `?${query}`}`,
    secrets: [...new Set([admin.password, ...passwordsAsTyped(argument)])].filter(Boolean),
    start: () => connectServer(admin),
  };
}

/** This comes before parsing, because a URL with a user or a port and no host does not parse. */
function withHost(argument: string, host: string | undefined): string {
  if (!host || !BEFORE_NO_HOST.test(argument)) return argument;
  if (!isIPv6(host) && !/^[\w.-]+$/.test(host))
    throw new InputError('PGHOST must be one host name or IP address. Sockets and lists are not supported.');
  return argument.replace(BEFORE_NO_HOST, (before) => before + (isIPv6(host) ? `[${host}]` : host));
}

/** Writes into the URL what it leaves to libpq's variables, so that its label works without them. */
function complete(url: URL, variables: NodeJS.ProcessEnv): void {
  const redirection = REDIRECTIONS.find((name) => variables[name]);
  if (redirection)
    throw new InputError(`${redirection} is set, and flushcheck does not support it. Unset it.`);
  const { PGPORT, PGUSER, PGDATABASE } = variables;
  if (!url.port && PGPORT) {
    if (!/^[1-9]\d*$/.test(PGPORT) || Number(PGPORT) > 65_535)
      throw new InputError('PGPORT must be one port number.');
    url.port = PGPORT;
  }
  url.username ||= encodeURIComponent(url.searchParams.get('user') || PGUSER || '');
  if (url.pathname.length <= 1 && PGDATABASE) url.pathname = `/${encodeURIComponent(PGDATABASE)}`;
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
  if (!HOST.test(url.hostname)) throw malformed(scheme, 'it needs a host name or an IP address');
  if (url.port === '0') throw malformed(scheme, 'its port is not valid');
  if (!/^\/?[^/;=&:]*$/.test(url.pathname)) throw malformed(scheme, 'its path is not one database name');
  const unknown = [...url.searchParams.keys()].find((option) => !OPTIONS.includes(option));
  if (unknown !== undefined) {
    refuseUnsupportedOption(unknown);
    throw new InputError(`the database URL has an unknown option. ${suggest(unknown, OPTIONS)}`);
  }
  return url;
}

function loginOf(dialect: NetworkConnection['dialect'], url: URL): Omit<NetworkConnection, 'tls'> {
  const decode = (part: string): string => {
    try {
      return decodeURIComponent(part);
    } catch {
      throw malformed(dialect, 'it has a broken percent escape');
    }
  };
  const { PGPASSWORD, MYSQL_PWD } = process.env;
  const defaults =
    dialect === 'postgres'
      ? { port: 5432, password: PGPASSWORD, database: 'postgres' }
      : { port: 3306, password: MYSQL_PWD, database: '' };
  const options = url.searchParams;
  return {
    dialect,
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || defaults.port),
    user: decode(url.username) || userInfo().username,
    password: decode(url.password) || options.get('password') || defaults.password || '',
    database: decode(url.pathname.slice(1)) || defaults.database,
    ...(allowsKeyRetrieval(dialect, options) && { allowPublicKeyRetrieval: true }),
  };
}

function allowsKeyRetrieval(dialect: NetworkConnection['dialect'], options: URLSearchParams): boolean {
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
