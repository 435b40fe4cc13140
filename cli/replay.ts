import { join } from 'node:path';
import type { Command } from 'commander';
import { replay } from '../runner/replay.js';
import { readScenario } from '../scenario/read.js';
import { EXIT, hadTrouble } from './exit.js';
import { sessionOf, type TargetFlags, withTargetOptions } from './options/targets.js';
import { DEFAULT_OUT, type OutputFlags, prepareOutput, publish, withOutputOptions } from './output.js';
import { printNotice } from './progress.js';

const EXAMPLES = `
Examples:
  flushcheck replay examples/move-child.json --orm typeorm
  flushcheck replay examples/*.json --db sqlite --db postgres`;

export function addReplay(program: Command): void {
  const command = program
    .command('replay')
    .description('play scenario files, and judge each')
    .argument('<files...>', 'scenarios in JSON or YAML');
  // A folder of its own, so that replaying a finding does not overwrite the results of its run.
  withOutputOptions(withTargetOptions(command), join(DEFAULT_OUT, 'replay'))
    .addHelpText('after', EXAMPLES)
    .action(perform);
}

async function perform(files: string[], flags: TargetFlags & OutputFlags): Promise<void> {
  const session = sessionOf(flags, printNotice);
  const scenarios = files.map((file) => ({ file, scenario: readScenario(file) }));
  prepareOutput(flags.out);
  const results = await replay(scenarios, session, flags.confirm);
  publish(results, flags, 'whole');
  const outcome = results.targets.some(({ findings }) => findings.length > 0) ? EXIT.finding : EXIT.done;
  process.exitCode ??= hadTrouble(results) ? EXIT.cannotRun : outcome;
}
