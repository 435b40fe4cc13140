import { randomInt } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { type Command, Option } from 'commander';
import { run } from '../runner/run.js';
import { CATALOGUE, readCatalogue } from '../suites/catalogue.js';
import { SUITES, suiteNamed } from '../suites/registry.js';
import { EXIT, hadTrouble } from './exit.js';
import { type OutputFlags, prepareFolder, publish, withOutputOptions } from './output.js';
import { openDisplay } from './progress.js';
import { resolveEach, sessionOf, type TargetFlags, withTargetOptions } from './targets.js';
import { duration, repeatable, wholeNumber } from './values.js';

interface RunFlags extends TargetFlags, OutputFlags {
  suite?: string[];
  seed?: number;
  cases: number;
  time?: number;
  jobs: number;
}

const EXAMPLES = `
Examples:
  flushcheck run
  flushcheck run --orm typeorm --db postgres --suite orphan-removal --time 5m
  flushcheck run --seed 7 --cases 500 --json`;

export function addRun(program: Command): void {
  const command = program
    .command('run')
    .description('generate scenarios, play them, and print the shrunk findings');
  withTargetOptions(command)
    .option(
      '--suite <name>',
      'a suite from "list suites"; repeatable (default: all but the catalogue)',
      repeatable,
    )
    .option('--seed <number>', 'the seed of the cases (default: random)', wholeNumber(0))
    .option('--cases <number>', 'cases for each target', wholeNumber(1), 400)
    .addOption(
      new Option('--time <time>', 'search this long in all, such as 45s or 10m')
        .argParser(duration)
        .conflicts('cases'),
    )
    .option(
      '--jobs <number>',
      'workers that run side by side',
      wholeNumber(1, 64),
      Math.min(availableParallelism(), 4),
    );
  withOutputOptions(command, 'flushcheck-out').addHelpText('after', EXAMPLES).action(perform);
}

async function perform(flags: RunFlags): Promise<void> {
  const display = openDisplay();
  const session = sessionOf(flags, flags.jobs, display.notify);
  const generated = flags.suite?.filter((name) => name !== CATALOGUE);
  const suites = generated ? resolveEach('--suite', generated, suiteNamed) : SUITES;
  const catalogue = flags.suite?.includes(CATALOGUE) ? readCatalogue() : [];
  const seed = flags.seed ?? randomInt(1_000_000);
  const budget = flags.time ? { milliseconds: flags.time } : { cases: flags.cases };
  prepareFolder(flags.out);
  display.notify(`Seed ${seed}`);
  const results = await run({
    ...session,
    suites,
    catalogue,
    seed,
    budget,
    confirm: flags.confirm,
    onProgress: display.update,
  }).finally(display.finish);
  publish(results, flags);
  process.exitCode ??= hadTrouble(results) ? EXIT.cannotRun : EXIT.done;
}
