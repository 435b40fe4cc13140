import type { Command } from 'commander';
import { readResults } from '../reports/results/read.js';
import { readDocuments } from '../reports/results/read-documents.js';
import { writeReport } from '../reports/write-report.js';
import { resolveEach } from '../runner/settings.js';
import { once } from './options/values.js';
import { prepareFolder } from './output.js';

interface ReportFlags {
  out: string;
  previous?: string;
}

const EXAMPLES = `
Examples:
  flushcheck report flushcheck-out --out public
  flushcheck report typeorm.json hibernate.json --previous last-night.json --out public`;

export function addReport(program: Command): void {
  program
    .command('report')
    .description('make a static site, Markdown, JUnit XML, CSV and badges from results')
    .argument('<results...>', 'results files, or folders that hold a results.json or a comparison.json')
    .requiredOption('--out <folder>', 'where index.html and the rest go')
    .option('--previous <results>', 'earlier results, against which changes are marked', once)
    .addHelpText('after', EXAMPLES)
    .action(perform);
}

function perform(files: string[], { out, previous }: ReportFlags): void {
  const { runs, comparisons } = readDocuments([...new Set(files)]);
  const contents = <T>(named: { results: T }[]): T[] => named.map(({ results }) => results);
  const [earlier] = resolveEach('--previous', previous === undefined ? [] : [previous], readResults);
  prepareFolder(out);
  process.stdout.write(`Report: ${writeReport(contents(runs), out, earlier, contents(comparisons))}\n`);
}
