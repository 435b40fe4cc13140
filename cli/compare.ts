import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { updateText } from '../reports/baseline/update-text.js';
import { updateAccepted } from '../reports/compare/accepted.js';
import { troubleIn, unacceptedOf } from '../reports/compare/gate.js';
import { counted } from '../reports/text/wording.js';
import { compare } from '../runner/compare/compare.js';
import { type CompareSettings, compareOptionsOf } from '../runner/compare/settings.js';
import { readScenario } from '../scenario/read.js';
import { EXIT } from './exit.js';
import { withSearchOptions } from './options/search.js';
import { flagOf, interruption, ORM_SYNTAX, withDatabaseOption } from './options/targets.js';
import { repeatable } from './options/values.js';
import { type OutputFlags, prepareFolder, prepareOutput, publishComparisons } from './output.js';
import { openDisplay, printNotice } from './progress.js';

interface CompareFlags extends OutputFlags, Omit<CompareSettings, 'databases' | 'suites'> {
  db?: string[];
  suite?: string[];
  scenario?: string[];
}

const EXAMPLES = `
Examples:
  flushcheck compare typeorm@latest typeorm@./build --time 2m
  flushcheck compare hibernate@7.4 hibernate@8.0.0.Beta1 --db postgres --confirm
  flushcheck compare hibernate hibernate,hibernate.jdbc.batch_size=20
  flushcheck compare typeorm@1.1.0 typeorm@1.1.1 --scenario examples/edit-owner-with-unloaded-links.json`;

export function addCompare(program: Command): void {
  const command = program
    .command('compare')
    .description('show what one release, build or setting of an ORM writes differently from another')
    .argument('<old>', `${ORM_SYNTAX}; or command:PROGRAM`)
    .argument('<new>', 'the same, for the same ORM');
  withSearchOptions(
    withDatabaseOption(command),
    'pairs of workers side by side (default: half the cores, at most 4)',
  )
    .option('--scenario <file>', 'play this file in place of generated cases; repeatable', repeatable)
    .option('--accept <file>', 'changes that are meant, and so do not fail the comparison')
    .option('--update-accept', 'create or rewrite that file')
    .option('--confirm', "run each change's exported tests, and mark those that they do not show")
    .option(
      '--out <folder>',
      'where comparison.json, summary.md and the page go',
      join('flushcheck-out', 'compare'),
    )
    .option('--json', 'print the results document, and nothing else, on stdout')
    .addHelpText('after', EXAMPLES)
    .action(perform);
}

async function perform(old: string, now: string, flags: CompareFlags): Promise<void> {
  const { db, suite, scenario = [], out, json, ...settings } = flags;
  const files = scenario.map((file) => ({ file, scenario: readScenario(file) }));
  const options = compareOptionsOf([old, now], { ...settings, databases: db, suites: suite }, files, flagOf);
  prepareOutput(out);
  const updated = settings.updateAccept ? settings.accept : undefined;
  if (updated !== undefined) prepareFolder(dirname(updated), '--accept');
  const { notify, update, finish } = openDisplay('change');
  if (options.suites.length > 0) notify(`Seed ${options.seed}`);
  const document = await compare({
    ...options,
    signal: interruption(notify),
    notify,
    onProgress: update,
    onChange: ({ kind, title }) => notify(`${kind}: ${title}`),
  }).finally(finish);
  publishComparisons(document, flags);
  const tell = json ? printNotice : (text: string) => process.stdout.write(`${text}\n`);
  const failing = updated === undefined ? unacceptedOf(document).length : 0;
  if (updated !== undefined) tell(updateText(updateAccepted(updated, document), updated, 'Accepted'));
  if (failing > 0)
    tell(
      `Not accepted: ${counted(failing, 'difference')}. If they are meant, run this again with ${settings.accept === undefined ? '--accept FILE ' : ''}--update-accept.`,
    );
  const outcome = failing > 0 ? EXIT.finding : EXIT.done;
  process.exitCode ??= document.comparisons.some(troubleIn) ? EXIT.cannotRun : outcome;
}
