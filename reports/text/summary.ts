/** How a run ends in the terminal: the worst defect, a line for each other, the totals and the next command. */

import { groupBy, sum } from '../../base/collections.js';
import { joined } from '../../base/text.js';
import { VERDICTS } from '../../oracle/verdict.js';
import { type Defect, defectsOf } from '../defects/defects.js';
import { type Coverage, coverageText } from '../results/combinations.js';
import type { Results, TargetResult } from '../results/format.js';
import { columns } from './columns.js';
import { type Commands, defectHead, defectLines } from './defect.js';
import { evidenceLines, ormName, printable, type Terminal, targetName } from './finding.js';
import { baselineLines, countsText, troubleLines } from './results.js';
import { counted } from './wording.js';

/** With the lines that name the results and the site, that makes 60. */
const MAX_LINES = 56;
const MAX_WORST = 26;
const MAX_TARGETS = 8;
const MAX_REMARKS = 6;

/** A defect whose findings are all in the baseline is no news. */
export function newDefects({ targets }: Results): Defect[] {
  return defectsOf(targets).filter(({ members }) =>
    members.some(({ finding }) => finding.baseline !== 'known'),
  );
}

export function summaryText(results: Results, commands: Commands, terminal: Terminal): string {
  const all = newDefects(results);
  const [worst, ...others] = all.filter(({ isDocumented }) => !isDocumented);
  const head = worst
    ? cut(
        [...defectHead(worst, terminal), ...evidenceLines(worst.example.finding, terminal, true)],
        MAX_WORST,
      )
    : [];
  const next =
    worst && `${commands.show(worst.id)}   (any defect in full, with the command for its bug report)`;
  const tail = [
    ...cut(remarks(results), MAX_REMARKS),
    ...totals(results),
    ...coverageLine(results),
    countLine(all, results),
    ...(next ? [`Next: ${next}`] : []),
  ];
  const room = MAX_LINES - head.length - tail.length - 2;
  const rest = (count: number): string => `and ${count} milder ones: ${commands.show()}`;
  return [head, cut(defectLines(others, terminal), room, rest), tail]
    .filter(({ length }) => length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

function cut(
  lines: string[],
  limit: number,
  rest = (count: number): string => `(${count} more lines)`,
): string[] {
  return lines.length <= limit ? lines : [...lines.slice(0, limit - 1), rest(lines.length - limit + 1)];
}

function remarks({ targets }: Results): string[] {
  return targets.flatMap((target) =>
    [...troubleLines(target), ...baselineLines(target)].map(
      (line) => `${printable(targetName(target))}: ${line}`,
    ),
  );
}

function coverageLine({ targets }: Results): string[] {
  const share = ({ pairs }: Coverage): number => pairs.covered / pairs.of;
  const [least, ...others] = targets
    .flatMap(({ combinations }) => combinations ?? [])
    .sort((a, b) => share(a) - share(b));
  return least
    ? [`Covered ${coverageText(least)}${others.length > 0 ? ', on the target with the fewest' : ''}.`]
    : [];
}

function countLine(defects: Defect[], { targets, catalogue }: Results): string {
  const open = defects.filter(({ isDocumented }) => !isDocumented);
  const [losses, documented] = [
    open.filter(({ losesData }) => losesData).length,
    defects.length - open.length,
  ];
  const noun = targets.some(({ lapsed }) => lapsed) ? 'new defect' : 'defect';
  return joined([
    open.length > 0
      ? `${counted(open.length, noun)}${losses > 0 ? `, ${losses} with silent loss of data` : ''}.`
      : `No ${noun}s.`,
    documented > 0 && `${counted(documented, 'documented limitation')}.`,
    catalogue && 'The site and --verbose show the table of behaviours.',
  ]);
}

/** Many targets get a line for each release, and very many a single line. */
function totals(results: Results): string[] {
  const { targets } = results;
  if (targets.length <= MAX_TARGETS) return countsText(results).split('\n');
  const releases = groupBy(targets, ormName);
  const groups: [string, TargetResult[]][] =
    releases.size <= MAX_TARGETS ? [...releases] : [[counted(targets.length, 'target'), targets]];
  return columns([
    ['', 'cases', ...VERDICTS],
    ...groups.map(([name, own]) => [
      printable(name),
      sum(own, ({ cases }) => cases),
      ...VERDICTS.map((verdict) => sum(own, ({ verdicts }) => verdicts[verdict])),
    ]),
  ]);
}
