/** A worker may be a script that starts the real one, so workers are ended by the group. */
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import type { Socket } from 'node:net';

/** On Windows a detached process gets a console window, and there are no groups. */
export const HAS_GROUPS = process.platform !== 'win32';

/** Its stdin closes however the harness ends. A line there calls it off. */
const GUARD = 'read -r _ || kill -s KILL -- "-$1"';

/**
 * Windows' nearest thing to killing a group, and needed for a .cmd script or the python.exe of a virtual
 * environment. There is no guard: Node's children end with it there, and their own see their stdin close.
 */
export function killTree(child: Pick<ChildProcess, 'pid' | 'exitCode' | 'signalCode' | 'kill'>): void {
  // Once it has ended, the number may be another process's.
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f'], { stdio: 'ignore', windowsHide: true });
  child.kill('SIGKILL');
}

/** Returns a function that kills the leader's group. The group is killed too if this process ends first. */
export function guardGroup(leader: number): () => void {
  const guard = spawn('/bin/sh', ['-c', GUARD, 'flushcheck-guard', String(leader)], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  guard.on('error', () => {});
  guard.stdin.on('error', () => {});
  guard.unref();
  (guard.stdin as Socket).unref();
  return () => {
    // The number may soon be another process's, so it is used only once.
    if (guard.stdin.writableEnded) return;
    try {
      process.kill(-leader, 'SIGKILL');
    } catch {
      // The whole group has ended already.
    }
    guard.ref();
    guard.stdin.end('\n');
  };
}
