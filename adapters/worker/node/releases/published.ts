/** Installs a release from the registry. */
import semver from 'semver';
import { installPackages, isInstalled, listing, type PackageSet } from '../../../cache/npm.js';
import { cachedVersions, chooseVersion } from '../../../cache/offline.js';
import { Catalogue } from './catalogue.js';
import { assertCovered, type Distribution, type Installed, type Order, packageSet } from './distribution.js';
import { resolveVersion } from './resolve.js';

export async function installPublished(wanted: string, order: Order): Promise<Installed> {
  const { distribution, dialect, notify } = order;
  const install = (version: string): Promise<string> => installPackages(...entryOf(version, order), notify);
  const online = async (): Promise<string> => {
    const version = await resolveVersion(wanted, order, new Catalogue(distribution));
    await install(version);
    return version;
  };
  const offline = async (): Promise<string | undefined> => {
    const versions = await cachedVersions(distribution.orm, `-${dialect}`);
    const matches = versions.filter((version) => semver.satisfies(version, wanted));
    return semver.rsort(matches).find((version) => isInstalled(...entryOf(version, order)));
  };
  const exact = semver.valid(wanted);
  if (exact) {
    assertCovered(distribution, exact);
    if (!isInstalled(...entryOf(exact, order))) await online();
  }
  const version =
    exact ??
    (await chooseVersion({ wanted: `${distribution.orm}@${wanted} on ${dialect}`, online, offline, notify }));
  return { version, folder: await install(version) };
}

function entryOf(version: string, { distribution, dialect }: Order): [label: string, set: PackageSet] {
  const needs = distribution.needs(version, dialect);
  const own = Object.fromEntries(needs.own.map((name) => [name, version]));
  return [`${distribution.orm}-${version}-${dialect}`, packageSet(needs, own)];
}

export async function finalReleases({ main }: Distribution): Promise<string[]> {
  return semver.sort((await listing(main)).versions.filter((version) => !semver.prerelease(version)));
}
