/** The options that choose targets, and the session that they describe. */
import { constants } from 'node:os';
import type { Command } from 'commander';
import { databaseSource } from '../adapters/databases/registry.js';
import { type OrmChoice, ormChoice } from '../adapters/orms/choice.js';
import { DEFAULT_ORMS } from '../adapters/orms/registry.js';
import type { Session } from '../runner/session.js';
import { InputError } from '../scenario/input-error.js';
import { repeatable } from './values.js';

export interface TargetFlags {
  orm?: string[];
  db?: string[];
}

export function withTargetOptions(command: Command): Command {
  return command
    .option(
      '--orm <name>',
      `NAME, NAME@VERSION or NAME@./build, then any ,SETTING=VALUE; or command:PROGRAM; repeatable (default: ${DEFAULT_ORMS.join(' and ')})`,
      repeatable,
    )
    .option(
      '--db <name>',
      'sqlite, postgres, mariadb, mysql, docker:IMAGE or a URL; repeatable (default: sqlite)',
      repeatable,
    );
}

/** Looks up each value of a flag, and names the flag if one is wrong. */
export function resolveEach<T>(flag: string, values: string[], resolve: (value: string) => T): T[] {
  try {
    return values.map(resolve);
  } catch (error) {
    if (!(error instanceof InputError) || error.message.startsWith(flag)) throw error;
    throw new InputError(`${flag}: ${error.message}`);
  }
}

/** For a command with one target and no `--db`. */
export function databaseFor({ orm }: OrmChoice): string {
  return orm.cannotUse?.sqlite ? 'postgres' : 'sqlite';
}

export function sessionOf(flags: TargetFlags, jobs: number, notify: Session['notify']): Session {
  return {
    orms: resolveEach('--orm', flags.orm ?? DEFAULT_ORMS, ormChoice),
    databases: resolveEach('--db', flags.db ?? ['sqlite'], databaseSource),
    jobs,
    signal: interruption(notify),
    notify,
  };
}

/** The first signal winds the run up and sets the usual exit code. A later one ends the process at once. */
function interruption(notify: Session['notify']): AbortSignal {
  const controller = new AbortController();
  let first = 0;
  for (const name of ['SIGINT', 'SIGTERM'] as const) {
    process.on(name, () => {
      process.exitCode = 128 + constants.signals[name];
      // npm passes on a signal that the terminal has already sent to the whole group.
      if (first && Date.now() - first > 1000) process.exit();
      if (first) return;
      first = Date.now();
      notify('Stopping, and saving the results so far');
      controller.abort();
    });
  }
  return controller.signal;
}
