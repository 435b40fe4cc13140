/** What the project in the current folder has installed of SQLAlchemy. None of its code is run. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import { type Build, buildAt } from './build.js';

export interface ProjectRelease {
  environment: string;
  version: string;
  /** Set if it did not come from an index. */
  build?: Build;
}

/** PEP 610. An installer writes this file for whatever it did not take from an index. */
const ORIGIN = 'direct_url.json';
const editableSchema = z.object({ url: z.string(), dir_info: z.object({ editable: z.literal(true) }) });

/** Looks in the active virtual environment, and then in ./.venv. */
export function projectRelease(): ProjectRelease | undefined {
  for (const environment of [process.env.VIRTUAL_ENV, resolve('.venv')]) {
    if (!environment) continue;
    const lib = join(environment, 'lib');
    for (const home of [join(environment, 'Lib'), ...pathsIn(lib, /^(python|pypy)\d/)]) {
      const release = releaseIn(join(home, 'site-packages'));
      if (release) return { environment, ...release };
    }
  }
  return undefined;
}

function releaseIn(sitePackages: string): Omit<ProjectRelease, 'environment'> | undefined {
  // `setup.py develop` leaves only this, which names the checkout's lib folder.
  const [link] = pathsIn(sitePackages, /^sqlalchemy\.egg-link$/i);
  if (link) return checkoutAt(dirname(readFileSync(link, 'utf8').split(/\r?\n/)[0] ?? ''));
  const [info] = pathsIn(sitePackages, /^sqlalchemy-.+\.dist-info$/i);
  if (!info) return undefined;
  const version = basename(info, '.dist-info').slice('sqlalchemy-'.length);
  if (!existsSync(join(info, ORIGIN))) return { version };
  const editable = editableSchema.safeParse(JSON.parse(readFileSync(join(info, ORIGIN), 'utf8'))).data;
  if (editable) return checkoutAt(fileURLToPath(editable.url));
  return { version, build: { kind: 'installed', version, folder: join(sitePackages, 'sqlalchemy') } };
}

/** The version is read from the source, since that of the install may be many commits old. */
function checkoutAt(path: string): Omit<ProjectRelease, 'environment'> {
  const build = buildAt(path);
  return { version: build.version, build };
}

function pathsIn(folder: string, pattern: RegExp): string[] {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => pattern.test(name)).map((name) => join(folder, name));
}
