/** A comparison for the terminal: each change on one screen, regressions first, and then the totals. */
import { columns } from '../text/columns.js';
import { printable, programSections, sectionsFor, type Terminal, writesIn } from '../text/finding.js';
import { clipped } from '../text/wording.js';
import { byGravity, type Change, type Comparison, type Comparisons, type SideResult } from './format.js';
import { comparisonName, remarksOn, sideBySide, sideNames, standingOf, totalsText } from './sides.js';

const MAX_SQL = 6;

function sqlLines({ sql }: SideResult): string[] {
  const writes = writesIn(sql);
  if (writes.length === 0) return ['no insert, update or delete was sent'];
  return writes.length > MAX_SQL
    ? [`(${writes.length - MAX_SQL + 1} earlier writes)`, ...writes.slice(1 - MAX_SQL)]
    : writes;
}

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
  const { confirmation, scenario, step } = change;
  const bases = sides.flatMap(({ verdict, basis }) =>
    basis ? `${verdict === 'unspecified' ? 'No rule decides' : 'Rule'}: ${basis}` : [],
  );
  const afterwards =
    step === scenario.steps.length
      ? ['flush once more']
      : ['look at the objects, then load them in a new context'];
  return [
    `${paint(colors.bold(standingOf(change)))} ${colors.bold(printable(change.title))}`,
    colors.dim(
      printable(
        [
          change.id,
          `on ${comparison.database.name}`,
          ...(change.files ? [`from ${change.files.join(', ')}`] : []),
        ].join(' '),
      ),
    ),
    ...programSections(scenario, terminal, step < scenario.steps.length ? [] : afterwards),
    ...section('Outcome', [colors.dim(`  ${head}`), ...marked], false),
    ...section(
      'Error',
      sides.flatMap(({ side, failure }) => (failure ? short(`${side}: ${failure.message}`) : [])),
    ),
    ...section('Old SQL', sqlLines(change.old).map(short)),
    ...section('New SQL', sqlLines(change.new).map(short)),
    ...section('Basis', [...new Set(bases)].map(printable)),
    ...section(
      'Test',
      confirmation
        ? [
            short(
              `${confirmation.status} on ${confirmation.database}: ${confirmation.detail ?? "each side's exported test ends as that side did"}`,
            ),
          ]
        : [],
    ),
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
