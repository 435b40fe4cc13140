/** A replayed scenario that gave no finding, for the terminal: what was played, and what came of it. */

import type { Scenario } from '../../scenario/format.js';
import type { Replay } from '../results/format.js';
import { columns } from './columns.js';
import { failureLine, printable, programSections, sectionsFor, sqlLines, type Terminal } from './finding.js';
import { rowPairs } from './rows.js';

export function replayText(
  { file, verdict, detail, played }: Replay,
  scenario: Scenario,
  where: string,
  terminal: Terminal,
): string {
  const { colors } = terminal;
  const section = sectionsFor(terminal);
  const head = [
    `${colors.bold(verdict)} ${printable(file)}`,
    colors.dim(where),
    ...programSections(scenario, terminal),
  ];
  const label = verdict === 'unspecified' ? 'Answer' : 'Cause';
  const outcome = section(label, detail ? [printable(detail)] : []);
  if (!played) return [...head, ...outcome].join('\n');
  const { rows, sql, failure } = played;
  const stored = rowPairs(scenario.mapping, null, rows).map(({ row, actual }) =>
    [row, actual].map(printable),
  );
  return [
    ...head,
    ...section('Failure', failure ? [printable(failureLine(scenario, failure.step, failure))] : []),
    ...section('Rows', stored.length > 0 ? columns(stored) : ['the tables are empty']),
    ...section('SQL', sqlLines(sql, sql.length).map(printable)),
    ...outcome,
  ].join('\n');
}
