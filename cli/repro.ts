import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { ormChoice } from '../adapters/orms/choice.js';
import { printable, targetName } from '../reports/finding-text.js';
import { issueText } from '../reports/issue-text.js';
import type { TargetResult } from '../reports/results.js';
import { writeAtomically } from '../reports/write-results.js';
import { repro } from '../runner/repro.js';
import type { Reproduction } from '../runner/reproduce.js';
import { InputError } from '../scenario/input-error.js';
import { readScenario } from '../scenario/read.js';
import { EXIT } from './exit.js';
import { prepareFolder, shellWord } from './output.js';
import { printNotice } from './progress.js';
import { databaseFor, resolveEach, sessionOf } from './targets.js';
import { once } from './values.js';

interface ReproFlags {
  orm: string;
  db?: string;
  out: string;
  confirm: boolean;
  force?: boolean;
}

const ISSUE = 'ISSUE.md';

export function addRepro(program: Command): void {
  program
    .command('repro')
    .description('write a standalone test of a scenario, and the text of a bug report')
    .argument('<file>', 'a scenario in JSON or YAML')
    .requiredOption('--orm <name>', 'NAME, NAME@VERSION or NAME@./build, then any ,SETTING=VALUE', once)
    .option(
      '--db <name>',
      'where to play it first (default: sqlite, or postgres if the ORM needs a server)',
      once,
    )
    .requiredOption('--out <folder>', 'where the project goes')
    .option('--no-confirm', 'do not run the exported test')
    .option('--force', 'replace files of the same names in that folder')
    .addHelpText(
      'after',
      '\nExample:\n  flushcheck repro examples/move-child.json --orm typeorm --out move-child',
    )
    .action(perform);
}

async function perform(file: string, flags: ReproFlags): Promise<void> {
  const [choice] = resolveEach('--orm', [flags.orm], ormChoice);
  if (!choice?.orm.reproducer)
    throw new InputError('--orm: tests can be exported only for the ORMs of "list orms"');
  const session = sessionOf({ orm: [flags.orm], db: [flags.db ?? databaseFor(choice)] }, 1, printNotice);
  const scenario = readScenario(file);
  const { target, reproduction } = await repro({ file, scenario }, session, flags.confirm);
  if (!target || session.signal.aborted) return;
  const [{ verdict, detail } = { verdict: 'error', detail: '' }] = target.replays ?? [];
  if (verdict === 'unsupported')
    throw new InputError(`${file}: ${targetName(target)} cannot express it: ${detail}`);
  if (!reproduction) {
    if (detail) printNotice(`error: ${printable(detail)}`);
    process.exitCode = EXIT.cannotRun;
    return;
  }
  const { project, database } = reproduction;
  const [finding] = target.findings;
  const issue = finding && issueText(finding, target, { ...project, database });
  save({ ...project.files, ...(issue && { [ISSUE]: issue }) }, flags);
  const lines = [
    `${verdict} ${printable(detail)}`.trim(),
    targetName(target),
    '',
    `Test    ${join(flags.out, project.test)}, on ${database}`,
    `        ${stateOf(reproduction, target)}`,
    ...(issue ? [`Report  ${join(flags.out, ISSUE)}`] : []),
    `Run     cd ${shellWord(flags.out)} && ${project.command}`,
  ];
  process.stdout.write(`${lines.join('\n')}\n`);
}

function stateOf({ confirmation }: Reproduction, { findings }: TargetResult): string {
  const isFinding = findings.length > 0;
  if (!confirmation) return `not run; it should ${isFinding ? 'fail' : 'pass'}`;
  if (confirmation.status === 'unconfirmed') return `unconfirmed: ${printable(confirmation.detail ?? '')}`;
  return isFinding
    ? 'confirmed: it fails in the same way'
    : 'it ends as the scenario did, with no finding to report';
}

/** People edit a reproduction before they file it, so none is replaced unasked. */
function save(files: Record<string, string>, { out, force }: ReproFlags): void {
  prepareFolder(out);
  const entries = Object.entries(files).map(([path, text]) => ({ file: join(out, path), text }));
  const taken = entries.find(({ file, text }) => existsSync(file) && readFileSync(file, 'utf8') !== text);
  if (taken && !force)
    throw new InputError(
      `--out: ${taken.file} exists, with other text. Choose another folder, or add --force`,
    );
  for (const { file, text } of entries) writeAtomically(file, text);
}
