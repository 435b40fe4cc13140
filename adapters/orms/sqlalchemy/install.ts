import { delimiter, join } from 'node:path';
import { PACKAGE_ROOT } from '../../package-root.js';
import { TargetError } from '../../target-error.js';
import type { Dialect } from '../../worker/protocol.js';
import type { WorkerCommand } from '../../worker/worker.js';
import type { InstallOptions } from '../orm.js';
import { buildAt } from './build.js';
import { Environments, NoSuchRelease } from './environment.js';
import { findPython } from './python.js';
import { noSuchVersion, projectVersion, publishedVersion } from './versions.js';

export const VERSION = '2.1.9';

/** None needs a compiler. */
export const DRIVERS: Record<Dialect, string[]> = {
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
  return { ...(await interpreterFor(options)), args: [...PYTHON_FLAGS, '-m', 'worker'] };
}

/** `tool` is one more pinned requirement, such as a test runner. */
export async function interpreterFor(options: InstallOptions, tool?: string): Promise<Interpreter> {
  const { release, dialect } = options;
  const others = [...DRIVERS[dialect], ...(tool ? [tool] : [])];
  const purpose = tool ? `${dialect}-${tool.split('=')[0]}` : dialect;
  const environments = new Environments(await findPython(), (message) => options.notify(message));
  if (release.kind === 'build') return installBuild(release.path, purpose, others, environments);
  const version =
    release.kind === 'default'
      ? defaultVersion(options)
      : await publishedVersion(release.wanted, environments);
  checkMajor(version);
  try {
    const requirements = [`sqlalchemy==${version}`, ...others];
    return interpreterAt(await environments.with(`sqlalchemy-${version}-${purpose}`, requirements));
  } catch (error) {
    throw error instanceof NoSuchRelease ? noSuchVersion(version) : error;
  }
}

function defaultVersion(options: InstallOptions): string {
  const project = projectVersion();
  if (!project) return VERSION;
  options.notify(`Using SQLAlchemy ${project.version}, the version in ${project.environment}`);
  return project.version;
}

async function installBuild(
  path: string,
  purpose: string,
  others: string[],
  environments: Environments,
): Promise<Interpreter> {
  const build = buildAt(path);
  checkMajor(build.version);
  if (build.kind === 'wheel') {
    return interpreterAt(
      await environments.with(`sqlalchemy-wheel-${purpose}`, [path, ...others], build.digest),
    );
  }
  // A checkout is imported from where it lies, so each run sees its latest edits.
  const program = await environments.with(`sqlalchemy-checkout-${purpose}`, [...CHECKOUT_NEEDS, ...others]);
  return interpreterAt(program, build.lib);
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
      PYTHONHOME: '',
      // It would strip SQLAlchemy's assertions.
      PYTHONOPTIMIZE: '',
      PYTHONWARNINGS: '',
    },
  };
}
