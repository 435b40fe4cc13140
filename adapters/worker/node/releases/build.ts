/** Makes a maintainer's own build loadable: its code, with whatever it lacks from the cache. */
import { join } from 'node:path';
import semver from 'semver';
import { installPackages, isInstalled, type PackageSet } from '../../../cache/npm.js';
import { chooseVersion } from '../../../cache/offline.js';
import { Catalogue } from './catalogue.js';
import { assertCovered, type Installed, type Order, packageSet } from './distribution.js';
import { findBuild } from './find-build.js';
import { type LocalPackage, packageAt, packageSeenFrom, requirementsOf } from './local-package.js';
import { missingDriver } from './resolve.js';
import { snapshot } from './snapshot.js';

/** Ranges that only the maintainer's package manager understands. */
const LOCAL_RANGE = /^(workspace|catalog|link|file|portal|patch):/;

export async function installBuild(path: string, order: Order): Promise<Installed> {
  const { distribution, dialect, notify } = order;
  const build = await findBuild(path, distribution);
  const { version } = build.main;
  assertCovered(distribution, version);
  const needs = distribution.needs(version, dialect);
  const built = build.packages(needs.own);
  const absent = needs.own.filter((name) => !built.some((local) => local.name === name));

  const label = `${distribution.orm}-${version}-${dialect}`;
  const supportLabel = `${label}-support`;
  const supportAt = (release: string): PackageSet =>
    packageSet(needs, {
      ...thirdParties(built, needs.own),
      ...Object.fromEntries(absent.map((name) => [name, release])),
      ...needs.overrides,
    });
  const settled = absent.length === 0 || isInstalled(supportLabel, supportAt(version));
  const online = async (): Promise<string> => {
    const release = await releaseToBorrow(absent, version, order);
    await installPackages(supportLabel, supportAt(release), notify);
    return release;
  };
  const wanted = `${absent.join(' and ')} for a build of ${version}`;
  const release = settled ? version : await chooseVersion({ wanted, online, notify });
  if (absent.length > 0)
    notify(`${path} has no built ${absent.join(' or ')}; using the published ${release}`);

  const support = await installPackages(supportLabel, supportAt(release), notify);
  // They are copied as well, or they would not find the packages of the build.
  const borrowed = absent.flatMap((name) => packageAt(join(support, 'node_modules', name)) ?? []);
  return { version, folder: await snapshot(label, [...built, ...borrowed], support) };
}

function thirdParties(built: LocalPackage[], own: string[]): Record<string, string> {
  const ranges: Record<string, string> = {};
  for (const local of built) {
    for (const [name, range] of requirementsOf(local)) {
      if (own.includes(name)) continue;
      ranges[name] = LOCAL_RANGE.test(range) ? (packageSeenFrom(local.folder, name)?.version ?? '*') : range;
    }
  }
  return ranges;
}

/** A build that is ahead of the registry has no packages of its version there, and takes those just before it. */
async function releaseToBorrow(absent: string[], version: string, order: Order): Promise<string> {
  const catalogue = new Catalogue(order.distribution);
  const lacking = await catalogue.lacking(absent, version);
  if (lacking.length === 0) return version;
  if (!(await catalogue.releases()).versions.includes(version)) {
    const [before] = await catalogue.nearest(version, order.dialect);
    if (before && semver.lt(before, version) && semver.major(before) === semver.major(version)) return before;
  }
  throw await missingDriver(version, lacking, order, catalogue);
}
