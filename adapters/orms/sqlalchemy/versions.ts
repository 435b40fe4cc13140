/** Turns what follows the `@` of `--orm` into a version of SQLAlchemy. */
import semver from 'semver';
import { chooseVersion } from '../../cache/offline.js';
import { TargetError } from '../../target-error.js';
import { Environments, NoSuchRelease } from './environment.js';
import { findPython } from './python.js';

const EXACT = /^\d+\.\d+\.\d+((a|b|rc)\d+)?(\.post\d+)?(\.dev\d+)?$/;
const CLAUSE = /^(~=|==|!=|<=?|>=?)\s*\d+(\.\d+)*(\.\*|(a|b|rc)\d+)?$/;

/** The environments that hold a release beside some other requirements. */
export interface Releases {
  install(version: string): Promise<string>;
  installed(): Promise<string[]>;
}

export async function publishedVersion(
  wanted: string,
  environments: Environments,
  releases: Releases,
  notify: (message: string) => void,
): Promise<string> {
  if (EXACT.test(wanted)) return wanted;
  const online = async (): Promise<string> => {
    const version = await newestPublished(wanted, environments);
    await releases.install(version);
    return version;
  };
  const offline = async (): Promise<string | undefined> =>
    environments.newestOf(await releases.installed(), specifiersOf(wanted));
  return chooseVersion({ wanted: `sqlalchemy@${wanted}`, online, offline, notify });
}

async function newestPublished(wanted: string, environments: Environments): Promise<string> {
  const found: string[] = [];
  for (const specifier of specifiersOf(wanted)) {
    try {
      found.push(await environments.resolve(`sqlalchemy${specifier}`));
    } catch (error) {
      if (!(error instanceof NoSuchRelease)) throw error;
    }
  }
  const newest = found.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).at(-1);
  if (newest === undefined) throw noSuchVersion(wanted);
  return newest;
}

export async function finalReleases(): Promise<string[]> {
  const versions = await new Environments(await findPython(), () => {}).versions('sqlalchemy');
  return semver.sort(versions.filter((version) => semver.valid(version)));
}

/** PEP 440 has no "or", so an npm range gives one specifier for each of its alternatives. */
export function specifiersOf(wanted: string): string[] {
  if (wanted === 'latest') return [''];
  if (wanted.split(',').every((clause) => CLAUSE.test(clause.trim()))) return [wanted.replace(/\s/g, '')];
  if (semver.validRange(wanted) === null) {
    throw new TargetError(
      `"${wanted}" names no release of SQLAlchemy. Give a version (2.0.44), a range (^2.0 or ">=2.0,<2.1") or "latest".`,
    );
  }
  return new semver.Range(wanted).set.map((comparators) =>
    comparators
      .filter(({ value }) => value !== '')
      .map(({ operator, semver: { major, minor, patch } }) => `${operator || '=='}${major}.${minor}.${patch}`)
      .join(','),
  );
}

export function noSuchVersion(wanted: string): TargetError {
  return new TargetError(
    `SQLAlchemy has no release ${wanted} for this Python. "pip index versions sqlalchemy" lists the releases; ` +
      'for an unpublished one, use sqlalchemy@./path.',
  );
}
