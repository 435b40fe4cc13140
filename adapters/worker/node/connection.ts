/** Connection settings that do not depend on the ORM. */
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

/** The `ssl` option of `pg` and `mysql2`. */
export function sslOf({ dialect, tls }: ServerConnection): false | Record<string, boolean> {
  if (tls === 'off') return false;
  const verify = tls === 'verify';
  // Unlike `pg`, `mysql2` checks the host name only on request.
  return dialect === 'postgres'
    ? { rejectUnauthorized: verify }
    : { rejectUnauthorized: verify, verifyIdentity: verify };
}
