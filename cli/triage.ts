import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { markText } from '../reports/digest/marks.js';
import { columns } from '../reports/text/columns.js';
import { printable } from '../reports/text/finding.js';
import { counted } from '../reports/text/wording.js';
import { type Triaged, triage } from '../runner/triage-files.js';
import { readScenario } from '../scenario/read.js';
import { EXIT } from './exit.js';
import { ORM_SYNTAX, oneTargetOf } from './options/targets.js';
import { once } from './options/values.js';

interface TriageFlags {
  orm: string;
  db?: string;
  json?: boolean;
}

const MAX_JOBS = 4;

export function addTriage(program: Command): void {
  program
    .command('triage')
    .description('play scenario files, and group those that fail by cause')
    .argument('<files...>', 'scenarios in JSON or YAML')
    .requiredOption('--orm <name>', ORM_SYNTAX, once)
    .option('--db <name>', 'the database (default: sqlite, or h2 if the ORM cannot use that)', once)
    .option('--json', 'print JSON, and nothing else, on stdout')
    .addHelpText('after', '\nExample:\n  flushcheck triage examples/*.json --orm typeorm')
    .action(perform);
}

async function perform(files: string[], flags: TriageFlags): Promise<void> {
  const jobs = Math.min(availableParallelism(), MAX_JOBS, files.length);
  const session = { ...oneTargetOf(flags), jobs };
  const entries = [...new Set(files)].map((file) => ({ file, scenario: readScenario(file) }));
  const triaged = await triage(entries, session);
  process.stdout.write(`${flags.json ? JSON.stringify(triaged, null, 2) : textOf(triaged)}\n`);
  if (triaged.others.some(({ verdict }) => verdict === 'error')) process.exitCode = EXIT.cannotRun;
}

function textOf({ defects, others }: Triaged): string {
  const blocks = defects.map(({ id, title, files, verdict, losesData, documented }) => [
    printable(title),
    `  ${id}: ${markText({ label: verdict, losesData, isDocumented: documented })}`,
    ...files.map((file) => `  ${printable(file)}`),
  ]);
  const rest = columns(others.map(({ file, verdict, detail }) => [verdict, file, detail].map(printable)));
  const failing = defects.flatMap(({ files }) => files).length;
  return [
    ...blocks,
    ...(rest.length > 0 ? [['No finding', ...rest.map((line) => `  ${line}`)]] : []),
    [`${counted(defects.length, 'defect')} in ${counted(failing, 'failing file')}.`],
  ]
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
