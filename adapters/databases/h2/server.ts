/** H2, in memory in a JVM of its own, so that the databases outlive a worker and the harness can read them. */

import { writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PACKAGE_ROOT } from '../../../base/package-root.js';
import { compileSources } from '../../orms/jpa/compile.js';
import { findJava, LIGHT_JVM } from '../../orms/jpa/jdk.js';
import { fetchJar, GSON, H2 } from '../../orms/jpa/maven.js';
import { TargetError } from '../../target-error.js';
import { type H2Connection, openH2 } from '../clients/h2.js';
import { firstCell } from '../clients/open-client.js';
import type { DatabaseServer } from '../database.js';
import { LOOPBACK } from '../local/local-server.js';
import { makeScratch, type Program } from '../local/scratch.js';
import { serverOf } from '../server.js';

const SOURCES = join(PACKAGE_ROOT, 'adapters', 'databases', 'h2', 'src');
const START_TIMEOUT_MS = 90_000;
const POLL_MS = 25;

export async function startH2(password: string, notify: (message: string) => void): Promise<DatabaseServer> {
  const java = await findJava();
  const jars = [await fetchJar(H2, notify), await fetchJar(GSON, notify)];
  const classPath = [await compileSources('h2-server', java, SOURCES, jars), ...jars].join(delimiter);
  const scratch = await makeScratch('h2');
  try {
    const secretFile = join(scratch.folder, 'secret');
    await writeFile(secretFile, password, { mode: 0o600 });
    const program = scratch.launch({
      file: java,
      args: [
        ...LIGHT_JVM,
        '-Xmx512m',
        '-Duser.language=en',
        '-cp',
        classPath,
        'flushcheck.h2.Main',
        secretFile,
      ],
      stopWith: 'SIGKILL',
      tmpdir: scratch.folder,
    });
    const login = {
      host: LOOPBACK,
      ...(await portsOf(program)),
      user: 'flushcheck',
      password,
      tls: 'off',
    } as const;
    const connectionTo = (database: string): H2Connection => ({ dialect: 'h2', ...login, database });
    const once = (database: string, sql: string): Promise<string> =>
      firstCell(openH2(connectionTo(database), { create: true }), sql);
    return serverOf(
      { dialect: 'h2', name: 'h2', version: await once('admin', 'SELECT H2VERSION()') },
      {
        connectionTo,
        create: (name) => once(name, 'SELECT 1'),
        drop: (name) => once(name, 'SHUTDOWN'),
        release: scratch.remove,
      },
    );
  } catch (error) {
    await scratch.remove();
    throw error;
  }
}

async function portsOf(program: Program): Promise<Pick<H2Connection, 'port' | 'bridgePort'>> {
  const deadline = performance.now() + START_TIMEOUT_MS;
  for (let hasEnded = false; !hasEnded && performance.now() < deadline; ) {
    const [, port, bridgePort] = /listening on (\d+) and (\d+)\s/.exec(program.output()) ?? [];
    if (port) return { port: Number(port), bridgePort: Number(bridgePort) };
    hasEnded = await Promise.race([program.ended.then(() => true), sleep(POLL_MS, false)]);
  }
  throw new TargetError(`h2 did not start:\n${program.output().trim() || 'it printed nothing'}`);
}
