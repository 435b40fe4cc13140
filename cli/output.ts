/** Where results go: a folder, and stdout as text or JSON. */
import { accessSync, constants, mkdirSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import type { Command } from 'commander';
import colors from 'picocolors';
import { joined } from '../base/text.js';
import { InputError } from '../input/input-error.js';
import { writeComparisons } from '../reports/compare/files.js';
import type { Change, Comparison, Comparisons } from '../reports/compare/format.js';
import { compareArguments } from '../reports/compare/sides.js';
import { comparisonsText, totalsBlocks } from '../reports/compare/text.js';
import type { Member } from '../reports/defects/defects.js';
import { checkReportFolder } from '../reports/report-folder.js';
import type { Results } from '../reports/results/format.js';
import { resultsJson, writeResults } from '../reports/results/write.js';
import type { Commands } from '../reports/text/defect.js';
import type { Terminal } from '../reports/text/finding.js';
import { countsText, resultsText } from '../reports/text/results.js';
import { replayArguments, shellWord } from '../reports/text/shell.js';
import { newDefects, summaryText } from '../reports/text/summary.js';
import { writeReport } from '../reports/write-report.js';

export interface OutputFlags {
  out: string;
  json?: boolean;
  confirm?: boolean;
}

export function withOutputOptions(command: Command, folder: string): Command {
  return command
    .option('--confirm', "run each finding's exported test, and mark those that it does not show")
    .option('--out <folder>', 'where results.json and the site go', folder)
    .option('--json', 'print the results document, and nothing else, on stdout');
}

/** Called before the run, so that no run is lost for want of a folder. */
export function prepareFolder(folder: string, flag = '--out'): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EEXIST' || code === 'ENOTDIR' ? 'a file is in the way' : message;
    throw new InputError(`${flag}: cannot write to the folder ${JSON.stringify(folder)}: ${cause}`);
  }
}

/** For a folder that gets a site too. */
export function prepareOutput(folder: string): void {
  prepareFolder(folder);
  checkReportFolder(folder);
}

/** This program, as the user can start it again from the same folder. */
export function self(): string {
  const script = process.argv[1] ?? 'flushcheck';
  if (basename(script) === 'flushcheck') return process.env.npm_command ? 'npx flushcheck' : 'flushcheck';
  const nearby = relative(process.cwd(), script);
  return `node ${shellWord(nearby.length < script.length ? nearby : script)}`;
}

export function terminal(): Terminal {
  const { isTTY, columns } = process.stdout;
  const useColor = !process.env.NO_COLOR && (!!isTTY || !!process.env.FORCE_COLOR);
  return { colors: colors.createColors(useColor), width: Math.max(columns || 110, 60) };
}

export const DEFAULT_OUT = 'flushcheck-out';

/** For the results in this folder. */
export function commandsFor(out: string): Commands {
  const fileOf = ({ finding, target }: Member): string =>
    target.replays ? finding.file : join(out, finding.file);
  const elsewhere = out !== DEFAULT_OUT && `--out ${shellWord(out)}`;
  return {
    replay: (member) => `${self()} ${replayArguments(fileOf(member), member.target)}`,
    repro: (member, folder) =>
      `${self()} ${replayArguments(fileOf(member), member.target, 'repro')} --out ${shellWord(folder)}`,
    show: (id) => joined([self(), 'show', id, elsewhere]),
  };
}

export function publish(
  results: Results,
  { out, json }: OutputFlags,
  form: 'summary' | 'whole' | 'counts',
): void {
  const file = writeResults(results, out);
  const site = writeReport([results], out);
  const commands = commandsFor(out);
  const texts = {
    summary: () => summaryText(results, commands, terminal()),
    whole: () => resultsText(results, results.seed === null ? [] : newDefects(results), commands, terminal()),
    counts: () => countsText(results),
  };
  print(results, json, texts[form], `${file}\nSite: ${site}`);
}

export function publishComparisons(
  document: Comparisons,
  { out, json }: OutputFlags,
  { changes = true } = {},
): void {
  const file = writeComparisons(document, out);
  const page = writeReport([], out, undefined, [document]);
  const command = (change: Change, comparison: Comparison): string =>
    `${self()} ${compareArguments(join(out, change.file), comparison)}`;
  const text = () =>
    changes
      ? comparisonsText(document, command, terminal())
      : totalsBlocks(document, terminal()).join('\n\n');
  print(document, json, text, `${file}\nPage: ${page}`);
}

function print(document: Results | Comparisons, json = false, text: () => string, files: string): void {
  const { seed, partial } = document;
  const where = `${seed === null ? '' : `Seed ${seed}. `}${partial ? 'Partial results' : 'Results'}: ${files}`;
  process.stdout.write(json ? resultsJson(document) : `\n${text()}\n\n${where}\n`);
}
