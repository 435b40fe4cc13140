/** A comparison for a pull request or for release notes. GitHub takes a comment of at most 65,536 characters. */
import { printable } from '../text/finding.js';
import { markdownBlock, markdownTable, markdownText } from '../text/markdown.js';
import { escapeMarkup } from '../text/markup.js';
import { programLines } from '../text/scenario.js';
import { clipped } from '../text/wording.js';
import type { Change, Comparison, Comparisons } from './format.js';
import { gapsIn } from './merge.js';
import { comparisonName, remarksOn, sideBySide, sideNames, standingOf, totalsText } from './sides.js';

const MAX_LENGTH = 60_000;
const MAX_TEXT = 300;

function short(text: string): string {
  return markdownText(clipped(text, MAX_TEXT));
}

function changeMarkdown(change: Change, comparison: Comparison): string {
  const rows = sideBySide(change).map((line) =>
    [line.label, line.old, line.new].map((cell) =>
      line.old === line.new ? short(cell) : `**${short(cell)}**`,
    ),
  );
  const errors = (['old', 'new'] as const).flatMap((side) => {
    const { failure } = change[side];
    return failure ? clipped(printable(`${side}: ${failure.message}`), MAX_TEXT) : [];
  });
  return [
    `<details><summary><b>${standingOf(change)}</b>: ${escapeMarkup(printable(change.title))}</summary>`,
    markdownBlock(programLines(change.scenario).map(printable)),
    markdownTable([['', ...sideNames(comparison).map(short)], ...rows]),
    ...(errors.length > 0 ? [markdownBlock(errors)] : []),
    '</details>',
  ].join('\n\n');
}

/** The blocks below the summary's heading. */
export function comparisonBlocks(documents: Comparisons[]): string[] {
  let room = MAX_LENGTH;
  const fits = (block: string): boolean => {
    room -= block.length + 2;
    return room >= 0;
  };
  const comparisons = documents.flatMap((document) => document.comparisons);
  const heads = comparisons.map((comparison) => [
    `### ${short(comparisonName(comparison))}`,
    `**${comparison.cases > 0 ? totalsText(comparison).replace(/^n/, 'N') : 'Not compared'}.**`,
    remarksOn(comparison)
      .map((remark) => `- ${short(remark)}`)
      .join('\n'),
  ]);
  for (const block of heads.flat()) fits(block);
  const sections = comparisons.flatMap((comparison, index) => {
    const details = comparison.changes.map((change) => changeMarkdown(change, comparison)).filter(fits);
    const rest = comparison.changes.length - details.length;
    return [
      ...(heads[index] ?? []),
      ...details,
      ...(rest > 0 ? [`And ${rest} more, in the full report.`] : []),
    ];
  });
  return [...documents.flatMap(gapsIn).map((gap) => `> Incomplete: ${short(gap)}.`), ...sections];
}
