/** The options that choose targets, and the session that they describe. */

import { constants } from 'node:os';
import type { Command } from 'commander';
import { DEFAULT_ORMS } from '../../adapters/orms/registry.js';
import { targetsOf } from '../../runner/settings.js';
import type { Session } from '../../runner/targets/session.js';
import { printNotice } from '../progress.js';
import { repeatable } from './values.js';

export const ORM_SYNTAX = 'NAME, NAME@VERSION or NAME@./build, then any ,SETTING=VALUE';

export interface TargetFlags {
  orm?: string[];
  db?: string[];
}

export function withTargetOptions(command: Command): Command {
  return withDatabaseOption(
    command.option(
      '--orm <name>',
      `${ORM_SYNTAX}; or command:PROGRAM; repeatable (default: ${DEFAULT_ORMS.join(' and ')})`,
      repeatable,
    ),
  );
}

export function withDatabaseOption(command: Command): Command {
  return command.option(
    '--db <name>',
    'sqlite, h2, postgres, mariadb, mysql, docker:IMAGE or a URL; repeatable (default: sqlite, or h2 if the ORM cannot use that)',
    repeatable,
  );
}

const FLAGS: Record<string, string> = {
  orms: 'orm',
  databases: 'db',
  suites: 'suite',
  scenarios: 'scenario',
  updateBaseline: 'update-baseline',
  updateAccept: 'update-accept',
};

export function flagOf(setting: string): string {
  return `--${FLAGS[setting] ?? setting}`;
}

export function sessionOf({ orm, db }: TargetFlags, notify: Session['notify']): Session {
  return {
    ...targetsOf({ orms: orm, databases: db }, flagOf),
    jobs: 1,
    signal: interruption(notify),
    notify,
  };
}

/** The first signal winds the run up and sets the usual exit code. A later one ends the process at once. */
export function interruption(notify: Session['notify']): AbortSignal {
  const controller = new AbortController();
  let first = 0;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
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

export function oneTargetOf({ orm, db }: { orm: string; db?: string }): Session {
  return sessionOf({ orm: [orm], db: db ? [db] : undefined }, printNotice);
}
