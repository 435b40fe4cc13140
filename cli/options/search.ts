/** The options that choose the cases, which `run` and `compare` share. */
import { type Command, Option } from 'commander';
import { DEFAULT_CASES } from '../../runner/settings.js';
import { duration, repeatable, shard, wholeNumber } from './values.js';

export function withSearchOptions(command: Command, jobs: string): Command {
  return command
    .option(
      '--suite <name>',
      'a suite from "list suites"; repeatable (default: all but the catalogue)',
      repeatable,
    )
    .option(
      '--around <file>',
      'in place of suites: the neighbours of this scenario, or if it has no steps, cases on its mapping',
    )
    .option('--seed <number>', 'the seed of the cases (default: random)', wholeNumber(0))
    .option('--cases <number>', `cases for each target (default: ${DEFAULT_CASES})`, wholeNumber(1))
    .addOption(
      new Option('--time <time>', 'search this long in all, such as 45s or 10m')
        .argParser(duration)
        .conflicts('cases'),
    )
    .option('--jobs <number>', jobs, wholeNumber(1, 64))
    .option('--shard <I/N>', 'play only this part of the run, for "merge"', shard);
}
