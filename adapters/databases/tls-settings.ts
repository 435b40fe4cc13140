/** What a database URL and libpq's variables say about TLS. A setting that cannot be honoured is refused. */
import { X509Certificate } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '../../input/input-error.js';
import type { NetworkConnection } from './clients/client.js';

type Mode = 'disable' | 'require' | 'verify-ca' | 'verify-full';

export interface TlsSettings {
  connection: Pick<NetworkConnection, 'tls' | 'caFile' | 'skipHostCheck'>;
  /** The options with which a URL means the same, whatever the environment holds. */
  options: Record<string, string>;
}

/** A value, and where the user wrote it. */
interface Setting {
  value: string;
  place: string;
}

/** In each list, PostgreSQL's spellings come before MySQL's. */
const MODE_OPTIONS = ['sslmode', 'ssl-mode'];
const CA_OPTIONS = ['sslrootcert', 'ssl-ca'];
const MODES = new Map<string, Mode>([
  ['disable', 'disable'],
  ['require', 'require'],
  ['verify-ca', 'verify-ca'],
  ['verify-full', 'verify-full'],
  ['disabled', 'disable'],
  ['required', 'require'],
  ['verify_ca', 'verify-ca'],
  ['verify_identity', 'verify-full'],
]);

export const TLS_OPTIONS = [...MODE_OPTIONS, ...CA_OPTIONS];

interface Unsupported {
  feature: string;
  options: string[];
  /** Each with the values that ask for nothing more than flushcheck does anyway. */
  variables: Record<string, string[]>;
}

const UNSUPPORTED: Unsupported[] = [
  {
    feature: 'client certificates',
    options: ['sslcert', 'sslkey', 'sslpassword', 'sslcertmode', 'ssl-cert', 'ssl-key'],
    variables: { PGSSLCERT: [], PGSSLKEY: [], PGSSLCERTMODE: ['allow', 'disable'] },
  },
  {
    feature: 'certificate revocation lists',
    options: ['sslcrl', 'sslcrldir', 'ssl-crl', 'ssl-crlpath'],
    variables: { PGSSLCRL: [], PGSSLCRLDIR: [] },
  },
  { feature: 'a folder of certificate authorities', options: ['ssl-capath'], variables: {} },
  {
    feature: 'a choice of TLS versions or ciphers',
    options: ['ssl_min_protocol_version', 'ssl_max_protocol_version', 'tls-version', 'ssl-cipher'],
    variables: {
      PGSSLMINPROTOCOLVERSION: ['TLSv1', 'TLSv1.1', 'TLSv1.2'],
      PGSSLMAXPROTOCOLVERSION: ['TLSv1.3'],
    },
  },
  {
    feature: 'changes to the TLS handshake',
    options: ['sslnegotiation', 'sslsni', 'sslcompression'],
    variables: { PGSSLNEGOTIATION: ['postgres'], PGSSLSNI: ['1'], PGSSLCOMPRESSION: ['0'] },
  },
  {
    feature: 'channel binding',
    options: ['channel_binding'],
    variables: { PGCHANNELBINDING: ['disable', 'prefer'] },
  },
  {
    feature: 'GSSAPI encryption',
    options: ['gssencmode'],
    variables: { PGGSSENCMODE: ['disable', 'prefer'] },
  },
  {
    feature: 'a choice of authentication methods',
    options: ['require_auth'],
    variables: { PGREQUIREAUTH: [] },
  },
];

/** Where Debian, Red Hat, SUSE, and Alpine or macOS keep their authorities. */
const SYSTEM_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];

export function refuseUnsupportedOption(option: string): void {
  const unsupported = UNSUPPORTED.find(({ options }) => options.includes(option));
  if (!unsupported) return;
  throw new InputError(
    `the database URL has the option ${option}, and flushcheck does not support ${unsupported.feature}.`,
  );
}

