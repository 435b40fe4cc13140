/** One finding for the terminal, on one screen. */

import type { Colors } from 'picocolors/types.js';
import wrapAnsi from 'wrap-ansi';
import { joined } from '../../base/text.js';
import type { Failure } from '../../oracle/observation.js';
import { ABOUT_OBJECTS } from '../../oracle/rules.js';
import type { Scenario } from '../../scenario/format.js';
import type { Finding, TargetResult } from '../results/format.js';
import { type Standing, standingOf } from '../results/standing.js';
import { columns } from './columns.js';
import { manualNotes } from './manual.js';
import { mappingLines } from './mapping.js';
import { rowPairs, writeLines } from './rows.js';
import { givenLines, stepLines } from './scenario.js';
import { clipped } from './wording.js';

export interface Terminal {
  colors: Colors;
  width: number;
}

const MARGIN = 9;
const MAX_SQL = 7;
const MAX_REASONS = 3;

/** The settings that the user gave, and not the worker, as `key=value`. */
export function givenSettings({ orm, arguments: flags }: Pick<TargetResult, 'orm' | 'arguments'>): string[] {
  return Object.entries(orm.settings)
    .map(([key, value]) => `${key}=${value}`)
    .filter((pair) => flags.orm.includes(`,${pair}`));
}

/** With the settings, since they may be all that tells two targets apart. */
export function ormName(target: Pick<TargetResult, 'orm' | 'arguments'>): string {
  return joined([target.orm.name, target.orm.version, ...givenSettings(target)]);
}

export function targetName(target: TargetResult): string {
  return joined([ormName(target), 'on', target.database.name, target.database.version]);
}

/** Text from an ORM or a scenario may hold control characters, which must not reach the terminal. */
export function printable(text: string): string {
  return text.replace(/\s*\n\s*/g, ' ').replace(/\p{Cc}/gu, '?');
}

/** Makes the lines of one titled part. `wrap` is off for a line that must be copied whole. */
export function sectionsFor({
  colors,
  width,
}: Terminal): (title: string, lines: string[], wrap?: boolean) => string[] {
  return (title, lines, wrap = true) =>
    lines
      .flatMap((line) => (wrap ? wrapAnsi(line, width - MARGIN, { trim: false }).split('\n') : [line]))
      .map((line, index) => (colors.dim((index === 0 ? title : '').padEnd(MARGIN)) + line).trimEnd());
}

/** If `step` is one of the harness's own, that is shown too. */
export function programSections(scenario: Scenario, terminal: Terminal, step = -1): string[] {
  const beyond = step - scenario.steps.length;
  const probe = beyond > 0 ? 'look at the objects, then load them in a new context' : 'flush once more';
  const section = sectionsFor(terminal);
  const steps = stepLines(scenario).map(
    (text, index) => `${String(index + 1).padStart(2)} ${printable(text)}`,
  );
  return [
    ...section('Mapping', mappingLines(scenario.mapping)),
    ...section('Given', [printable(givenLines(scenario).join('; '))].filter(Boolean)),
    ...section('Steps', [...steps, ...(beyond < 0 ? [] : [terminal.colors.dim(`   ${probe}`)])]),
  ];
}

export function findingText(finding: Finding, where: string, replay: string, terminal: Terminal): string {
  const { colors } = terminal;
  const standing = standingOf(finding);
  return [
    `${paintFor(standing, colors)(colors.bold(standing))} ${colors.bold(finding.id)}${finding.flaky ? ' (it did not repeat)' : ''}`,
    colors.dim(where + (finding.alsoIn ? `; ${printable(finding.alsoIn)} has it too` : '')),
    ...evidenceLines(finding, terminal),
    ...sectionsFor(terminal)('Replay', [replay], false),
  ].join('\n');
}

export function paintFor(standing: Standing, colors: Colors): (text: string) => string {
  return standing === 'violation' ? colors.red : colors.yellow;
}

