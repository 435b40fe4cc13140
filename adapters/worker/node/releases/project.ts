/** What the project in the current folder has installed of an ORM. */

import { dirname, join, sep } from 'node:path';
import { z } from 'zod';
import { assertCovered, type Order } from './distribution.js';
import { packageAt, readJson } from './local-package.js';

export interface ProjectRelease {
  version: string;
  /** Set if any of its packages is not the registry's: the folder that holds their `node_modules`. */
  build?: string;
}

/** A path, a tarball or a repository, as npm, Yarn and pnpm write them. */
const UNPUBLISHED = /^(file:|link:|portal:|patch:|git|[.~]*\/|[\w.-]+\/[\w.-]+(#|$))/;

const ranges = z.record(z.string(), z.unknown()).optional();
const manifestSchema = z.object({
  dependencies: ranges,
  devDependencies: ranges,
  overrides: ranges,
  resolutions: ranges,
});
const lockSchema = z.object({
  packages: z.record(z.string(), z.object({ resolved: z.string().optional() })),
});

export function projectRelease(order: Order, folder = process.cwd()): ProjectRelease | undefined {
  const { distribution, dialect } = order;
  const version = packageAt(join(folder, 'node_modules', distribution.main))?.version;
  if (version === undefined) {
    // A workspace may keep it further up.
    return dirname(folder) === folder ? undefined : projectRelease(order, dirname(folder));
  }
  assertCovered(distribution, version);
  const isBuild = distribution.needs(version, dialect).own.some((name) => isUnpublished(folder, name));
  return isBuild ? { version, build: folder } : { version };
}

function isUnpublished(project: string, name: string): boolean {
  const installed = packageAt(join(project, 'node_modules', name));
  if (!installed) return false;
  // pnpm links every package, but the published ones to another node_modules.
  if (!installed.folder.endsWith(join(sep, 'node_modules', name))) return true;
  const manifest = readJson(join(project, 'package.json'), manifestSchema) ?? {};
  // Only npm's own record knows of an install with --no-save.
  const lock = readJson(join(project, 'node_modules', '.package-lock.json'), lockSchema);
  const origins = [
    ...Object.values(manifest).map((section) => section?.[name]),
    lock?.packages[`node_modules/${name}`]?.resolved,
  ];
  return origins.some((origin) => typeof origin === 'string' && UNPUBLISHED.test(origin));
}
