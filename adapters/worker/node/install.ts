/** Installs the release of a Node ORM that was asked for, and a runtime that suits it. */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../../base/package-root.js';
import { nodeFor } from '../../cache/node.js';
import type { InstallOptions } from '../../orms/orm.js';
import type { Release } from '../../orms/release.js';
import { TargetError } from '../../target-error.js';
import type { WorkerCommand } from '../worker.js';
import { installBuild } from './releases/build.js';
import type { Distribution, Installed, Order } from './releases/distribution.js';
import { projectRelease } from './releases/project.js';
import { installPublished } from './releases/published.js';

export async function installNodeWorker(
  distribution: Distribution,
  options: InstallOptions,
): Promise<WorkerCommand> {
  const script = join(PACKAGE_ROOT, 'dist', 'adapters', 'orms', distribution.orm, 'worker.js');
  if (!existsSync(script)) throw new TargetError(`${script} is missing. Run "npm run build".`);
  const { release, dialect } = options;
  const notify = (message: string): void => options.notify(message);
  const { version, folder } = await installRelease(release, { distribution, dialect, notify });
  const program = await nodeFor(distribution.needs(version, dialect).node, notify);
  return { program, args: ['--no-warnings', script, folder] };
}

function installRelease(release: Release, order: Order): Promise<Installed> {
  switch (release.kind) {
    case 'default':
      return installDefault(order);
    case 'published':
      return installPublished(release.wanted, order);
    case 'build':
      return installBuild(release.path, order);
  }
}

function installDefault(order: Order): Promise<Installed> {
  const { distribution, notify } = order;
  const project = projectRelease(order);
  if (!project) return installPublished(distribution.pinned, order);
  const { version, build } = project;
  notify(
    `Using ${build ? 'the build of ' : ''}${distribution.orm} ${version}, which this project has installed`,
  );
  return build ? installBuild(build, order) : installPublished(version, order);
}
