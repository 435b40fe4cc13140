import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../base/package-root.js';
import type { ServerConnection } from './node/connection.js';
import { startWorker } from './process.js';

const profile = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'examples', 'adapter', 'profile.json'), 'utf8'));

/** Starts an outside worker, which connects to nothing. */
async function start(fields: Partial<ServerConnection>, connectionFields?: string[]): Promise<void> {
  const orm = { name: 'outside', version: '1' };
  const reply = JSON.stringify({
    reply: 'started',
    protocol: 1,
    orm,
    settings: {},
    profile,
    connectionFields,
  });
  const script = "process.stdin.once('data', () => console.log(process.argv[1]))";
  const login = { host: '127.0.0.1', port: 1, user: 'u', password: 'hunter2', database: 'd' };
  const connection = { dialect: 'postgres', ...login, tls: 'verify', ...fields } as const;
  await (await startWorker({ program: process.execPath, args: ['-e', script, reply] }, connection)).stop();
}

test('an outside worker is refused where it does not declare a field of the connection', async () => {
  await expect(start({ caFile: '/ca.pem' })).rejects.toThrow(/cannot honour sslrootcert.*"caFile"/);
  await expect(start({ caFile: '/ca.pem', skipHostCheck: true }, ['caFile'])).rejects.toThrow(/verify-ca/);
});

test('an outside worker needs to declare only the fields in use', async () => {
  await expect(start({})).resolves.toBeUndefined();
  await expect(start({ caFile: '/ca.pem' }, ['caFile'])).resolves.toBeUndefined();
});
