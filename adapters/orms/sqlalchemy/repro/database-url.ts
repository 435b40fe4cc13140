/** The DATABASE_URL by which a test reaches a store, with the TLS options of its driver. */
import { execa } from 'execa';
import type { ServerConnection } from '../../../databases/clients/client.js';
import { TargetError } from '../../../target-error.js';
import { SERVERS } from './databases.js';

/** PyMySQL sends a password as Latin-1, and the server expects UTF-8. */
export function passwordFor({ dialect, password }: ServerConnection): string {
  return dialect === 'postgres' ? password : Buffer.from(password).toString('latin1');
}

export async function databaseUrl(connection: ServerConnection, python: string): Promise<string> {
  const { dialect, host, port, user, database } = connection;
  const login = [user, passwordFor(connection)].map(encodeURIComponent).join(':');
  const place = `${host.includes(':') ? `[${host}]` : host}:${port}`;
  const options = new URLSearchParams(await tlsOptions(connection, python));
  return `${SERVERS[dialect].scheme}://${login}@${place}/${database}?${options}`;
}

async function tlsOptions(
  { dialect, tls, allowPublicKeyRetrieval }: ServerConnection,
  python: string,
): Promise<Record<string, string>> {
  const isPostgres = dialect === 'postgres';
  if (tls === 'off' && isPostgres) return { sslmode: 'disable' };
  // PyMySQL has no switch for retrieval, but does not ask for a key if it has been given one.
  if (tls === 'off')
    return { ssl_disabled: 'true', ...(!allowPublicKeyRetrieval && { server_public_key: 'none' }) };
  if (tls === 'require') return isPostgres ? { sslmode: 'require' } : { ssl_check_hostname: 'false' };
  const script = 'import ssl; print(ssl.get_default_verify_paths().cafile or "")';
  const { stdout: authorities } = await execa(python, ['-I', '-c', script]);
  if (isPostgres) return { sslmode: 'verify-full', sslrootcert: authorities || 'system' };
  // Without a file of authorities, PyMySQL would verify nothing.
  if (!authorities)
    throw new TargetError('Python knows no file of certificate authorities. Set SSL_CERT_FILE.');
  return { ssl_ca: authorities, ssl_check_hostname: 'true' };
}
