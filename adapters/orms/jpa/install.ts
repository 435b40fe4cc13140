/** Gathers a provider, a JDBC driver and the compiled worker, and says how to run them. */

import { delimiter, join } from 'node:path';
import { PACKAGE_ROOT } from '../../../base/package-root.js';
import { cacheRoot } from '../../cache/cache.js';
import { TargetError, UnfitDatabase } from '../../target-error.js';
import type { Dialect } from '../../worker/protocol.js';
import type { WorkerCommand } from '../../worker/worker.js';
import type { InstallOptions } from '../orm.js';
import { type Build, findBuild, isJarOf } from './build.js';
import { compileSources } from './compile.js';
import { findJava, LIGHT_JVM, REPEATABLE_JVM } from './jdk.js';
import { printingOf } from './mapping/printing.js';
import { workerSource } from './mapping/worker-source.js';
import { type Artifact, fetchJar, fetchJars, GSON, H2, isSnapshot } from './maven.js';
import { sharedProperties, WORKER_PROPERTIES } from './properties.js';
import { majorOf, type Provider, type Vendor, vendorOf } from './providers.js';
import { validatorOf } from './validation.js';
import { defaultVersion, nearestVersion, publishedVersion, releaseJars } from './versions.js';

const SOURCES = join(PACKAGE_ROOT, 'adapters', 'orms', 'jpa', 'src');

const MARIADB: Artifact = { group: 'org.mariadb.jdbc', id: 'mariadb-java-client', version: '3.5.11' };
export const DRIVERS: Record<Dialect, Artifact> = {
  sqlite: { group: 'org.xerial', id: 'sqlite-jdbc', version: '3.54.1.0' },
  h2: H2,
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

/** The latest for each provider and release. To gather a build or a snapshot takes a run of Maven. */
const gathered = new Map<string, Gathered>();

export async function install(provider: Provider, options: InstallOptions): Promise<WorkerCommand> {
  const { java, version, jars, worker } = await gather(provider, options);
  const vendor = vendorOf(provider, version);
  const support = await supportJars(provider, version, options);
  // Any mapping may ask for the validator. Until one does, none of its classes is loaded.
  const classPath = [...worker, ...jars, ...support, ...(await validatorJars(vendor, options.notify))].join(
    delimiter,
  );
  const properties = { ...sharedProperties(vendor, options.dialect), ...WORKER_PROPERTIES[provider.name] };
  return {
    program: java,
    args: [...JVM_OPTIONS, '-cp', classPath, 'flushcheck.Main', provider.name, JSON.stringify(properties)],
    print: (layout) => workerSource(printingOf(vendor, options.dialect, layout)),
  };
}

/**
 * What the latest worker of this release ran on, so that its exported tests run on the same jars. `reported` is the
 * version that the worker gave, which for a snapshot may be that of the release to come.
 */
export async function gatherForTest(provider: Provider, wish: Wish, reported: string): Promise<Gathered> {
  const latest = gathered.get(keyOf(provider, wish));
  if (wish.release.kind === 'build') return latest ?? gather(provider, wish);
  if (latest && (latest.version === reported || isSnapshot(latest.version))) return latest;
  const exact: Wish = { ...wish, release: { kind: 'published', wanted: reported } };
  return gathered.get(keyOf(provider, exact)) ?? gather(provider, exact);
}

function keyOf({ name }: Provider, { release }: Wish): string {
  return JSON.stringify([cacheRoot(), name, release]);
}

/** All that does not depend on the database. */
async function gather(provider: Provider, options: Wish): Promise<Gathered> {
  const java = await findJava();
  const { version, build } = await choose(provider, options);
  if (majorOf(version) < provider.oldest) {
    throw new TargetError(`${provider.name} ${version} is too old. Choose ${provider.oldest} or later.`);
  }
  const release = await releaseJars(provider, version, options.notify);
  const gson = await fetchJar(GSON, options.notify);
  // The sources are written for the newer package of the persistence API.
  const worker = await compileSources('jpa-worker', java, SOURCES, [gson, ...release], (text) =>
    text.replaceAll('jakarta.persistence', vendorOf(provider, version).namespace),
  );
  // The release's own jar must not make up for a class that the build lacks.
  const jars = build ? [...build.classPath, ...release.filter((jar) => !isJarOf(provider, jar))] : release;
  const result = { java, version, jars, worker: [worker, gson] };
  gathered.set(keyOf(provider, options), result);
  return result;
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
      const version = await nearestVersion(provider, build.version, notify);
      notify(`Running ${build.classPath[0]} with the dependencies of ${provider.name} ${version}`);
      return { version, build };
    }
  }
}

/** What the provider needs beside its own dependencies. */
export async function supportJars(
  provider: Provider,
  version: string,
  options: Omit<InstallOptions, 'release'>,
): Promise<string[]> {
  const json = provider.jsonSupport?.(version);
  return [
    ...(await databaseJars(provider, version, options)),
    ...(json ? await fetchJars(`${json.id}-${json.version}`, [json], options.notify) : []),
  ];
}

/** They go last, since the provider's own release of a library that both use must win. */
export function validatorJars(vendor: Vendor, notify: InstallOptions['notify']): Promise<string[]> {
  const validator = validatorOf(vendor);
  return fetchJars(`${validator.id}-${validator.version}`, [validator], notify);
}

async function databaseJars(
  provider: Provider,
  version: string,
  { dialect, notify }: Omit<InstallOptions, 'release'>,
): Promise<string[]> {
  if (dialect !== 'sqlite') return [await fetchJar(DRIVERS[dialect], notify)];
  const refusal = `${provider.name} ${version} cannot use SQLite. Choose --db h2, postgres or mariadb.`;
  const support = provider.sqliteSupport?.(version);
  if (!support) throw new UnfitDatabase(refusal);
  const driver = await fetchJar(DRIVERS.sqlite, notify);
  // Some releases were published without their SQLite dialect.
  const dialects = await fetchJar(support, notify).catch((error: unknown) => {
    throw error instanceof TargetError ? new UnfitDatabase(`${refusal}\n${error.message}`) : error;
  });
  return [driver, dialects];
}
