/** A diff for the terminal, and for a job summary. */
import { columns } from '../text/columns.js';
import { ormName, printable } from '../text/finding.js';
import { markdownTable, markdownText } from '../text/markdown.js';
import type { Diff, TargetDiff } from './diff.js';

function byChance(doubts: string[]): string {
  return `The runs are not comparable: ${doubts.join('; ')}. A finding may be new or gone by chance. A replay tells.`;
}

function headingOf({ before, after }: TargetDiff): string {
  const names = new Set([before, after].map(ormName));
  return `${[...names].join(' to ')} on ${after.database.name}`;
}

function rowsOf(diff: TargetDiff): string[][] {
  return [
    ...diff.new.map((id) => ['new', id, '']),
    ...diff.fixed.map((id) => ['fixed', id, '']),
    ...diff.changed.map(({ subject, before, after }) => [
      'changed',
      subject,
      `from "${before}" to "${after}"`,
    ]),
  ];
}

function remarksOn({ targets, unmatched }: Diff): string[] {
  const doubts = targets.flatMap((diff) => (diff.new.length + diff.fixed.length > 0 ? diff.doubts : []));
  return [
    ...unmatched.map(({ target, reason }) => `Not compared: ${target}, ${reason}.`),
    ...(doubts.length > 0 ? [byChance([...new Set(doubts)])] : []),
  ];
}

export function diffText(diff: Diff): string {
  const blocks = diff.targets.map((target) => {
    const lines = columns(rowsOf(target).map((row) => row.map(printable)));
    return [printable(headingOf(target)), ...(lines.length > 0 ? lines : ['no change'])].join('\n  ');
  });
  return `${[...blocks, ...remarksOn(diff).map(printable)].join('\n\n')}\n`;
}

export function diffMarkdown(diff: Diff): string {
  const blocks = diff.targets.flatMap((target) => {
    const rows = rowsOf(target).map((row) => row.map(markdownText));
    return [
      `### ${markdownText(headingOf(target))}`,
      rows.length > 0 ? markdownTable([['Change', 'Of', 'Answer'], ...rows]) : 'No change.',
    ];
  });
  return `${['## Since the previous results', ...blocks, ...remarksOn(diff).map(markdownText)].join('\n\n')}\n`;
}
