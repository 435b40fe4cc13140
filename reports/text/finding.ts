/** One finding for the terminal, on one screen. */
import type { Colors } from 'picocolors/types.js';
import wrapAnsi from 'wrap-ansi';
import type { Scenario } from '../../scenario/format.js';
import type { Finding, TargetResult } from '../results/format.js';
import { standingOf } from '../results/standing.js';
import { columns } from './columns.js';
import { rowPairs, writeLines } from './rows.js';
import { givenLines, mappingLines, stepLines } from './scenario.js';
import { clipped } from './wording.js';

export interface Terminal {
  colors: Colors;
  width: number;
}

const MARGIN = 9;
const MAX_SQL = 7;
const MAX_REASONS = 3;

/** With the settings that the user gave, since they may be all that tells two targets apart. */
export function ormName({ orm, arguments: flags }: Pick<TargetResult, 'orm' | 'arguments'>): string {
  const own = Object.entries(orm.settings).map(([key, value]) => `${key}=${value}`);
  return [orm.name, orm.version, ...own.filter((pair) => flags.orm.includes(`,${pair}`))]
    .filter(Boolean)
    .join(' ');
}

export function targetName(target: TargetResult): string {
  const { database } = target;
  return [ormName(target), 'on', database.name, database.version].filter(Boolean).join(' ');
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

/** `afterwards` are the harness's own steps, where they matter. */
export function programSections(scenario: Scenario, terminal: Terminal, afterwards: string[] = []): string[] {
  const section = sectionsFor(terminal);
  const steps = stepLines(scenario).map(
    (text, index) => `${String(index + 1).padStart(2)} ${printable(text)}`,
  );
  return [
    ...section('Mapping', mappingLines(scenario.mapping)),
    ...section('Given', [printable(givenLines(scenario).join('; '))].filter(Boolean)),
    ...section('Steps', [...steps, ...afterwards.map((text) => terminal.colors.dim(`   ${text}`))]),
  ];
}

function probeLines({ step, rule, scenario: { steps } }: Finding): string[] {
  if (step < steps.length || rule === 'atomic-flush') return [];
  return [step === steps.length ? 'flush once more' : 'look at the objects, then load them in a new context'];
}

export function findingText(finding: Finding, where: string, replay: string, terminal: Terminal): string {
  const { colors, width } = terminal;
  const room = width - MARGIN;
  const section = sectionsFor(terminal);
  const { scenario, failure, order, source } = finding;
  const standing = standingOf(finding);
  const paint = standing === 'violation' ? colors.red : colors.yellow;
  const reasons = finding.reasons.map(({ step, text }) =>
    printable(step === null ? text : `step ${step + 1}: ${text}`),
  );
  const basis = source.basis === 'invariant' ? ['Basis: invariant'] : [`Basis: ${source.title}`, source.url];
  const at = finding.step < scenario.steps.length ? `step ${finding.step + 1}` : 'afterwards';
  return [
    `${paint(colors.bold(standing))} ${colors.bold(finding.id)}${finding.flaky ? ' (it did not repeat)' : ''}`,
    colors.dim(where + (finding.alsoIn ? `; ${printable(finding.alsoIn)} has it too` : '')),
    ...programSections(scenario, terminal, probeLines(finding)),
    ...section('Failure', failure ? [paint(clipped(printable(`${at}: ${failure.message}`), 2 * room))] : []),
    ...section('Rows', rowLines(finding, colors)),
    ...section('Why', [...new Set(reasons)].slice(0, MAX_REASONS)),
    ...section('Rule', [`${finding.rule}: ${finding.statement}`, ...basis]),
    ...section(
      'Order',
      order ? [printable(writeLines(scenario.mapping, order).join('; ')) || 'no write is needed'] : [],
    ),
    ...section(
      'SQL',
      sqlLines(finding).map((sql) => clipped(printable(sql), 2 * room)),
    ),
    ...section(
      'Helps',
      (finding.workarounds ?? []).map(({ text }) => printable(text)),
    ),
    ...section(
      'Test',
      testLines(finding).map((line) => clipped(printable(line), 2 * room)),
    ),
    ...section('Replay', [replay], false),
  ].join('\n');
}

function testLines({ confirmation }: Finding): string[] {
  if (!confirmation) return [];
  const { status, database, detail = 'its exported test fails in the same way' } = confirmation;
  return [`${status} on ${database}: ${detail}`];
}

function rowLines({ scenario, expected, actual, rule }: Finding, colors: Colors): string[] {
  const pairs = rowPairs(scenario.mapping, expected, actual);
  const wanted =
    expected || ['load', 'in-memory', 'identity', 'auto-flush'].includes(rule)
      ? 'expected'
      : 'expected: a failed flush';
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

/** The writes, with no reads between them. The results file has the whole log. */
function sqlLines({ sql, seen }: Finding): string[] {
  const writes = writesIn(sql);
  // What an object holds is looked at after the flush, so that log does not have the flush's writes.
  if (writes.length === 0) return seen ? [] : ['no insert, update or delete was sent'];
  if (writes.length <= MAX_SQL) return writes;
  return [
    `(${writes.length - MAX_SQL + 1} earlier writes are in results.json)`,
    ...writes.slice(1 - MAX_SQL),
  ];
}
