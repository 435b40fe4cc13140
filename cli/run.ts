import { dirname } from 'node:path';
import type { Command } from 'commander';
import { MAX_BOUND } from '../generators/enumerate.js';
import { breachesOf, gateText } from '../reports/baseline/gate.js';
import { judgedNothing } from '../reports/baseline/unchecked.js';
import { updateBaseline } from '../reports/baseline/update.js';
import { updateText } from '../reports/baseline/update-text.js';
import { readConfig } from '../runner/config.js';
import { run } from '../runner/run.js';
import { casesIn, WHOLE } from '../runner/search/shard.js';
import { type RunSettings, runOptionsOf, withOwnSince } from '../runner/settings.js';
import { EXIT, hadTrouble } from './exit.js';
import { withSearchOptions } from './options/search.js';
import { flagOf, interruption, type TargetFlags, withTargetOptions } from './options/targets.js';
import { repeatable, wholeNumber } from './options/values.js';
import {
  DEFAULT_OUT,
  type OutputFlags,
  prepareFolder,
  prepareOutput,
  publish,
  withOutputOptions,
} from './output.js';
import { announcer, openDisplay, printNotice } from './progress.js';

interface RunFlags extends TargetFlags, OutputFlags, Omit<RunSettings, 'orms' | 'databases' | 'suites'> {
  suite?: string[];
  config?: string;
  verbose?: boolean;
}

const EXAMPLES = `
Examples:
  flushcheck run
  flushcheck run --orm typeorm --db postgres --suite orphan-removal --time 5m
  flushcheck run --orm typeorm@./build --baseline baseline.yaml
  flushcheck run --orm typeorm@./build --around examples/move-child.json
  flushcheck run --config matrix.yaml --seed 7 --shard 1/3 --out shard-1`;

export function addRun(program: Command): void {
  const command = program.command('run').description('generate scenarios, play them, and print the defects');
  withSearchOptions(
    withTargetOptions(command),
    'workers that run side by side (default: the cores, at most 4)',
  )
    .option(
      '--exhaustive <steps>',
      'play every one-relation mapping with every sequence of up to this many steps',
      wholeNumber(1, MAX_BOUND),
    )
    .option('--config <file>', 'a file with the targets, suites and budget; flags override it')
    .option('--baseline <file>', 'known findings; exit with 1 for any other, or for one that now conforms')
    .option(
      '--since <orm@version>',
      'with a baseline: let pass what this release has too; repeatable',
      repeatable,
    )
    .option('--update-baseline', 'create or rewrite that file')
    .option('--verbose', 'print every defect in full, every named case and what the run reached');
  withOutputOptions(command, DEFAULT_OUT).addHelpText('after', EXAMPLES).action(perform);
}

function settingsOf({
  config,
  orm,
  db,
  suite,
  out: _,
  json: __,
  verbose: ___,
  ...flags
}: RunFlags): RunSettings {
  const settings = config === undefined ? {} : readConfig(config);
  const isBudgeted = flags.cases || flags.time || flags.exhaustive;
  const budget = {
    ...(isBudgeted && { cases: undefined, time: undefined, exhaustive: undefined }),
    // A flag that chooses the cases replaces the config's choice.
    ...((flags.exhaustive || flags.around || suite) && {
      suites: undefined,
      around: undefined,
      exhaustive: undefined,
    }),
  };
  const lists = { ...(orm && { orms: orm }), ...(db && { databases: db }), ...(suite && { suites: suite }) };
  return { ...withOwnSince({ ...settings, ...budget, ...lists }, flagOf), ...flags };
}

async function perform(flags: RunFlags): Promise<void> {
  const settings = settingsOf(flags);
  const options = runOptionsOf(settings, flagOf);
  prepareOutput(flags.out);
  const updated = settings.updateBaseline ? settings.baseline : undefined;
  if (updated !== undefined) prepareFolder(dirname(updated), '--baseline');
  const { notify, update, finish } = openDisplay();
  notify(`Seed ${options.seed}`);
  if (options.enumeration)
    notify(`Exhaustive: ${casesIn(options.shard ?? WHOLE, options.enumeration.count)} cases for each target`);
  const session = {
    ...options,
    signal: interruption(notify),
    notify,
    onProgress: update,
    onFinding: announcer(notify),
  };
  const results = await run(session).finally(finish);
  publish(results, flags, flags.verbose ? 'whole' : 'summary');
  const tell = flags.json ? printNotice : (text: string) => process.stdout.write(`${text}\n`);
  if (updated !== undefined) tell(updateText(updateBaseline(updated, results), updated));
  const isGate = options.baseline !== undefined && updated === undefined;
  if (isGate) tell(gateText(results));
  const outcome = isGate && breachesOf(results).length > 0 ? EXIT.finding : EXIT.done;
  process.exitCode ??= hadTrouble(results) || (isGate && judgedNothing(results)) ? EXIT.cannotRun : outcome;
}
