/**
 * The janitor of scratch.ts where there is no shell. When its stdin closes, it runs the command in the last line
 * that it has read, if any, and removes the folder that is its argument.
 */
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import type { Invocation } from './scratch.js';

const [folder] = process.argv.slice(2);
const last = (await text(process.stdin)).split('\n').at(-2);
if (last) {
  const { file, args }: Invocation = JSON.parse(last);
  spawnSync(file, args, { stdio: 'ignore', windowsHide: true });
}
// A file cannot be removed until the program that had it open has gone.
if (folder) rmSync(folder, { recursive: true, force: true, maxRetries: 10, retryDelay: 200 });
