#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { TargetError } from '../adapters/target-error.js';
import { InputError } from '../input/input-error.js';
import { passwordMask } from '../input/password-mask.js';
import { VERSION } from '../runner/version.js';
import { addBisect } from './bisect.js';
import { addCompare } from './compare.js';
import { addDiff } from './diff.js';
import { addDoctor } from './doctor.js';
import { EXIT, EXIT_HELP } from './exit.js';
import { addList } from './list.js';
import { addMerge } from './merge.js';
import { addReplay } from './replay.js';
import { addReport } from './report.js';
import { addRepro } from './repro.js';
import { addRun } from './run.js';
import { addShow } from './show.js';
import { addTriage } from './triage.js';

// A reader such as `head` may close the pipe early, and a terminal may be closed. Neither stops the cleaning up.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && error.code !== 'EIO') throw error;
  });
}

/** An argument in the wrong place may be a URL with its password. */
function withoutLogins(text: string): string {
  return passwordMask(process.argv.slice(2).join('\n'))(text);
}

const program = new Command('flushcheck')
  .description('Plays generated scenarios on real ORMs and databases, and checks what they write.')
  .version(VERSION)
  .addHelpText('afterAll', EXIT_HELP)
  .configureOutput({ outputError: (text, write) => write(withoutLogins(text)) })
  .exitOverride();
for (const add of [
  addRun,
  addShow,
  addCompare,
  addReplay,
  addTriage,
  addRepro,
  addBisect,
  addMerge,
  addDiff,
  addReport,
  addList,
  addDoctor,
])
  add(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  } else if (error instanceof InputError || error instanceof TargetError) {
    process.stderr.write(`error: ${withoutLogins(error.message)}\n`);
    process.exitCode = error instanceof InputError ? EXIT.badInput : (process.exitCode ?? EXIT.cannotRun);
  } else if ((error as Error).name !== 'AbortError') {
    process.stderr.write(
      `flushcheck itself failed. Please report this:\n${withoutLogins(String((error as Error).stack ?? error))}\n`,
    );
    process.exitCode = EXIT.cannotRun;
  }
}
