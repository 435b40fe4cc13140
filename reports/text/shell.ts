/** Commands for people to copy. */
import type { TargetResult } from '../results/format.js';

export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function replayArguments(file: string, { arguments: flags }: TargetResult, verb = 'replay'): string {
  const database = flags.db === 'sqlite' ? [] : ['--db', flags.db];
  return [verb, file.replace(/^-/, './-'), '--orm', flags.orm, ...database].map(shellWord).join(' ');
}
