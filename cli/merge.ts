import type { Command } from 'commander';
import { gateText } from '../reports/gate.js';
import { mergeResults } from '../reports/merge.js';
import { mergeWarnings } from '../reports/merge-warnings.js';
import { readResults } from '../reports/read-results.js';
import { type OutputFlags, prepareOutput, publish } from './output.js';
import { printNotice } from './progress.js';

export function addMerge(program: Command): void {
  program
    .command('merge')
    .description('join the results of shards and targets into those of one run')
    .argument('<results...>', 'results files, or their folders')
    .requiredOption('--out <folder>', 'where results.json and the site go')
    .option('--json', 'print the results document, and nothing else, on stdout')
    .addHelpText('after', '\nExample:\n  flushcheck merge shard-*/results.json --out merged')
    .action(perform);
}

function perform(files: string[], flags: OutputFlags): void {
  const inputs = files.map((file) => ({ file, results: readResults(file) }));
  const results = mergeResults(inputs);
  prepareOutput(flags.out);
  publish(results, flags, { findings: false });
  for (const line of mergeWarnings(inputs, results)) printNotice(`warning: ${line}`);
  if (results.targets.some(({ lapsed }) => lapsed)) printNotice(gateText(results));
}