/** `isBrief` leaves out the reasons and the rule. */
export function evidenceLines(finding: Finding, terminal: Terminal, isBrief = false): string[] {
  const { colors, width } = terminal;
  const short = (text: string): string => clipped(printable(text), 2 * (width - MARGIN));
  // What an object holds is looked at after the flush, so that log does not have the flush's writes.
  const sql = finding.seen && writesIn(finding.sql).length === 0 ? [] : sqlLines(finding.sql);
  const section = sectionsFor(terminal);
  const { scenario, failure, order, source } = finding;
  const paint = paintFor(standingOf(finding), colors);
  const reasons = finding.reasons.map(({ step, text }) =>
    printable(step === null ? text : `step ${step + 1}: ${text}`),
  );
  const basis = source.basis === 'invariant' ? ['Basis: invariant'] : [`Basis: ${source.title}`, source.url];
  const rows = isBrief && finding.seen ? [] : rowLines(finding, colors, isBrief);
  return [
    ...programSections(scenario, terminal, finding.rule === 'atomic-flush' ? undefined : finding.step),
    ...section('Failure', failure ? [paint(short(failureLine(scenario, finding.step, failure)))] : []),
    ...section('Rows', rows),
    ...section('Why', isBrief && !finding.seen ? [] : [...new Set(reasons)].slice(0, MAX_REASONS)),
    ...section('Rule', isBrief ? [] : [`${finding.rule}: ${finding.statement}`, ...basis]),
    ...section(
      'Manual',
      manualNotes(finding).flatMap(({ text, source: { title, url } }) =>
        [`${text} ${title}`, url].map(printable),
      ),
    ),
    ...section(
      'Order',
      order ? [printable(writeLines(scenario.mapping, order).join('; ')) || 'no write is needed'] : [],
    ),
    ...section('SQL', sql.map(short)),
    ...section(
      'Helps',
      (finding.workarounds ?? []).map(({ text }) => printable(text)),
    ),
    ...section('Test', testLines(finding, 'its exported test fails in the same way').map(short)),
  ];
}

export function failureLine({ steps }: Scenario, step: number, { message }: Failure): string {
  return `${step < steps.length ? `step ${step + 1}` : 'afterwards'}: ${message}`;
}

export function testLines({ confirmation }: Pick<Finding, 'confirmation'>, confirmed: string): string[] {
  if (!confirmation) return [];
  const { status, database, detail = confirmed } = confirmation;
  return [`${status} on ${database}: ${detail}`];
}

function rowLines(
  { scenario, expected, actual, rule, mayRefuse }: Finding,
  colors: Colors,
  isBrief: boolean,
): string[] {
  const pairs = rowPairs(scenario.mapping, expected, actual).filter(
    (pair) => !isBrief || pair.expected !== pair.actual,
  );
  const wanted =
    expected || ABOUT_OBJECTS.includes(rule)
      ? 'expected'
      : `expected: ${mayRefuse ? 'no crash' : 'a failed flush'}`;
  const lines = columns([
    ['', wanted, 'actual'],
    ...pairs.map((pair) => [pair.row, pair.expected, pair.actual].map(printable)),
  ]);
  return lines.map((line, index) => {
    const pair = pairs[index - 1];
    if (!pair) return colors.dim(`  ${line}`);
    return expected && pair.expected !== pair.actual ? colors.red(`! ${line}`) : `  ${line}`;
  });
}

export function writesIn(sql: string[]): string[] {
  return sql.filter((statement) => /^\s*(insert|update|delete|merge)\b/i.test(statement));
}

/** The last writes, with no reads between them. The results file has the whole log. */
export function sqlLines(sql: string[], limit = MAX_SQL): string[] {
  const writes = writesIn(sql);
  if (writes.length === 0) return ['no insert, update or delete was sent'];
  if (writes.length <= limit) return writes;
  return [`(${writes.length - limit + 1} earlier writes are in the results)`, ...writes.slice(1 - limit)];
}
