/** A child process that answers one line with one line. It knows nothing of what the lines mean. */

import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import { WORKER_ZONE } from '../../scenario/types/zone.js';
import { onLines } from './lines.js';
import { guardGroup, HAS_GROUPS, killTree } from './process-group.js';
import type { WorkerCommand } from './worker.js';

const STDERR_TAIL = 4_000;
const GRACE_MS = 2_000;
const MAX_LINE = 8_000_000;

export type ChildReply =
  | { kind: 'line'; line: string }
  /** What it printed there can be no reply. */
  | { kind: 'noise'; how: string; text: string }
  | { kind: 'ended'; how: string }
  | { kind: 'timeout' };

export interface Child {
  /** Only one request may be open at a time. */
  ask(line: string, timeoutMs: number): Promise<ChildReply>;
  stderrTail(): string;
  /** Sends a last line and closes stdin. Kills the process if that does not end it. */
  finish(line: string): Promise<void>;
  kill(): Promise<void>;
}

/** `conceal` sees stderr before that is cut to its tail, since half a password would not be recognised. */
export function spawnChild({ program, args, env }: WorkerCommand, conceal: (text: string) => string): Child {
  // In a group of its own, Ctrl-C reaches only the harness, which then knows why its workers end.
  const subprocess = execa(program, args, {
    env: { PGPASSWORD: undefined, MYSQL_PWD: undefined, TZ: WORKER_ZONE.name, ...env },
    detached: HAS_GROUPS,
    buffer: false,
    reject: false,
  });
  const killAll = HAS_GROUPS && subprocess.pid ? guardGroup(subprocess.pid) : () => killTree(subprocess);
  let waiting: ((answer: ChildReply) => void) | undefined;
  /** Once set, it answers every request. */
  let fault: ChildReply | undefined;
  let hasEnded = false;
  let stderr = '';

  const refuse = (how: string, text: string): void => {
    fault ??= { kind: 'noise', how, text };
    // First, or its complaint about the closed pipe would bury what it said on stderr.
    killAll();
    subprocess.stdout.destroy();
    waiting?.(fault);
  };
  const unfinished = onLines(
    subprocess.stdout,
    (line) => {
      // Kept for the next request, a spare line would pair every later one with the wrong reply.
      if (waiting) waiting({ kind: 'line', line });
      else refuse('wrote a line that nothing had asked for', line);
    },
    {
      characters: MAX_LINE,
      onExcess: () => refuse(`wrote more than ${MAX_LINE} characters without a reply`, unfinished()),
    },
  );
  const lateAnswer = (): ChildReply =>
    unfinished().trim() === ''
      ? { kind: 'timeout' }
      : { kind: 'noise', how: 'began a line and never ended it', text: unfinished() };
  subprocess.stderr.setEncoding('utf8').on('data', (chunk: string) => {
    stderr = conceal(stderr + chunk).slice(-STDERR_TAIL);
  });
  // What the worker has started would keep the pipes open, and its death would look like a hang.
  subprocess.once('exit', killAll);
  const ended = subprocess.then(({ signal, exitCode, originalMessage }) => {
    let how = `could not be run: ${originalMessage}`;
    if (signal !== undefined) how = `was ended by ${signal}`;
    else if (exitCode !== undefined) how = `exited with code ${exitCode}`;
    hasEnded = true;
    fault ??= { kind: 'ended', how };
    waiting?.(fault);
  });

  // The wait is bounded, because a process that has left the group may keep the pipes open.
  const awaitEnd = (): Promise<void> => Promise.race([ended, sleep(GRACE_MS, undefined, { ref: false })]);

  async function kill(): Promise<void> {
    if (hasEnded) return;
    killAll();
    await awaitEnd();
    subprocess.stdout.destroy();
    subprocess.stderr.destroy();
  }

  return {
    ask(line, timeoutMs) {
      if (fault) return Promise.resolve(fault);
      return new Promise((resolve) => {
        const settle = (answer: ChildReply): void => {
          if (waiting !== settle) return;
          clearTimeout(timer);
          waiting = undefined;
          resolve(answer);
        };
        // Timers run before I/O. If the harness itself was busy, a reply that came in time is read first.
        const timer = setTimeout(() => setImmediate(() => settle(lateAnswer())), timeoutMs);
        waiting = settle;
        subprocess.stdin.write(`${line}\n`);
      });
    },
    stderrTail: () => stderr.trim(),
    async finish(line) {
      if (subprocess.stdin.writable) subprocess.stdin.end(`${line}\n`);
      await awaitEnd();
      await kill();
    },
    kill,
  };
}
