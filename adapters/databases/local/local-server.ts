/** The life of a throw-away server: make its folder, initialise it, start it on a free port, remove it. */

import { once } from 'node:events';
import { chmod, chown, cp, mkdir, writeFile } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { execa } from 'execa';
import { TargetError } from '../../target-error.js';
import { causeOf } from '../cause.js';
import type { NetworkConnection } from '../clients/client.js';
import type { DatabaseServer } from '../database.js';
import { connectServer } from '../network-server.js';
import { redact } from '../redact.js';
import { waitForServer } from '../wait-for-server.js';
import { type Account, canReach, serverAccount } from './account.js';
import { type Command, type Invocation, makeScratch, type Program, type Scratch } from './scratch.js';

export const LOOPBACK = '127.0.0.1';
const PORT_ATTEMPTS = 3;
/** What each server prints once it has its port. */
const READY = /ready (for|to accept) connections/;

export interface Site {
  account: Account | undefined;
  /** Belongs to the harness. The server can reach what is put here. */
  folder: string;
  /** Belongs to the server, and is closed to everybody else. */
  home: string;
  /** Holds the recipe's `secret`. */
  secretFile: string;
}

export interface ServerRecipe {
  login: Pick<NetworkConnection, 'dialect' | 'user' | 'password' | 'database' | 'allowPublicKeyRetrieval'>;
  systemUser: string;
  /** The text that gives the server its password. It goes into a file, since anybody can read arguments. */
  secret: string;
  stopWith: Command['stopWith'];
  commands(site: Site): Promise<{ initialise: Invocation; serve(port: number): Invocation }>;
}

export async function startLocalServer(recipe: ServerRecipe): Promise<DatabaseServer> {
  const { login, stopWith } = recipe;
  const account = await serverAccount(recipe.systemUser);
  // Root's TMPDIR may be private.
  const scratch = await makeScratch(login.dialect, (await canReach(account, tmpdir())) ? tmpdir() : '/tmp');
  const failure = (program: Program): TargetError =>
    new TargetError(`${login.dialect} did not start:\n${redact(gistOf(program.output()), [login.password])}`);
  try {
    const site = await prepareSite(scratch, account, recipe.secret);
    const commands = await recipe.commands(site);
    const setting = { stopWith, account, tmpdir: site.home };
    const initialiser = scratch.launch({ ...commands.initialise, ...setting });
    if (!(await initialiser.ended)) throw failure(initialiser);
    for (let attempt = 1; ; attempt++) {
      const admin: NetworkConnection = { ...login, host: LOOPBACK, port: await freePort(), tls: 'off' };
      const server = scratch.launch({ ...commands.serve(admin.port), ...setting });
      let ended = false;
      server.ended.then(() => {
        ended = true;
      });
      const hasEnded = (): boolean => ended;
      const hasPort = (): boolean => READY.test(server.output());
      if (await waitForServer(admin, hasEnded, hasPort)) return await connectServer(admin, scratch.remove);
      // Another process can take the port between our choosing it and the server's binding it.
      const portTaken = ended && /already in use/i.test(server.output());
      if (!portTaken || attempt === PORT_ATTEMPTS) throw failure(server);
    }
  } catch (error) {
    await scratch.remove();
    throw error instanceof TargetError
      ? error
      : new TargetError(`${login.dialect} did not start: ${causeOf(error)}`);
  }
}

async function prepareSite({ folder }: Scratch, account: Account | undefined, secret: string): Promise<Site> {
  const home = join(folder, 'server');
  const secretFile = join(folder, 'secret');
  await mkdir(home, { mode: 0o700 });
  await writeFile(secretFile, secret, { mode: 0o600 });
  if (account) {
    await chown(home, account.uid, account.gid);
    await chown(secretFile, account.uid, account.gid);
    await chmod(folder, 0o755);
  }
  return { account, folder, home, secretFile };
}

/**
 * A path by which the server's account can run `program`, which is in the `bin` folder of an installation in the
 * cache. Root's cache is usually closed to other users. A copy avoids opening up a folder that is not ours.
 */
export async function reachableProgram(program: string, site: Site): Promise<string> {
  if (await canReach(site.account, program)) return program;
  const installation = dirname(dirname(program));
  const copy = join(site.folder, 'installation');
  await cp(installation, copy, { recursive: true, verbatimSymlinks: true });
  await execa('chmod', ['-R', 'a+rX', copy]);
  return join(copy, relative(installation, program));
}

export async function freePort(): Promise<number> {
  const listener = createServer().listen(0, LOOPBACK);
  await once(listener, 'listening');
  const { port } = listener.address() as AddressInfo;
  await once(listener.close(), 'close');
  return port;
}

function gistOf(output: string): string {
  const lines = output.split('\n').filter((line) => line.trim() !== '');
  const errors = lines.filter((line) => /error|fatal/i.test(line));
  return (errors.length > 0 ? errors.slice(0, 3) : lines.slice(-3)).join('\n') || 'it printed nothing';
}
