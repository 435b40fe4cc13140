import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratch } from './cli.js';

/** Variables that point npm, Maven and pip at a server on loopback that drops every connection. */
export async function deadRegistry(): Promise<Record<string, string>> {
  const server = createServer((socket) => socket.resetAndDestroy()).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const home = scratch();
  mkdirSync(join(home, '.m2'));
  writeFileSync(
    join(home, '.m2', 'settings.xml'),
    `<settings><mirrors><mirror><id>dead</id><mirrorOf>*</mirrorOf><url>${url}</url></mirror></mirrors></settings>`,
  );
  return {
    npm_config_registry: url,
    MAVEN_OPTS: `-Duser.home=${home} -XX:TieredStopAtLevel=1`,
    PIP_INDEX_URL: url,
    PIP_EXTRA_INDEX_URL: url,
    PIP_FIND_LINKS: home,
  };
}
