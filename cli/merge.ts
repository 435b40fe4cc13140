import type { Command } from 'commander';
import { InputError } from '../input/input-error.js';
import { gateText } from '../reports/baseline/gate.js';
import { gapsIn, mergeComparisons } from '../reports/compare/merge.js';
import { mergeResults } from '../reports/results/merge.js';
import { mergeWarnings } from '../reports/results/merge-warnings.js';
import { readDocuments } from '../reports/results/read-documents.js';
import { type OutputFlags, prepareOutput, publish, publishComparisons } from './output.js';
import { printNotice } from './progress.js';

export function addMerge(program: Command): void {
  program
    .command('merge')
    .description('join the results of shards and targets into those of one run')
    .argument('<results...>', 'the results of run, or those of compare: files, or their folders')
    .requiredOption('--out <folder>', 'where results.json and the site go')
    .option('--json', 'print the results document, and nothing else, on stdout')
    .addHelpText('after', '\nExample:\n  flushcheck merge shard-*/results.json --out merged')
    .action(perform);
}

function perform(files: string[], flags: OutputFlags): void {
  const { runs: inputs, comparisons } = readDocuments(files);
  if (inputs[0] && comparisons[0])
    throw new InputError(
      `${inputs[0].file} is from run and ${comparisons[0].file} from compare. Merge each kind by itself; report takes both`,
    );
  if (comparisons.length > 0) {
    const document = mergeComparisons(comparisons);
    prepareOutput(flags.out);
    publishComparisons(document, flags, { changes: false });
    for (const gap of gapsIn(document)) printNotice(`warning: ${gap}`);
    return;
  }
  const results = mergeResults(inputs);
  prepareOutput(flags.out);
  publish(results, flags, 'counts');
  for (const line of mergeWarnings(inputs, results)) printNotice(`warning: ${line}`);
  if (results.targets.some(({ lapsed }) => lapsed)) printNotice(gateText(results));
}
