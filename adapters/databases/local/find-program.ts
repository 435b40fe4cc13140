import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { unknownName } from '../../../input/input-error.js';
import { TargetError } from '../../target-error.js';

export function pathFolders(): string[] {
  // Windows allows quotes around an entry.
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => folder.replace(/^"(.*)"$/, '$1'))
    .filter(Boolean);
}

/** The first of these folders' programs with that name, with links resolved. */
export function findProgram(name: string, folders: string[]): string | undefined {
  for (const file of folders.flatMap((folder) => fileNames(name).map((each) => join(folder, each)))) {
    try {
      accessSync(file, constants.X_OK);
      if (statSync(file).isFile()) return realpathSync(file);
    } catch {
      // The next one may be there.
    }
  }
  return undefined;
}

/** On Windows a file without an extension is no program: `mvn` is a shell script beside `mvn.cmd`. */
function fileNames(name: string): string[] {
  if (process.platform !== 'win32') return [name];
  const extensions = (process.env.PATHEXT || '.COM;.EXE;.BAT;.CMD').toLowerCase().split(';').filter(Boolean);
  if (extensions.some((extension) => name.toLowerCase().endsWith(extension))) return [name];
  return extensions.map((extension) => `${name}${extension}`);
}

/** Which installation of a server the user has asked for in this variable, if any. */
export function originIn(variable: string): string | undefined {
  const choice = process.env[variable];
  if (!choice || choice === 'host' || choice === 'embedded') return choice;
  throw new TargetError(unknownName(`${variable} value`, choice, ['host', 'embedded']));
}
