import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { InputError } from '../../input/input-error.js';
import { scratch } from '../../testing/cli.js';
import { databaseSource } from './registry.js';

let home: string;
beforeEach(() => {
  home = scratch();
  for (const name of Object.keys(process.env)) if (/^(PG|SSL_CERT)/.test(name)) vi.stubEnv(name, undefined);
  vi.stubEnv('HOME', home);
  writeFileSync(join(home, 'ca.pem'), rootCertificates[0] ?? '');
  writeFileSync(join(home, 'notes'), 'no certificate');
});
afterEach(() => vi.unstubAllEnvs());

/** `variables` are as a shell takes them. Everywhere, `~` stands for the home folder. */
function labelOf(url: string, variables = ''): string {
  for (const [, name = '', value = ''] of variables.matchAll(/(\w+)=(\S*)/g))
    vi.stubEnv(name, value.replace('~', home));
  return databaseSource(url.replace('~', home)).label.replace(home, '~');
}

test.each([
  ['postgres://h', 'PGSSLMODE=verify-full', 'postgres://h?sslmode=verify-full'],
  ['postgres://h', 'PGREQUIRESSL=1', 'postgres://h?sslmode=require'],
  ['postgres://h', 'PGSSLMODE= PGSSLCERT= PGCHANNELBINDING=prefer PGSSLSNI=1', 'postgres://h'],
  ['postgres://h', 'PGSSLROOTCERT=~/ca.pem', 'postgres://h?sslmode=verify-ca&sslrootcert=~/ca.pem'],
  ['postgres://h', 'PGSSLROOTCERT=system', 'postgres://h?sslmode=verify-full&sslrootcert=system'],
  ['postgres://h?sslmode=require', 'PGSSLMODE=prefer', 'postgres://h?sslmode=require'],
  [
    'postgres://h?sslmode=disable',
    'PGSSLMODE=require PGSSLCERT=x PGSSLROOTCERT=x',
    'postgres://h?sslmode=disable',
  ],
  [
    'postgres://h?sslmode=require&sslrootcert=~/ca.pem',
    'PGSSLROOTCERT=x',
    'postgres://h?sslmode=verify-ca&sslrootcert=~/ca.pem',
  ],
  ['postgres://', 'PGHOST=::1 PGPORT=6 PGUSER=a@b PGDATABASE=x/y', 'postgres://a%40b@[::1]:6/x%2Fy'],
  ['postgres://me:hunter2@:5/db', 'PGHOST=h PGPORT=6 PGUSER=you PGDATABASE=x', 'postgres://me@h:5/db'],
  ['postgres://:hunter2@h', 'PGHOST=/run/postgresql', 'postgres://h'],
  ['mysql://h', 'PGSSLMODE=require PGSSLCERT=x PGPORT=6 PGSERVICE=x', 'mysql://h'],
  ['mysql://h?ssl-ca=~/ca.pem', '', 'mysql://h?sslmode=verify-ca&sslrootcert=~/ca.pem'],
  ['mysql://h?allowPublicKeyRetrieval=true', '', 'mysql://h?allowPublicKeyRetrieval=true'],
  ['mysql://h?allowPublicKeyRetrieval=false', '', 'mysql://h'],
])('%s with "%s" means %s', (url, variables, label) => {
  expect(labelOf(url, variables)).toBe(label);
  expect(labelOf(label)).toBe(label);
});

test.each([
  ['postgres://h', 'PGSSLMODE=prefer', /^PGSSLMODE must be .* leave it to the server/],
  ['mysql://h?ssl-mode=PREFERRED', '', /ssl-mode of the database URL must be/],
  ['postgres://h?sslmode=', '', /must be disable/],
  ['postgres://h?sslmode=verify-full&sslmode=disable', '', /sslmode more than once/],
  ['mysql://h?sslmode=verify-full&ssl-mode=DISABLED', '', /ssl-mode more than once/],
  ['postgres://h?sslmode=verify-ca', '', /sslrootcert must name a file/],
  ['postgres://h?sslrootcert=~/ca.pem', 'PGSSLMODE=disable', /needs TLS, which PGSSLMODE turns off/],
  ['postgres://h?sslmode=require', 'PGSSLROOTCERT=system', /PGSSLROOTCERT is "system".* must be verify-full/],
  ['postgres://h?sslrootcert=system', 'SSL_CERT_DIR=~', /SSL_CERT_DIR is set/],
  ['postgres://h?sslrootcert=~/none', '', /none", which cannot be read \(ENOENT\)/],
  ['postgres://h?sslrootcert=', '', /cannot be read/],
  ['postgres://h', 'PGSSLROOTCERT=~/notes', /^PGSSLROOTCERT .* holds no certificate/],
  ['postgres://h?sslcert=x', '', /sslcert, .* client certificates/],
  ['mysql://h?ssl-crl=x', '', /ssl-crl, .* revocation lists/],
  ['mysql://h?ssl=true', '', /unknown option/],
  ['postgres://h', 'PGSSLKEY=x', /^PGSSLKEY is set, .* client certificates/],
  ['postgres://h?sslmode=require', 'PGSSLCRL=x', /^PGSSLCRL is set/],
  ['postgres://h?sslmode=require', 'PGSSLMINPROTOCOLVERSION=TLSv1.3', /TLS versions/],
  ['postgres://h?sslmode=disable', 'PGCHANNELBINDING=require', /channel binding/],
  ['postgres://h', 'PGGSSENCMODE=require', /GSSAPI/],
  ['postgres://h', 'PGSERVICE=x', /^PGSERVICE is set/],
  ['postgres://', 'PGHOST=/run/postgresql', /^PGHOST must be one host/],
  ['postgres://h', 'PGPORT=5,6', /^PGPORT must be one port/],
  ['mysql://h?allowPublicKeyRetrieval=yes', '', /true or false/],
  ['postgres://h?allowPublicKeyRetrieval=true', '', /no option of PostgreSQL/],
])('refuses %s with "%s"', (url, variables, message) => {
  expect(() => labelOf(url, variables)).toThrow(InputError);
  expect(() => labelOf(url, variables)).toThrow(message);
});

test("refuses to verify beside libpq's default revocation list", () => {
  mkdirSync(join(home, '.postgresql'));
  writeFileSync(join(home, '.postgresql', 'root.crl'), '');
  expect(() => labelOf('postgres://h?sslmode=verify-full')).toThrow(/root\.crl exists/);
});
