/** A temporary folder, and the program that runs in it. Neither outlives this process. */

import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { PACKAGE_ROOT } from '../../../base/package-root.js';
import { TargetError } from '../../target-error.js';
import { HAS_GROUPS, killTree } from '../../worker/process-group.js';
import { causeOf } from '../cause.js';

/**
 * Cleans up when its stdin closes, which happens however this process ends, SIGKILL included. The last line
 * that it has read names the running program's process group and the signal that stops it.
 */
const JANITOR = `
while read -r next_group next_signal; do group=$next_group; signal=$next_signal; done
if [ -n "$group" ] && kill -s "$signal" -- "-$group"; then
  tries=0
  while [ "$tries" -lt 30 ] && kill -s 0 -- "-$group"; do sleep 0.1; tries=$((tries + 1)); done
  [ "$tries" -lt 30 ] || kill -s KILL -- "-$group"
fi
rm -rf -- "$1"
`;

const WINDOWS_JANITOR = join(PACKAGE_ROOT, 'dist', 'adapters', 'databases', 'local', 'windows-janitor.js');

const STOP_GRACE_MS = 3_000;
const OUTPUT_KEPT = 4_000;

export interface Invocation {
  file: string;
  args: string[];
}

export interface Command extends Invocation {
  /** The quickest signal that leaves nothing behind outside the folder. */
  stopWith: 'SIGQUIT' | 'SIGKILL';
  /** For Windows, which has no signals: stops a server that the program has started and left running. */
  stopCommand?: Invocation;
  /** Where the program may write temporary files. */
  tmpdir: string;
  account?: { uid: number; gid: number } | undefined;
}

export interface Program {
  /** Settles when the program has ended, with whether it succeeded. */
  ended: Promise<boolean>;
  /** The end of what it has printed. */
  output(): string;
  stop(): Promise<void>;
}

export interface Scratch {
  folder: string;
  /** Runs one program at a time, in a process group of its own so that Ctrl-C reaches only the harness. */
  launch(command: Command): Program;
  /** Stops the program and removes the folder. Never throws. */
  remove(): Promise<void>;
}

export async function makeScratch(label: string, parent: string = tmpdir()): Promise<Scratch> {
  const folder = await mkdtemp(join(resolve(parent), `flushcheck-${label}-`)).catch((error: unknown) => {
    throw new TargetError(`cannot make a temporary folder for ${label}: ${causeOf(error)}. Check TMPDIR.`);
  });
  const { file, args }: Invocation = HAS_GROUPS
    ? { file: '/bin/sh', args: ['-c', JANITOR, 'flushcheck-janitor'] }
    : { file: process.execPath, args: [WINDOWS_JANITOR] };
  const janitor = spawn(file, [...args, folder], {
    detached: true,
    windowsHide: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  // Where there is no shell, `remove` does all the cleaning.
  const janitorEnded = endOf(janitor);
  janitor.stdin.on('error', () => {});
  janitor.unref();
  (janitor.stdin as Socket).unref();
  let program: Program | undefined;
  return {
    folder,
    launch(command) {
      program = launch(command, folder, (line) => janitor.stdin.write(`${line}\n`));
      return program;
    },
    async remove() {
      await program?.stop();
      await rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
      janitor.ref();
      janitor.stdin.end();
      await janitorEnded;
    },
  };
}

function launch(command: Command, folder: string, tellJanitor: (line: string) => void): Program {
  const child = spawn(command.file, command.args, {
    cwd: folder,
    // The user's PGDATA, MYSQL_HOME and the like are meant for another server.
    env: {
      PATH: process.env.PATH,
      LD_LIBRARY_PATH: process.env.LD_LIBRARY_PATH,
      LC_ALL: 'C',
      TMPDIR: command.tmpdir,
      // initdb and pg_ctl start the server through cmd.exe.
      ...(!HAS_GROUPS && { COMSPEC: process.env.COMSPEC, TEMP: command.tmpdir, TMP: command.tmpdir }),
    },
    detached: HAS_GROUPS,
    windowsHide: true,
    stdio: ['ignore', 'pipe', 'pipe'],
    ...command.account,
  });
  const { stopWith, stopCommand } = command;
  if (HAS_GROUPS) {
    if (child.pid) tellJanitor(`${child.pid} ${stopWith.replace('SIG', '')}`);
    // The number may soon be another process's.
    child.once('exit', () => tellJanitor(''));
  } else if (stopCommand) {
    tellJanitor(JSON.stringify(stopCommand));
    child.once('close', () => tellJanitor(''));
  }
  let output = '';
  const keep = (chunk: unknown): void => {
    output = `${output}${chunk}`.slice(-OUTPUT_KEPT);
  };
  child.stdout.on('data', keep);
  child.stderr.on('data', keep);
  child.on('error', keep);
  const ended = endOf(child);
  return {
    ended,
    output: () => output,
    async stop() {
      if (HAS_GROUPS) child.kill(stopWith);
      else if (stopCommand)
        spawnSync(stopCommand.file, stopCommand.args, { stdio: 'ignore', windowsHide: true });
      else killTree(child);
      const timer = setTimeout(() => {
        child.kill('SIGKILL');
        child.stdout.destroy();
        child.stderr.destroy();
      }, STOP_GRACE_MS);
      await ended;
      clearTimeout(timer);
    },
  };
}

/** Waits for the pipes to close, which means that the program's own children have gone as well. */
function endOf(child: ChildProcess): Promise<boolean> {
  return new Promise((settle) => {
    child.on('error', () => settle(false));
    child.once('close', (code) => settle(code === 0));
  });
}
