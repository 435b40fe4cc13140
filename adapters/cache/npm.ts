/** Everything that goes through the user's own npm, and so through their registry and proxy settings. */
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { execa } from 'execa';
import { z } from 'zod';
import { TargetError } from '../target-error.js';
import { cached, cachePath } from './cache.js';
import { Unreachable } from './offline.js';

export interface PackageSet {
  dependencies: Record<string, string>;
  /** Versions that replace whatever the dependencies ask for. */
  overrides?: Record<string, string>;
}

export interface Listing {
  versions: string[];
  tags: Record<string, string>;
}

const fieldsSchema = z.object({
  // npm prints a list of one as its only item.
  versions: z.union([z.array(z.string()), z.string().transform((version) => [version])]),
  'dist-tags': z.record(z.string(), z.string()).default({}),
});

/** npm 12 puts every answer of `view` into an array. */
const listingSchema = z.union([fieldsSchema, z.tuple([fieldsSchema]).transform(([fields]) => fields)]);

/** By default npm tries for over a minute before it gives up on a registry that is out of reach. */
const FEW_RETRIES = ['--fetch-retries=2', '--fetch-retry-mintimeout=500', '--fetch-retry-factor=3'];
const NETWORK_FAILURE =
  /code (ENOTFOUND|EAI_AGAIN|ECONN\w+|E\w*TIMED?OUT|E\w+UNREACH|ENOTCACHED|FETCH_ERROR|ERR_SOCKET_TIMEOUT|E5\d\d)\b/;

/**
 * Installs exact package versions into the cache, without their install scripts, and returns the folder that
 * holds their `node_modules`. `finish` may complete the folder before it becomes visible.
 */
export function installPackages(
  label: string,
  set: PackageSet,
  notify: (message: string) => void,
  finish?: (folder: string) => Promise<void>,
): Promise<string> {
  return cached(label, recipeOf(set), async (folder) => {
    notify(`Installing ${label} (once)`);
    await writeFile(join(folder, 'package.json'), JSON.stringify({ private: true, ...set }));
    const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--legacy-peer-deps', '--loglevel=error'];
    const result = await execa('npm', ['install', '--prefix', folder, ...flags, ...FEW_RETRIES], {
      cwd: folder,
      reject: false,
    });
    if (result.failed) {
      const Failure = NETWORK_FAILURE.test(result.stderr) ? Unreachable : TargetError;
      throw new Failure(`npm could not install ${label}:\n${causeOf(result)}`);
    }
    await finish?.(folder);
  });
}

export function isInstalled(label: string, set: PackageSet): boolean {
  return existsSync(cachePath(label, recipeOf(set)));
}

/** The versions and tags that the registry has of a package. */
export async function listing(name: string): Promise<Listing> {
  // `--global` leaves out the current project's .npmrc, which an install into the cache does not see either.
  const flags = ['--json', '--global', '--loglevel=error', '--fetch-timeout=30000', ...FEW_RETRIES];
  const result = await execa('npm', ['view', name, 'versions', 'dist-tags', ...flags], { reject: false });
  if (result.failed && /\bE404\b/.test(result.stderr)) return { versions: [], tags: {} };
  if (result.failed) {
    const advice = 'Check that npm reaches its registry, or name a version that is already cached.';
    throw new Unreachable(`npm could not list the versions of ${name}. ${advice}\n${causeOf(result)}`.trim());
  }
  const parsed = listingSchema.safeParse(JSON.parse(result.stdout || '{}')).data;
  if (!parsed) {
    throw new TargetError(
      `npm listed the versions of ${name} in an unknown form. flushcheck works with npm 10, 11 and 12.`,
    );
  }
  return { versions: parsed.versions, tags: parsed['dist-tags'] };
}

function recipeOf(set: PackageSet): unknown {
  return set.overrides ? set : set.dependencies;
}

function causeOf({ stderr, shortMessage }: { stderr: string; shortMessage?: string | undefined }): string {
  return stderr.split('\n').slice(0, 3).join('\n') || (shortMessage ?? '');
}
