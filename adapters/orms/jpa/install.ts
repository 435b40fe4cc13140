/** Gathers a provider, a JDBC driver and the compiled worker, and says how to run them. */
import { delimiter } from 'node:path';
import { TargetError } from '../../target-error.js';
import type { Dialect } from '../../worker/protocol.js';
import type { WorkerCommand } from '../../worker/worker.js';
import type { InstallOptions } from '../orm.js';
import { type Build, findBuild, isJarOf } from './build.js';
import { compileWorker } from './compile.js';
import { findJava, LIGHT_JVM, REPEATABLE_JVM } from './jdk.js';
import { type Artifact, fetchJars } from './maven.js';
import { majorOf, type Provider } from './providers.js';
import { defaultVersion, nearestVersion, publishedVersion } from './versions.js';

const GSON: Artifact = { group: 'com.google.code.gson', id: 'gson', version: '2.15.0' };
const MARIADB: Artifact = { group: 'org.mariadb.jdbc', id: 'mariadb-java-client', version: '3.5.11' };
export const DRIVERS: Record<Dialect, Artifact> = {
  sqlite: { group: 'org.xerial', id: 'sqlite-jdbc', version: '3.54.1.0' },
  postgres: { group: 'org.postgresql', id: 'postgresql', version: '42.7.15' },
  mariadb: MARIADB,
  mysql: MARIADB,
};

const JVM_OPTIONS = [
  ...LIGHT_JVM,
  '-Xms128m',
  '-Xmx512m',
  '-XX:ReservedCodeCacheSize=128m',
  ...REPEATABLE_JVM,
  // The JVM's own warnings would otherwise land among the replies.
  '-XX:+DisplayVMOutputToStderr',
  '-Xlog:disable',
  '-Xlog:all=warning:stderr',
  '-Duser.language=en',
  '-Duser.country=US',
  '-Dmariadb.logging.disable=true',
];

type Wish = Pick<InstallOptions, 'release' | 'notify'>;

interface Gathered {
  java: string;
  /** For a build, the release that lends it its dependencies. */
  version: string;
  jars: string[];
  /** The worker's classes, and what only they need. */
  worker: string[];
}

export async function install(provider: Provider, options: InstallOptions): Promise<WorkerCommand> {
  const { java, version, jars, worker } = await gather(provider, options);
  const classPath = [...worker, ...jars, ...(await supportJars(provider, version, options))].join(delimiter);
  return { program: java, args: [...JVM_OPTIONS, '-cp', classPath, 'flushcheck.Main', provider.name] };
}

/** All that does not depend on the database. */
export async function gather(provider: Provider, options: Wish): Promise<Gathered> {
  const java = await findJava();
  const { version, build } = await choose(provider, options);
  if (majorOf(version) < provider.oldest) {
    throw new TargetError(`${provider.name} ${version} is too old. Choose ${provider.oldest} or later.`);
  }
  const release = await releaseJars(provider, version, options);
  const gson = await fetchJars(labelOf(GSON), [{ ...GSON, alone: true }], options.notify);
  const namespace = majorOf(version) < provider.jakartaSince ? 'javax.persistence' : 'jakarta.persistence';
  const worker = await compileWorker(java, [...gson, ...release], namespace);
  // The release's own jar must not make up for a class that the build lacks.
  const jars = build ? [...build.classPath, ...release.filter((jar) => !isJarOf(provider, jar))] : release;
  return { java, version, jars, worker: [worker, ...gson] };
}

async function choose(
  provider: Provider,
  { release, notify }: Wish,
): Promise<{ version: string; build?: Build }> {
  switch (release.kind) {
    case 'default':
      return { version: await defaultVersion(provider, notify) };
    case 'published':
      return { version: await publishedVersion(provider, release.wanted, notify) };
    case 'build': {
      const build = await findBuild(provider, release.path);
      const version = await nearestVersion(provider, build.version);
      notify(`Running ${build.classPath[0]} with the dependencies of ${provider.name} ${version}`);
      return { version, build };
    }
  }
}

async function releaseJars(provider: Provider, version: string, options: Wish): Promise<string[]> {
  const { name, pinned } = provider;
  try {
    return await fetchJars(`${name}-${version}`, [provider.artifact(version)], options.notify);
  } catch (error) {
    if (!(error instanceof TargetError) || !error.message.includes(`:${version}`)) throw error;
    throw new TargetError(
      `${error.message}\nCheck that ${name} ${version} exists, or choose ${name}@${pinned} or ${name}@latest.`,
    );
  }
}

export async function supportJars(
  provider: Provider,
  version: string,
  { dialect, notify }: Omit<InstallOptions, 'release'>,
): Promise<string[]> {
  const artifacts = [DRIVERS[dialect]];
  if (dialect === 'sqlite') {
    const support = provider.sqliteSupport?.(version);
    if (!support) {
      throw new TargetError(
        `${provider.name} ${version} cannot use SQLite. Choose --db postgres or mariadb.`,
      );
    }
    artifacts.push(support);
  }
  const jars: string[] = [];
  for (const artifact of artifacts) {
    jars.push(...(await fetchJars(labelOf(artifact), [{ ...artifact, alone: true }], notify)));
  }
  return jars;
}

function labelOf({ id, version }: Artifact): string {
  return `${id}-${version}`;
}
