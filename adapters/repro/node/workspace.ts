/** Lays a project out in a folder, with links into the cache in place of an install. */

import { mkdir, symlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { nodeFor } from '../../cache/node.js';
import { installPackages } from '../../cache/npm.js';
import { portable } from '../../databases/portable.js';
import { installBuild } from '../../worker/node/releases/build.js';
import { projectRelease } from '../../worker/node/releases/project.js';
import { installPublished } from '../../worker/node/releases/published.js';
import type { TestOptions } from '../plan.js';
import { versionOf } from './project.js';
import type { Toolchain } from './toolchain.js';

export interface Installation {
  node: string;
  /** The folder of each package that a test or its runner names. */
  packages: Record<string, string>;
}

/** The ORM comes from the very entry that its worker loads. */
export async function install(
  { distribution, tools }: Toolchain,
  { plan, release, notify }: TestOptions,
): Promise<Installation> {
  const order = { distribution, dialect: portable(plan.database), notify };
  const linked = release.kind === 'default' ? projectRelease(order)?.build : undefined;
  const build = release.kind === 'build' ? release.path : linked;
  const { version, folder } = await (build
    ? installBuild(build, order)
    : installPublished(versionOf(plan), order));
  const needs = distribution.needs(version, order.dialect);
  const runner = await installPackages(`${distribution.orm}-test-runner`, { dependencies: tools }, notify);
  const within = (root: string, names: string[]): [string, string][] =>
    names.map((name) => [name, join(root, 'node_modules', name)]);
  return {
    node: await nodeFor(needs.node, notify),
    packages: Object.fromEntries([...within(folder, needs.own), ...within(runner, Object.keys(tools))]),
  };
}

/** One link a package, so that what a runner writes into node_modules stays out of the cache. */
export async function linkPackages(folder: string, { packages }: Installation): Promise<void> {
  for (const [name, target] of Object.entries(packages)) {
    const link = join(folder, 'node_modules', name);
    await mkdir(dirname(link), { recursive: true });
    await symlink(target, link, 'junction');
  }
}
