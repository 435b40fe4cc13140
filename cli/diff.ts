import { type Command, Option } from 'commander';
import { diffResults } from '../reports/diff/diff.js';
import { diffMarkdown, diffText } from '../reports/diff/text.js';
import { readResults } from '../reports/results/read.js';

export function addDiff(program: Command): void {
  program
    .command('diff')
    .description('show the new findings, fixed findings and changed answers between two results')
    .argument('<old>', 'a results file, or its folder')
    .argument('<new>', 'the same')
    .option('--json', 'print JSON')
    .addOption(new Option('--markdown', 'print Markdown, for a job summary').conflicts('json'))
    .action((before: string, after: string, flags: { json?: boolean; markdown?: boolean }) => {
      const diff = diffResults(readResults(before), readResults(after));
      const render = flags.markdown ? diffMarkdown : diffText;
      process.stdout.write(flags.json ? `${JSON.stringify(diff, null, 2)}\n` : render(diff));
    });
}
