/** Reads the names of an ORM's options from its typings. At run time, only those with defaults have a name. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

// tsc writes each interface from the margin to the margin, and indents its own members by four spaces.
const INTERFACE = /^(?:export )?(?:declare )?interface (\w+)\b.*?^}/gms;
const MEMBER = /^ {4}(?:readonly )?([\w$]+)\??[:(<]/gm;

/**
 * The members of the interfaces whose names match, in the declaration files directly in each folder.
 * Undefined if a folder has none, as in a build without typings: part of the names would make real ones look wrong.
 */
export function declaredMembers(folders: string[], interfaces: RegExp): string[] | undefined {
  const members = folders.map((folder) =>
    declarationsIn(folder).flatMap((text) => membersIn(text, interfaces)),
  );
  return members.some((names) => names.length === 0) ? undefined : [...new Set(members.flat())];
}

function declarationsIn(folder: string): string[] {
  const files = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.d.ts')) : [];
  return files.map((name) => readFileSync(join(folder, name), 'utf8'));
}

function membersIn(text: string, interfaces: RegExp): string[] {
  return [...text.matchAll(INTERFACE)]
    .filter(([, name = '']) => interfaces.test(name))
    .flatMap(([body]) => [...body.matchAll(MEMBER)].map(([, member = '']) => member));
}
