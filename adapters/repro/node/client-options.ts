/**
 * Writes the function with which a test reads the options of DATABASE_URL. The ORMs drop them, or leave them to a
 * client that gives them another meaning. adapters/worker/node/connection.ts does the same for the workers.
 */
import { block, Code, importOf } from './source.js';

/** The package that talks to the server. `older mysql2` retrieves the server's public key unasked. */
export type Client = 'pg' | 'mariadb' | 'mysql2' | 'older mysql2';

export const BARE_URL = new Code("url.split('?')[0]");
export const CLIENT_OPTIONS = new Code('clientOptions(url)');

export function clientImports(client: Client | undefined): string[] {
  if (!client) return [];
  const sockets = client.endsWith('mysql2') ? [importOf(['connect'], 'node:net')] : [];
  return [importOf(['readFileSync'], 'node:fs'), ...sockets];
}

export function clientHelper(client: Client | undefined): string[] {
  if (!client) return [];
  const head = "/** Reads the URL's options for the database client. */\nfunction clientOptions(url: string)";
  return [block(head, [...reading(client), ...plain(client), ...encrypted(client)])];
}

function reading(client: Client): string[] {
  const [ca, mode, more] =
    client === 'pg'
      ? [' = process.env.PGSSLROOTCERT', 'process.env.PGSSLMODE || ', '']
      : ['', '', ', allowPublicKeyRetrieval'];
  return [
    `const { hostname, ${client.endsWith('mysql2') ? 'port, ' : ''}searchParams } = new URL(url);`,
    `const { sslmode, sslrootcert${ca}${more}, ...others } = Object.fromEntries(searchParams);`,
    `const mode = sslmode || ${mode}(sslrootcert ? 'verify-full' : 'disable');`,
    "if (Object.keys(others).length > 0 || !['disable', 'require', 'verify-ca', 'verify-full'].includes(mode))",
    `  throw new Error('DATABASE_URL takes sslmode (disable, require, verify-ca, verify-full), sslrootcert${more}');`,
  ];
}

function plain(client: Client): string[] {
  if (client === 'pg') return ["if (mode === 'disable') return { ssl: false };"];
  const allowed =
    "if (mode === 'disable' && allowPublicKeyRetrieval === 'true') return { allowPublicKeyRetrieval: true };";
  if (client !== 'older mysql2') return [allowed, "if (mode === 'disable') return {};"];
  return [
    allowed,
    block(
      'const refuse = () =>',
      ["throw new Error('This account needs sslmode or allowPublicKeyRetrieval=true');"],
      ';',
    ),
    "if (mode === 'disable') return { authPlugins: { caching_sha2_password: refuse, sha256_password: refuse } };",
  ];
}

function encrypted(client: Client): string[] {
  const trust = [
    "const host = hostname.replace(/^\\[|\\]$/g, '');",
    "const ca = sslrootcert && sslrootcert !== 'system' ? readFileSync(sslrootcert, 'utf8') : undefined;",
    "const ssl = { ca, rejectUnauthorized: mode !== 'require' || !!sslrootcert };",
  ];
  if (!client.endsWith('mysql2')) {
    return [
      ...trust,
      "return { ssl: { ...ssl, host, ...(mode !== 'verify-full' && { checkServerIdentity: () => undefined }) } };",
    ];
  }
  return [
    ...trust,
    '// Without `_host`, the certificate of an IP address would be compared with "localhost".',
    'const stream = () => Object.assign(connect({ host, port: +port || 3306, noDelay: true }), { _host: host });',
    "return { ssl: { ...ssl, verifyIdentity: mode === 'verify-full' }, stream };",
  ];
}
