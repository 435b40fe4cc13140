/** The DATABASE_URL by which a test reaches a store, with the TLS options of its driver. */

import { execa } from 'execa';
import type { NetworkConnection } from '../../../databases/clients/client.js';
import { urlOf } from '../../../repro/run.js';
import { TargetError } from '../../../target-error.js';
import { sslModeOf } from '../../../worker/node/connection.js';
import { SERVERS } from './databases.js';

/** PyMySQL sends a password as Latin-1, and the server expects UTF-8. */
function passwordFor({ dialect, password }: NetworkConnection): string {
  return dialect === 'postgres' ? password : Buffer.from(password).toString('latin1');
}

export async function databaseUrl(connection: NetworkConnection, python: string): Promise<string> {
  const options = new URLSearchParams(await tlsOptions(connection, python));
  return urlOf(
    SERVERS[connection.dialect].scheme,
    { ...connection, password: passwordFor(connection) },
    `${options}`,
  );
}

async function tlsOptions(connection: NetworkConnection, python: string): Promise<Record<string, string>> {
  const { dialect, tls, caFile, skipHostCheck, allowPublicKeyRetrieval } = connection;
  const authorities = tls === 'verify' ? (caFile ?? (await defaultAuthorities(python))) : undefined;
  if (dialect === 'postgres') {
    // With a Kerberos ticket, libpq would use that kind of encryption in place of TLS.
    const mode = { sslmode: sslModeOf(connection), gssencmode: 'disable' };
    return tls === 'verify' ? { ...mode, sslrootcert: authorities || 'system' } : mode;
  }
  // PyMySQL has no switch for retrieval, but does not ask for a key if it has been given one.
  if (tls === 'off')
    return { ssl_disabled: 'true', ...(!allowPublicKeyRetrieval && { server_public_key: 'none' }) };
  if (tls === 'require') return { ssl_check_hostname: 'false' };
  // Without a file of authorities, PyMySQL would verify nothing.
  if (!authorities)
    throw new TargetError('Python knows no file of certificate authorities. Give the URL sslrootcert.');
  return { ssl_ca: authorities, ssl_check_hostname: String(!skipHostCheck) };
}

async function defaultAuthorities(python: string): Promise<string> {
  const script = 'import ssl; print(ssl.get_default_verify_paths().cafile or "")';
  return (await execa(python, ['-I', '-c', script])).stdout;
}

/** Unsets libpq's variables. The URL already holds what the harness made of them. */
export function withoutLibpqVariables(): Record<string, undefined> {
  const names = Object.keys(process.env).filter((name) => name.startsWith('PG'));
  return Object.fromEntries(names.map((name) => [name, undefined]));
}
