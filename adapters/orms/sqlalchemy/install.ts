import { delimiter, join } from 'node:path';
import { PACKAGE_ROOT } from '../../../base/package-root.js';
import { cachedVersions } from '../../cache/offline.js';
import { TRANSIENT } from '../../cache/sweep.js';
import { type PortableDialect, portable } from '../../databases/portable.js';
import { TargetError } from '../../target-error.js';
import type { WorkerCommand } from '../../worker/worker.js';
import type { InstallOptions } from '../orm.js';
import type { Release } from '../release.js';
import { type Build, buildAt, isolate } from './build.js';
import { Environments, NoSuchRelease } from './environment.js';
import { Printing } from './mapping/printing.js';
import { workerSource } from './mapping/worker-source.js';
import { projectRelease } from './project.js';
import { findPython } from './python.js';
import { noSuchVersion, publishedVersion, type Releases } from './versions.js';

export const VERSION = '2.1.9';

/** None needs a compiler. */
export const DRIVERS: Record<PortableDialect, string[]> = {
  sqlite: [],
  postgres: ['psycopg[binary]==3.3.9'],
  mariadb: ['pymysql==1.2.4'],
  mysql: ['pymysql[rsa]==1.2.4'],
};

/** All that SQLAlchemy itself needs without asyncio. */
const CHECKOUT_NEEDS = ['typing-extensions==4.16.0'];

/**
 * -B leaves no bytecode in anyone's source, and -P imports nothing from the current folder.
 * -I would do more, but it also ignores PYTHONHASHSEED.
 */
export const PYTHON_FLAGS = ['-B', '-P', '-s'];

/** A Python that can import the release, its driver and the `worker` package. */
export interface Interpreter {
  program: string;
  env: Record<string, string>;
}

export async function install(options: InstallOptions): Promise<WorkerCommand> {
  return {
    ...(await interpreterFor(options)),
    args: [...PYTHON_FLAGS, '-m', 'worker'],
    print: (layout) => workerSource(new Printing(layout, options.dialect)),
  };
}

/** `tool` is one more pinned requirement, such as a test runner. */
export async function interpreterFor(options: InstallOptions, tool?: string): Promise<Interpreter> {
  const { release, dialect } = options;
  const others = [...DRIVERS[portable(dialect)], ...(tool ? [tool] : [])];
  const purpose = tool ? `${dialect}-${tool.split('=')[0]}` : dialect;
  const notify = (message: string): void => options.notify(message);
  const environments = new Environments(await findPython(), notify);
  const releases = releasesWith(purpose, others, environments);
  switch (release.kind) {
    case 'build':
      return installBuild(buildAt(release.path), purpose, others, environments);
    case 'published':
      return interpreterAt(
        await releases.install(await publishedVersion(release.wanted, environments, releases, notify)),
      );
    case 'default': {
      const project = projectRelease();
      if (project) {
        const what = project.build ? 'build' : 'version';
        notify(`Using SQLAlchemy ${project.version}, the ${what} in ${project.environment}`);
      }
      if (project?.build) return installBuild(project.build, purpose, others, environments);
      return interpreterAt(await releases.install(project?.version ?? VERSION));
    }
  }
}

function releasesWith(purpose: string, others: string[], environments: Environments): Releases {
  const entryOf = (version: string): [label: string, requirements: string[]] => [
    `sqlalchemy-${version}-${purpose}`,
    [`sqlalchemy==${version}`, ...others],
  ];
  return {
    async install(version) {
      checkMajor(version);
      try {
        return await environments.with(...entryOf(version));
      } catch (error) {
        throw error instanceof NoSuchRelease ? noSuchVersion(version) : error;
      }
    },
    async installed() {
      const versions = await cachedVersions('sqlalchemy', `-${purpose}`);
      return versions.filter((version) => environments.has(...entryOf(version)));
    },
  };
}

/** What an exported test runs on: the build that the worker ran on, or else the version that it reported. */
export function releaseForTest(release: Release, reported: string): Release {
  const isBuild = release.kind === 'build' || (release.kind === 'default' && projectRelease()?.build);
  return isBuild ? release : { kind: 'published', wanted: reported };
}

async function installBuild(
  build: Build,
  purpose: string,
  others: string[],
  environments: Environments,
): Promise<Interpreter> {
  checkMajor(build.version);
  if (build.kind === 'wheel') {
    const label = `${TRANSIENT}sqlalchemy-wheel-${purpose}`;
    return interpreterAt(await environments.with(label, [build.path, ...others], build.digest));
  }
  const program = await environments.with(`sqlalchemy-checkout-${purpose}`, [...CHECKOUT_NEEDS, ...others]);
  // A checkout is imported from where it lies, so each run sees its latest edits.
  return interpreterAt(program, build.kind === 'checkout' ? build.lib : await isolate(build.folder));
}

function checkMajor(version: string): void {
  if (Number.parseInt(version, 10) >= 2) return;
  throw new TargetError(
    `flushcheck tests SQLAlchemy 2.0 and later, not ${version}. Name another release, such as sqlalchemy@${VERSION}.`,
  );
}

function interpreterAt(program: string, ...libraries: string[]): Interpreter {
  const here = join(PACKAGE_ROOT, 'adapters', 'orms', 'sqlalchemy');
  return {
    program,
    env: {
      PYTHONPATH: [here, ...libraries].join(delimiter),
      PYTHONHASHSEED: '0',
      // On Windows, stderr and files would be in the system's code page.
      PYTHONUTF8: '1',
      PYTHONHOME: '',
      // It would strip SQLAlchemy's assertions.
      PYTHONOPTIMIZE: '',
      PYTHONWARNINGS: '',
    },
  };
}
