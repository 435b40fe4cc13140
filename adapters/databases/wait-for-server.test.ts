import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { useStore } from '../../testing/databases.js';
import type { NetworkConnection } from './clients/client.js';
import { waitForServer } from './wait-for-server.js';

/** Says that the server has ended once it has been tried this often. */
function endsAfter(attempts: number): () => boolean {
  let left = attempts;
  return () => left-- === 0;
}

describe.each(['postgres', 'mysql'])('waiting for %s', (name) => {
  const bench = useStore(name, { tables: [], sequences: [] }, {});
  const login = (change: Partial<NetworkConnection>): NetworkConnection => ({
    ...(bench.store.connection as NetworkConnection),
    ...change,
  });

  test('ends at the first refusal, with its cause', async () => {
    await expect(waitForServer(login({ password: 'hunter2' }), endsAfter(1))).rejects.toThrow(
      /^\w+ at 127\.0\.0\.1:\d+ started, but refused the login: (password authentication failed|Access denied)/,
    );
  });

  test('goes on after a refusal that may be from another server', async () => {
    expect(await waitForServer(login({ password: 'hunter2' }), endsAfter(2), () => false)).toBe(false);
  });

  test("goes on while the port hangs up, as Docker's proxy does, or is closed", async () => {
    const proxy = createServer((socket) => socket.resume().end()).listen(0, '127.0.0.1');
    onTestFinished(() => void proxy.close());
    await once(proxy, 'listening');
    const early = login({ port: (proxy.address() as AddressInfo).port });
    expect(await waitForServer(early, endsAfter(2))).toBe(false);
    proxy.close();
    expect(await waitForServer(early, endsAfter(2))).toBe(false);
  });

  if (name === 'mysql') {
    test("needs the server's key for the first login of its caching_sha2_password account", async () => {
      const plugin = "SELECT plugin FROM mysql.user WHERE user = 'flushcheck'";
      expect(await bench.worker.query(plugin)).toEqual([{ plugin: 'caching_sha2_password' }]);
      // This empties the cache of logins.
      await bench.worker.query('FLUSH PRIVILEGES');
      await expect(waitForServer(login({ allowPublicKeyRetrieval: false }), endsAfter(1))).rejects.toThrow(
        /refused the login: .*allowPublicKeyRetrieval/,
      );
      expect(await waitForServer(login({}), endsAfter(1))).toBe(true);
    });
  }
});
