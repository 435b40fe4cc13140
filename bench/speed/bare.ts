/** Runs a tape in the bare loop of the ORM's own language, on the runtime that its worker has. */

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import type { DatabaseServer } from '../../adapters/databases/database.js';
import { javac } from '../../adapters/orms/jpa/jdk.js';
import { ormNamed } from '../../adapters/orms/registry.js';
import { PROTOCOL } from '../../adapters/worker/protocol.js';
import { PACKAGE_ROOT } from '../../base/package-root.js';
import { note } from '../common.js';
import type { TapeEntry } from './tape.js';

/** In seconds. */
export async function playBare(orm: string, server: DatabaseServer, tape: TapeEntry[]): Promise<number> {
  const { program, args, print } = await ormNamed(orm).install({
    release: { kind: 'default' },
    dialect: server.dialect,
    notify: note,
  });
  const folder = mkdtempSync(join(tmpdir(), 'flushcheck-bare-'));
  const store = await server.createStore();
  try {
    const path = args.indexOf('-cp') + 1;
    let own = [
      '--no-warnings',
      fileURLToPath(new URL('bare-node.js', import.meta.url)),
      args.at(-1) ?? '',
      orm,
    ];
    if (path > 0) {
      await javac(
        program,
        ['-cp', args[path] ?? '', '-d', folder, join(PACKAGE_ROOT, 'bench', 'speed', 'Bare.java')],
        folder,
      );
      own = [
        ...args.slice(0, path),
        `${folder}${delimiter}${args[path]}`,
        'flushcheck.Bare',
        ...args.slice(path + 2),
      ];
    }
    const start = { command: 'start', protocol: PROTOCOL, connection: store.connection, settings: {} };
    const printed = tape.map((entry) =>
      'request' in entry && entry.request.command === 'map'
        ? { request: { ...entry.request, source: print?.(entry.request.layout) } }
        : entry,
    );
    return Number((await execa(program, own, { input: JSON.stringify({ start, tape: printed }) })).stdout);
  } finally {
    await store.close();
    rmSync(folder, { recursive: true });
  }
}
