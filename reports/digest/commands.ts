/** Commands that repeat a target on a reader's machine. */

import { buildOf } from '../results/local-build.js';
import { printable } from '../text/finding.js';
import { shellWord } from '../text/shell.js';
import type { DigestTarget } from './targets.js';

export function isExternal({ arguments: flags }: DigestTarget): boolean {
  return flags.orm.startsWith('command:');
}

/** A name alone, a range or a tag may mean another release by now. */
function ormArgument(target: DigestTarget): string {
  const { orm, arguments: flags } = target;
  if (isExternal(target) || buildOf(target) || !orm.version) return flags.orm;
  const [head = '', ...settings] = flags.orm.split(/,(?=[\w.-]+=)/);
  return [`${head.split('@')[0]}@${orm.version}`, ...settings].join(',');
}

export function commandFor(verb: 'replay' | 'repro', file: string, target: DigestTarget): string {
  // A reader cannot reach the server of the run, and can start one of its kind.
  const database = target.arguments.db.includes('://') ? target.database.name : target.arguments.db;
  const words = ['flushcheck', verb, file, '--orm', ormArgument(target), '--db', database];
  return [...words, ...(verb === 'repro' ? ['--out', 'repro'] : [])].map(printable).map(shellWord).join(' ');
}
