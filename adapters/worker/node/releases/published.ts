/** Installs a release from the registry. */
import semver from 'semver';
import { installSet, isInstalled, listing, type PackageSet } from '../../../cache/npm.js';
import { Catalogue } from './catalogue.js';
import { assertCovered, type Distribution, type Installed, type Order, packageSet } from './distribution.js';
import { resolveVersion } from './resolve.js';

export async function installPublished(wanted: string, order: Order): Promise<Installed> {
  const exact = semver.valid(wanted);
  if (exact) assertCovered(order.distribution, exact);
  const version =
    exact && isInstalled(...entryOf(exact, order))
      ? exact
      : await resolveVersion(wanted, order, new Catalogue(order.distribution));
  return { version, folder: await installSet(...entryOf(version, order), order.notify) };
}

function entryOf(version: string, { distribution, dialect }: Order): [label: string, set: PackageSet] {
  const needs = distribution.needs(version, dialect);
  const own = Object.fromEntries(needs.own.map((name) => [name, version]));
  return [`${distribution.orm}-${version}-${dialect}`, packageSet(needs, own)];
}

export async function finalReleases({ main }: Distribution): Promise<string[]> {
  return semver.sort((await listing(main)).versions.filter((version) => !semver.prerelease(version)));
}
