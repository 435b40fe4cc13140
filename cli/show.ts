import { dirname } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../input/input-error.js';
import { type Defect, defectsOf } from '../reports/defects/defects.js';
import { readResults } from '../reports/results/read.js';
import { defectLines, defectText } from '../reports/text/defect.js';
import { commandsFor, DEFAULT_OUT, terminal } from './output.js';

export function addShow(program: Command): void {
  program
    .command('show')
    .description('print one defect of the last results in full, or list them all')
    .argument('[id]', "a defect's id, its last six characters, or the id of one of its findings")
    .option('--out <folder>', 'the folder of the results, or their file', DEFAULT_OUT)
    .addHelpText('after', '\nExample:\n  flushcheck show typeorm-7903d2')
    .action(perform);
}

function perform(id: string | undefined, { out }: { out: string }): void {
  const defects = defectsOf(readResults(out).targets);
  const commands = commandsFor(out.endsWith('.json') ? dirname(out) : out);
  if (id === undefined) {
    process.stdout.write(
      `${defectLines(defects, terminal()).join('\n') || 'These results hold no defect.'}\n`,
    );
    return;
  }
  const fits = (defect: Defect): boolean =>
    defect.id === id ||
    defect.id.endsWith(`-${id}`) ||
    defect.members.some(({ finding }) => finding.id === id);
  const texts = defects.filter(fits).map((defect) => defectText(defect, commands, terminal()));
  if (texts.length === 0)
    throw new InputError(`${out} holds no defect ${JSON.stringify(id)}. List them with: ${commands.show()}`);
  process.stdout.write(`${texts.join('\n\n')}\n`);
}
