/** Reads one `--orm` argument: NAME[@VERSION | @PATH][,SETTING=VALUE]..., or command:PROGRAM ARGUMENTS. */
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { InputError } from '../../input/input-error.js';
import { holdsPassword } from '../../input/password-mask.js';
import { COMMAND_PREFIX, externalOrm } from './external/orm.js';
import type { Orm } from './orm.js';
import { ormNamed } from './registry.js';
import type { Release } from './release.js';

export interface OrmChoice {
  orm: Orm;
  release: Release;
  settings: Record<string, string>;
  /** The argument as it was given. */
  label: string;
}

const SETTING = /,(?=[\w.-]+=)/;

export function ormChoice(label: string): OrmChoice {
  if (label.startsWith(COMMAND_PREFIX)) {
    return {
      orm: externalOrm(label.slice(COMMAND_PREFIX.length)),
      release: { kind: 'default' },
      settings: {},
      label,
    };
  }
  // A comma starts a setting only before `name=`, so values and ranges may hold commas.
  const [head = '', ...pairs] = label.split(SETTING);
  const [, name = '', separator, wanted = ''] = /^([^@,]*)([@,])?(.*)$/s.exec(head) ?? [];
  const orm = ormNamed(name.includes(':') ? name.replace(/:.*/s, ':…') : name);
  if (separator === ',') throw new InputError(`"${wanted}" is no setting. Write ${name},SETTING=VALUE`);
  const settings = Object.fromEntries(pairs.map((pair) => pair.split(/=(.*)/s, 2)));
  if (Object.keys(settings).some((key) => /password|secret/i.test(key)) || pairs.some(holdsPassword)) {
    throw new InputError('settings are published in the results, so they cannot hold a password');
  }
  return { orm, release: separator ? releaseOf(name, wanted) : { kind: 'default' }, settings, label };
}

function releaseOf(name: string, wanted: string): Release {
  if (/^(\.{1,2}($|[\\/])|~[\\/]|[\\/]|[A-Za-z]:[\\/])/.test(wanted)) {
    const path = resolve(wanted.replace(/^~/, () => homedir()));
    if (!existsSync(path))
      throw new InputError(`there is no build of ${name} at ${wanted}: no such file or folder`);
    return { kind: 'build', path };
  }
  if (/^[\w^~<>=!*[(][\w.+^~<>=!*|,()[\] -]*$/.test(wanted)) return { kind: 'published', wanted };
  throw new InputError(
    `"${wanted}" is no version, range or tag of ${name}. A path to a build starts with ./ or /`,
  );
}
