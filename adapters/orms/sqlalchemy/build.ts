/** Recognises a maintainer's own build of SQLAlchemy. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { cached } from '../../cache/cache.js';
import { stampsOf } from '../../cache/stamps.js';
import { TRANSIENT } from '../../cache/sweep.js';
import { TargetError } from '../../target-error.js';

export type Build =
  | { kind: 'checkout'; version: string; lib: string }
  | { kind: 'wheel'; version: string; path: string; digest: string }
  /** The package's folder in a project's environment, as pip has copied it there from a path or from git. */
  | { kind: 'installed'; version: string; folder: string };

export function buildAt(path: string): Build {
  const wheel = /^sqlalchemy-([^-]+)-.+\.whl$/i.exec(basename(path))?.[1];
  if (wheel && existsSync(path)) {
    return {
      kind: 'wheel',
      version: wheel,
      path,
      digest: createHash('sha256').update(readFileSync(path)).digest('hex'),
    };
  }
  const lib = join(path, 'lib');
  const source = join(lib, 'sqlalchemy', '__init__.py');
  const version =
    existsSync(source) && /^__version__ = ["'](.+)["']/m.exec(readFileSync(source, 'utf8'))?.[1];
  if (version) return { kind: 'checkout', version, lib };
  throw new TargetError(
    `${path} is no build of SQLAlchemy. Give a checkout, which has lib/sqlalchemy, or a sqlalchemy-*.whl file.`,
  );
}

/** A folder for PYTHONPATH with a copy of the package. Its neighbours would replace the worker's drivers. */
export function isolate(folder: string): Promise<string> {
  const isSource = (path: string): boolean => !path.includes('__pycache__');
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
    (name) => isSource(name) && name.includes('.'),
  );
  const stamps = stampsOf(names.sort().map((name) => join(folder, name)));
  return cached(`${TRANSIENT}sqlalchemy-copy`, stamps, (draft) =>
    cp(folder, join(draft, 'sqlalchemy'), { recursive: true, dereference: true, filter: isSource }),
  );
}
