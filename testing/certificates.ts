/** Throw-away certificate authorities, made with the openssl command. */
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';

/** The paths of two PEM files. */
export interface Certificate {
  cert: string;
  key: string;
}

export function makeAuthority(folder: string, name: string): Promise<Certificate> {
  return make(folder, name, ['-addext', 'keyUsage=critical,keyCertSign']);
}

/** `hosts` is a subjectAltName, such as `DNS:localhost,IP:127.0.0.1`. */
export function issue(
  authority: Certificate,
  folder: string,
  name: string,
  hosts: string,
): Promise<Certificate> {
  const extensions = ['basicConstraints=CA:FALSE', `subjectAltName=${hosts}`].flatMap((text) => [
    '-addext',
    text,
  ]);
  return make(folder, name, ['-CA', authority.cert, '-CAkey', authority.key, ...extensions]);
}

async function make(folder: string, name: string, args: string[]): Promise<Certificate> {
  const [cert, key] = [join(folder, `${name}.crt`), join(folder, `${name}.key`)];
  const request = ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-days', '2', '-subj', `/CN=${name}`];
  await execa('openssl', [...request, '-out', cert, '-keyout', key, ...args]);
  // Under root, a server runs as another user.
  for (const file of [cert, key]) chmodSync(file, 0o644);
  return { cert, key };
}
