import { readdir, readFile } from 'node:fs/promises';
import { replaceFile } from '../../base/replace-file.js';
import { TargetError } from '../target-error.js';
import { cachePath, cacheRoot } from './cache.js';

/** The registry gave no answer, or its client is missing. */
export class Unreachable extends TargetError {}

export interface VersionChoice {
  /** What the user asked for, such as `typeorm@next on sqlite`. */
  wanted: string;
  /**
   * Chooses the version and installs it. The install belongs here because a client that is offline may answer
   * from an old list of its own, with a version that it cannot fetch.
   */
  online(): Promise<string>;
  /** The best cached version. Without one, the last answer of `online` stands. */
  offline?(): Promise<string | undefined>;
  notify(message: string): void;
}

export async function chooseVersion({ wanted, online, offline, notify }: VersionChoice): Promise<string> {
  const lastAnswer = cachePath('choice', wanted);
  try {
    const version = await online();
    try {
      replaceFile(lastAnswer, version);
    } catch {
      // A cache that cannot be written still serves what it has.
    }
    return version;
  } catch (error) {
    if (!(error instanceof Unreachable)) throw error;
    const version = (await offline?.()) ?? (await readFile(lastAnswer, 'utf8').catch(() => undefined));
    if (!version) throw error;
    notify(`The registry is out of reach, so ${wanted} is the cached ${version}`);
    return version;
  }
}

/** The versions of the entries whose label is `NAME-VERSION`, followed by `suffix`. */
export async function cachedVersions(name: string, suffix = ''): Promise<string[]> {
  const entries = await readdir(cacheRoot()).catch((): string[] => []);
  return entries
    .map((entry) => entry.replace(/-[0-9a-f]{10}$/, ''))
    .filter((label) => label.startsWith(`${name}-`) && label.endsWith(suffix))
    .map((label) => label.slice(name.length + 1, label.length - suffix.length))
    .filter((version) => /^\d/.test(version));
}
