import { join } from 'node:path';
import type { Command } from 'commander';
import { printable } from '../reports/text/finding.js';
import { shellWord } from '../reports/text/shell.js';
import { ISSUE, type Repro, repro } from '../runner/repro/repro.js';
import { readScenario } from '../scenario/read.js';
import { ORM_SYNTAX, oneTargetOf } from './options/targets.js';
import { once } from './options/values.js';
import { prepareFolder } from './output.js';
import { saveProject } from './repro-folder.js';

interface ReproFlags {
  orm: string;
  db?: string;
  out: string;
  confirm: boolean;
  force?: boolean;
  bisect?: string;
}

export function addRepro(program: Command): void {
  program
    .command('repro')
    .description('write a standalone test of a scenario, and the text of a bug report')
    .argument('<file>', 'a scenario in JSON or YAML')
    .requiredOption('--orm <name>', ORM_SYNTAX, once)
    .option('--db <name>', 'where to play it first (default: sqlite, or h2 if the ORM cannot use that)', once)
    .requiredOption('--out <folder>', 'where the project goes')
    .option('--no-confirm', 'do not run the exported test')
    .option('--bisect <from>', 'name the first faulty release in the report, looking back to this one', once)
    .option('--force', 'replace files of the same names in that folder, and remove an outdated ISSUE.md')
    .addHelpText(
      'after',
      '\nExample:\n  flushcheck repro examples/move-child.json --orm typeorm --out move-child',
    )
    .action(perform);
}

async function perform(file: string, flags: ReproFlags): Promise<void> {
  const session = oneTargetOf(flags);
  const scenario = readScenario(file);
  prepareFolder(flags.out);
  const made = await repro({ file, scenario }, session, flags.confirm, flags.bisect);
  saveProject(made.files, flags.out, flags.force);
  const lines = [
    `${made.verdict} ${printable(made.detail)}`.trim(),
    printable(made.target),
    '',
    `Test    ${join(flags.out, made.test)}, on ${made.database}`,
    `        ${stateOf(made)}`,
    ...(ISSUE in made.files ? [`Report  ${join(flags.out, ISSUE)}`] : []),
    ...(made.documented
      ? [`Report  none, since the manual documents this limit: ${made.documented.url}`]
      : []),
    ...(made.history ? [`Since   ${printable(made.history)}`] : []),
    `Run     cd ${shellWord(flags.out)} && ${made.command}`,
    ...(made.caveat ? ['', printable(made.caveat)] : []),
  ];
  process.stdout.write(`${lines.join('\n')}\n`);
}

function stateOf({ confirmation, files, documented }: Repro): string {
  const isFinding = ISSUE in files || !!documented;
  if (!confirmation) return `not run; it asserts what ${isFinding ? 'the rules require' : 'happened'}`;
  if (confirmation.status === 'unconfirmed') return `unconfirmed: ${printable(confirmation.detail ?? '')}`;
  return isFinding
    ? 'confirmed: it fails in the same way'
    : 'it ends as the scenario did; there is no finding to report';
}
