/** A comparison for the terminal: each change on one screen, regressions first, and then the totals. */
import { joined } from '../../base/text.js';
import { columns } from '../text/columns.js';
import {
  printable,
  programSections,
  sectionsFor,
  sqlLines,
  type Terminal,
  testLines,
} from '../text/finding.js';
import { clipped } from '../text/wording.js';
import { byGravity, type Change, type Comparison, type Comparisons } from './format.js';
import { comparisonName, remarksOn, sideBySide, sideNames, standingOf, totalsText } from './sides.js';

const MAX_SQL = 6;

export function changeText(
  change: Change,
  comparison: Comparison,
  command: string,
  terminal: Terminal,
): string {
  const { colors, width } = terminal;
  const section = sectionsFor(terminal);
  const short = (text: string): string => clipped(printable(text), 2 * width - 20);
  const paint = { regression: colors.red, change: colors.yellow, fix: colors.green }[change.kind];
  const lines = sideBySide(change);
  const [head = '', ...rows] = columns(
    [['', ...sideNames(comparison)], ...lines.map((line) => [line.label, line.old, line.new])].map((row) =>
      row.map(printable),
    ),
  );
  const marked = rows.map((row, index) =>
    lines[index]?.old === lines[index]?.new ? `  ${row}` : paint(`! ${row}`),
  );
  const sides = (['old', 'new'] as const).map((side) => ({ side, ...change[side] }));
  const { scenario, step } = change;
  const files = change.files && `from ${change.files.join(', ')}`;
  const bases = sides.flatMap(({ verdict, basis }) =>
    basis ? `${verdict === 'unspecified' ? 'No rule decides' : 'Rule'}: ${basis}` : [],
  );
  return [
    `${paint(colors.bold(standingOf(change)))} ${colors.bold(printable(change.title))}`,
    colors.dim(printable(joined([change.id, 'on', comparison.database.name, files]))),
    ...programSections(scenario, terminal, step),
    ...section('Outcome', [colors.dim(`  ${head}`), ...marked], false),
    ...section(
      'Error',
      sides.flatMap(({ side, failure }) => (failure ? short(`${side}: ${failure.message}`) : [])),
    ),
    ...section('Old SQL', sqlLines(change.old.sql, MAX_SQL).map(short)),
    ...section('New SQL', sqlLines(change.new.sql, MAX_SQL).map(short)),
    ...section('Basis', [...new Set(bases)].map(printable)),
    ...section('Test', testLines(change, "each side's exported test ends as that side did").map(short)),
    ...section('Replay', [command], false),
  ].join('\n');
}

export function totalsBlocks({ comparisons }: Comparisons, { colors }: Terminal): string[] {
  return comparisons.map((comparison) => {
    const listed = columns(comparison.changes.map((change) => [standingOf(change), printable(change.title)]));
    const lines = [...listed, ...remarksOn(comparison).map(printable)].map((line) => `  ${line}`);
    const verdict = comparison.cases > 0 ? `: ${totalsText(comparison)}` : '';
    return [colors.bold(printable(comparisonName(comparison) + verdict)), ...lines].join('\n');
  });
}

/** A change that shows on several databases is printed in full once, and an accepted one not at all. */
export function comparisonsText(
  document: Comparisons,
  commandFor: (change: Change, comparison: Comparison) => string,
  terminal: Terminal,
): string {
  const all = document.comparisons.flatMap((comparison) =>
    comparison.changes.map((change) => ({ change, comparison })),
  );
  const shown = all
    .filter(({ change }) => !change.accepted)
    .filter(({ change }, index, list) => list.findIndex((other) => other.change.id === change.id) === index)
    .sort((a, b) => byGravity(a.change, b.change));
  return [
    ...shown.map(({ change, comparison }) =>
      changeText(change, comparison, commandFor(change, comparison), terminal),
    ),
    ...totalsBlocks(document, terminal),
  ].join('\n\n');
}
