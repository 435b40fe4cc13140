/** Connection settings that do not depend on the ORM. The harness's own clients use them too. */
import { readFileSync } from 'node:fs';
import { connect, isIP, type Socket } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import type { Connection } from '../protocol.js';

export type ServerConnection = Exclude<Connection, { dialect: 'sqlite' }>;

export const SQLITE_PRAGMAS = [
  'pragma foreign_keys = on',
  'pragma synchronous = off',
  'pragma busy_timeout = 5000',
];

export const KEY_REFUSAL =
  "without TLS, this account's password is encrypted with a key from the server, which anybody on the network " +
  'could replace. Add sslmode=verify-full or sslmode=require to the URL, or else allowPublicKeyRetrieval=true.';

/** The connection's mode by libpq's name for it. */
export function sslModeOf(connection: Pick<ServerConnection, 'tls' | 'skipHostCheck'>) {
  if (connection.tls === 'verify') return connection.skipHostCheck ? 'verify-ca' : 'verify-full';
  return connection.tls === 'off' ? 'disable' : 'require';
}

/** For the `pg` package. It would take whatever is left out from the environment. */
export function pgOptions(connection: ServerConnection) {
  return { ssl: sslOf(connection) ?? false, sslnegotiation: 'postgres' } as const;
}

/** For the `mariadb` package. */
export function mariadbOptions(connection: ServerConnection) {
  const { allowPublicKeyRetrieval } = connection;
  return { ssl: sslOf(connection), ...(allowPublicKeyRetrieval && { allowPublicKeyRetrieval }) };
}

/** For the `mysql2` package. It checks the host only on request. */
export function mysql2Options(connection: ServerConnection) {
  const { ssl, ...rest } = mariadbOptions(connection);
  const verifyIdentity = sslModeOf(connection) === 'verify-full';
  return {
    ...rest,
    ssl: ssl && { ...ssl, verifyIdentity },
    ...(verifyIdentity && isIP(connection.host) !== 0 && { stream: () => namedSocket(connection) }),
  };
}

/** Older releases of `mysql2` always retrieve the key. These options refuse the logins that may need it. */
export function withoutKeyRetrieval({ tls, allowPublicKeyRetrieval }: ServerConnection) {
  if (tls !== 'off' || allowPublicKeyRetrieval) return {};
  const refuse = (): never => {
    throw new Error(KEY_REFUSAL);
  };
  return { authPlugins: { caching_sha2_password: refuse, sha256_password: refuse } };
}

type Ssl = Pick<ConnectionOptions, 'rejectUnauthorized' | 'host' | 'checkServerIdentity'> & { ca?: string };

function sslOf({ tls, host, caFile, skipHostCheck }: ServerConnection): Ssl | undefined {
  if (tls === 'off') return undefined;
  return {
    rejectUnauthorized: tls === 'verify',
    // Without it, Node compares the certificate with "localhost" wherever the host is an IP address.
    host,
    ...(caFile !== undefined && { ca: readFileSync(caFile, 'utf8') }),
    ...(skipHostCheck && { checkServerIdentity: () => undefined }),
  };
}

/** mysql2 does not pass `host` on to Node, whose last resort before "localhost" is the socket's `_host`. */
function namedSocket({ host, port }: ServerConnection): Socket {
  return Object.assign(connect({ host, port, noDelay: true, keepAlive: true }), { _host: host });
}
