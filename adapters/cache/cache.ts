/** The folder in which ORMs, runtimes and servers are installed on first use. */
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, mkdir, mkdtemp, rename, rm, utimes } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TargetError } from '../target-error.js';
import { DRAFT, sweep, TRANSIENT } from './sweep.js';

const RENAME_TRIES = 50;

export function cacheRoot(): string {
  const { FLUSHCHECK_CACHE, XDG_CACHE_HOME } = process.env;
  return resolve(FLUSHCHECK_CACHE || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'flushcheck'));
}

/** Where the entry for `recipe` is, or will be. */
export function cachePath(label: string, recipe: unknown): string {
  const digest = createHash('sha256')
    .update(JSON.stringify([recipe, process.platform, process.arch]))
    .digest('hex');
  return join(cacheRoot(), `${label.replace(/[^\w.-]+/g, '-')}-${digest.slice(0, 10)}`);
}

/**
 * Returns the folder for `recipe`, calling `build` to fill it if there is none yet. It is built under another
 * name and then renamed, so an interrupted or concurrent install never leaves half an entry in its place.
 */
export async function cached(
  label: string,
  recipe: unknown,
  build: (folder: string) => Promise<void>,
): Promise<string> {
  const folder = cachePath(label, recipe);
  if (existsSync(folder)) {
    // The sweep goes by the last use. A cache that cannot be written is never swept.
    if (label.startsWith(TRANSIENT)) await utimes(folder, new Date(), new Date()).catch(() => {});
    return folder;
  }
  const draft = await newDraft();
  try {
    await build(draft);
    await chmod(draft, 0o755);
    await publish(draft, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  return folder;
}

/** Windows refuses to rename a folder while a virus scanner reads the new files in it. */
async function publish(draft: string, folder: string): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return await rename(draft, folder);
    } catch (error) {
      if (process.platform !== 'win32' || existsSync(folder) || tries === RENAME_TRIES) throw error;
      await sleep(200);
    }
  }
}

async function newDraft(): Promise<string> {
  const root = cacheRoot();
  try {
    await mkdir(root, { recursive: true });
    await sweep(root);
    return await mkdtemp(join(root, DRAFT));
  } catch (error) {
    const { message } = error as Error;
    throw new TargetError(
      `The cache cannot be written (${message}). Set FLUSHCHECK_CACHE to another folder.`,
    );
  }
}