export function tlsSettingsOf(dialect: NetworkConnection['dialect'], url: URLSearchParams): TlsSettings {
  const isPostgres = dialect === 'postgres';
  const variables = isPostgres ? process.env : {};
  const stated = optionOf(url, MODE_OPTIONS) ?? modeVariableOf(variables);
  const wanted = stated && modeOf(stated);
  refuseUnsupportedVariables(variables, wanted);
  const caOption = optionOf(url, CA_OPTIONS);
  if (wanted === 'disable') {
    if (caOption) throw new InputError(`${caOption.place} needs TLS, which ${stated?.place} turns off.`);
    return { connection: { tls: 'off' }, options: { sslmode: 'disable' } };
  }
  const ca = caOption ?? variableOf(variables, 'PGSSLROOTCERT');
  if (!wanted && !ca) return { connection: { tls: 'off' }, options: {} };

  const isSystem = ca?.value === 'system';
  // Anybody can get a certificate for some host from a public authority.
  if (isSystem && wanted && wanted !== 'verify-full')
    throw new InputError(`${ca.place} is "system", so ${stated?.place} must be verify-full.`);
  const file = isSystem ? systemBundle() : (ca ?? (isPostgres ? libpqFile('root.crt') : undefined));
  if (wanted === 'require' && !file)
    return { connection: { tls: 'require' }, options: { sslmode: 'require' } };
  if (wanted === 'verify-ca' && !file)
    throw new InputError(`${stated?.place} is verify-ca, so sslrootcert must name a file of authorities.`);
  const revocations = isPostgres && libpqFile('root.crl');
  if (revocations)
    throw new InputError(
      `${revocations.value} exists, and flushcheck does not support certificate revocation lists.`,
    );
  // As in libpq, an authority is used even if the mode is only `require`.
  const sslmode = isSystem || wanted === 'verify-full' ? 'verify-full' : 'verify-ca';
  return {
    connection: {
      tls: 'verify',
      ...(file && { caFile: checkedCaFile(file) }),
      ...(sslmode === 'verify-ca' && { skipHostCheck: true }),
    },
    options: { sslmode, ...(ca && { sslrootcert: ca.value }) },
  };
}

function optionOf(url: URLSearchParams, spellings: string[]): Setting | undefined {
  const [first, second] = [...url].filter(([name]) => spellings.includes(name));
  if (second) throw new InputError(`the database URL gives ${second[0]} more than once.`);
  return first && { value: first[1], place: `the ${first[0]} of the database URL` };
}

function variableOf(variables: NodeJS.ProcessEnv, name: string): Setting | undefined {
  const value = variables[name];
  return value ? { value, place: name } : undefined;
}

function modeVariableOf(variables: NodeJS.ProcessEnv): Setting | undefined {
  const older = variables.PGREQUIRESSL?.startsWith('1')
    ? { value: 'require', place: 'PGREQUIRESSL' }
    : undefined;
  return variableOf(variables, 'PGSSLMODE') ?? older;
}

function modeOf({ value, place }: Setting): Mode {
  const mode = MODES.get(value.toLowerCase());
  if (mode) return mode;
  const reason = /^(allow|prefer|preferred)$/i.test(value)
    ? ' flushcheck does not support modes that leave it to the server whether to encrypt.'
    : '';
  throw new InputError(`${place} must be disable, require, verify-ca or verify-full.${reason}`);
}

function refuseUnsupportedVariables(variables: NodeJS.ProcessEnv, mode: Mode | undefined): void {
  for (const unsupported of UNSUPPORTED) {
    for (const [name, harmless] of Object.entries(unsupported.variables)) {
      const value = variables[name];
      if (!value || harmless.includes(value) || (mode === 'disable' && name.startsWith('PGSSL'))) continue;
      throw new InputError(
        `${name} is set, and flushcheck does not support ${unsupported.feature}. Unset it.`,
      );
    }
  }
}

function libpqFile(name: string): Setting | undefined {
  const { APPDATA = '' } = process.env;
  const folder = process.platform === 'win32' ? join(APPDATA, 'postgresql') : join(homedir(), '.postgresql');
  const value = join(folder, name);
  return existsSync(value) ? { value, place: "libpq's default" } : undefined;
}

/** Node and Java have lists of their own, so they are handed the system's. Windows has no such file. */
function systemBundle(): Setting | undefined {
  const named = variableOf(process.env, 'SSL_CERT_FILE');
  if (named) return named;
  if (process.env.SSL_CERT_DIR) {
    throw new InputError(
      'SSL_CERT_DIR is set, and flushcheck does not support a folder of certificate authorities. Set SSL_CERT_FILE.',
    );
  }
  const value = SYSTEM_BUNDLES.find((file) => existsSync(file));
  return value === undefined ? undefined : { value, place: "the system's list" };
}

/** The drivers would each fail in their own way, and Node takes a file without certificates in silence. */
function checkedCaFile({ value, place }: Setting): string {
  const refusal = (problem: string): InputError =>
    new InputError(`${place} names the file of authorities ${JSON.stringify(value)}, which ${problem}.`);
  let text: string;
  try {
    text = readFileSync(value, 'utf8');
  } catch (error) {
    throw refusal(`cannot be read (${(error as NodeJS.ErrnoException).code})`);
  }
  try {
    new X509Certificate(text);
  } catch {
    throw refusal('holds no certificate in PEM format');
  }
  return resolve(value);
}
