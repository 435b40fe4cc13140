/** Turns what the user asked for into a version that Maven knows. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import semver from 'semver';
import { cachedVersions, chooseVersion, Unreachable } from '../../cache/offline.js';
import { TargetError } from '../../target-error.js';
import { fetchJars, isSnapshot, publishedVersions, resolvedVersion } from './maven.js';
import { majorOf, type Provider } from './providers.js';

const EXACT = /^(\d+\.\d+\.\d+)(?:[.-]([a-z0-9][\w.-]*))?$/i;

export async function defaultVersion(provider: Provider, notify: (message: string) => void): Promise<string> {
  const project = process.cwd();
  if (!existsSync(join(project, 'pom.xml'))) return provider.pinned;
  const version = await resolvedVersion(project, provider.artifactIds).catch((error: unknown) => {
    if (!(error instanceof TargetError)) throw error;
    const advice = `To do without pom.xml, name a version: --orm ${provider.name}@${provider.pinned}`;
    throw new TargetError(`${error.message}\n${advice}`);
  });
  if (version) notify(`Using ${provider.name} ${version}, as pom.xml does`);
  return version ?? provider.pinned;
}

export async function publishedVersion(
  provider: Provider,
  wanted: string,
  notify: (message: string) => void,
): Promise<string> {
  const exact = EXACT.exec(wanted);
  if (exact) return exact[2] ? wanted : `${wanted}${provider.finalSuffix}`;
  const range = wanted === 'latest' ? '*' : semver.validRange(wanted);
  if (!range) {
    throw new TargetError(
      `"${wanted}" is no version of ${provider.name}. Give one such as ${provider.pinned}, a range such as ^${majorOf(provider.pinned)}, or "latest".`,
    );
  }
  const pick = (versions: string[]): string | undefined =>
    newestIn(versions, wanted === 'latest' ? range : wanted);
  const online = async (): Promise<string> => {
    const versions = await versionsOf(provider);
    const version = pick(versions);
    if (!version) {
      const latest = newestIn(versions, '*');
      throw new TargetError(`No release of ${provider.name} matches "${wanted}". The latest is ${latest}.`);
    }
    await releaseJars(provider, version, notify);
    notify(`Using ${provider.name} ${version} for "${wanted}"`);
    return version;
  };
  const offline = async (): Promise<string | undefined> => pick(await cachedVersions(provider.name));
  return chooseVersion({ wanted: `${provider.name}@${wanted}`, online, offline, notify });
}

/** The release whose dependencies best suit a build that calls itself `version`. */
export async function nearestVersion(
  provider: Provider,
  version: string | undefined,
  notify: (message: string) => void,
): Promise<string> {
  const own = semver.coerce(version);
  if (!own) return provider.pinned;
  if (own.version === semver.coerce(provider.pinned)?.version) return provider.pinned;
  const ranges = [own.version, `${own.major}.${own.minor}`, `${own.major}`];
  const pick = (versions: string[]): string | undefined =>
    ranges.map((range) => newestIn(versions, range)).find(Boolean);
  const online = async (): Promise<string> => {
    const nearest = pick(await versionsOf(provider)) ?? provider.pinned;
    await releaseJars(provider, nearest, notify);
    return nearest;
  };
  const offline = async (): Promise<string | undefined> => pick(await cachedVersions(provider.name));
  return chooseVersion({
    wanted: `the release nearest to ${provider.name} ${version}`,
    online,
    offline,
    notify,
  });
}

export async function releaseJars(
  provider: Provider,
  version: string,
  notify: (message: string) => void,
): Promise<string[]> {
  const { name, pinned } = provider;
  try {
    return await fetchJars(`${name}-${version}`, [provider.artifact(version)], notify);
  } catch (error) {
    if (error instanceof Unreachable) throw error;
    if (!(error instanceof TargetError) || !error.message.includes(`:${version}`)) throw error;
    throw new TargetError(
      `${error.message}\nCheck that ${name} ${version} exists, or choose ${name}@${pinned} or ${name}@latest.`,
    );
  }
}

/** The newest final release in `range`, or the newest preview if it holds no final one. */
export function newestIn(versions: string[], range: string): string | undefined {
  const bySemver = new Map(versions.map((version) => [semverOf(version), version]));
  const candidates = [...bySemver.keys()];
  const newest =
    semver.maxSatisfying(candidates, range) ??
    semver.maxSatisfying(candidates, range, { includePrerelease: true });
  return newest ? bySemver.get(newest) : undefined;
}

/** The digits of a qualifier are set apart so that Beta10 follows Beta9. */
function semverOf(version: string): string {
  const [, numbers = '', qualifier] = EXACT.exec(version) ?? [];
  if (!qualifier || qualifier === 'Final') return numbers;
  return `${numbers}-${qualifier.replace(/([a-z])0*(\d)/gi, '$1.$2')}`;
}

export async function finalReleases(provider: Provider): Promise<string[]> {
  const finals = [...new Set(await versionsOf(provider))].filter((version) =>
    /^[\d.]+$/.test(semverOf(version)),
  );
  return finals.sort((a, b) => semver.compare(semverOf(a), semverOf(b)));
}

async function versionsOf(provider: Provider): Promise<string[]> {
  const lists = provider.landmarks.map((version) => publishedVersions(provider.artifact(version)));
  // Maven's lists include what `mvn install` has put into the local repository.
  return (await Promise.all(lists)).flat().filter((version) => !isSnapshot(version));
}
