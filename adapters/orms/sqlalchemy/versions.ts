/** Turns what follows the `@` of `--orm` into a version of SQLAlchemy. */
import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import semver from 'semver';
import { TargetError } from '../../target-error.js';
import { Environments, NoSuchRelease } from './environment.js';
import { findPython } from './python.js';

const EXACT = /^\d+\.\d+\.\d+((a|b|rc)\d+)?(\.post\d+)?(\.dev\d+)?$/;
const CLAUSE = /^(~=|==|!=|<=?|>=?)\s*\d+(\.\d+)*(\.\*|(a|b|rc)\d+)?$/;

export async function publishedVersion(wanted: string, environments: Environments): Promise<string> {
  if (EXACT.test(wanted)) return wanted;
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

/** The version in the active virtual environment, or else in ./.venv. None of the project's code is run. */
export function projectVersion(): { version: string; environment: string } | undefined {
  for (const environment of [process.env.VIRTUAL_ENV, resolve('.venv')]) {
    if (!environment) continue;
    const lib = join(environment, 'lib');
    const homes = [
      join(environment, 'Lib'),
      ...namesIn(lib, /^(python|pypy)\d/).map((name) => join(lib, name)),
    ];
    const [name] = homes.flatMap((home) =>
      namesIn(join(home, 'site-packages'), /^sqlalchemy-.+\.dist-info$/i),
    );
    if (name) return { version: name.slice('sqlalchemy-'.length, -'.dist-info'.length), environment };
  }
  return undefined;
}

function namesIn(folder: string, pattern: RegExp): string[] {
  return existsSync(folder) ? readdirSync(folder).filter((name) => pattern.test(name)) : [];
}
