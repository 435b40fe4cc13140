/** JUnit XML: a suite for each target, and a test for each cell, finding and replayed file. */

import { sum } from '../../base/collections.js';
import { joined } from '../../base/text.js';
import type { Verdict } from '../../oracle/verdict.js';
import { type Breach, breachesOf } from '../baseline/gate.js';
import type { CellEntry, Column } from '../digest/cells.js';
import { casesOf } from '../digest/counts.js';
import type { Digest } from '../digest/digest.js';
import { headlineOf, momentOf, observationText, reasonLines } from '../digest/explain.js';
import { failuresOf, unfinished } from '../digest/gaps.js';
import { accuses, findingMark, type Label, MEANINGS, markText, proofOf } from '../digest/marks.js';
import type { Finding } from '../results/format.js';
import { secondsOf } from '../results/timings.js';
import { escapeMarkup } from '../text/markup.js';
import { programLines } from '../text/scenario.js';
import { counted } from '../text/wording.js';

interface Test {
  name: string;
  outcome: 'passed' | 'failure' | 'error' | 'skipped';
  message: string;
  type?: string;
  body?: string;
}

type Timed = Test & { seconds: number };

function findingTest(name: string, finding: Finding): Test {
  const { scenario, failure, baseline } = finding;
  const mark = findingMark(finding);
  const message = `${markText(mark)}: ${headlineOf(finding)}`;
  if (!accuses(mark.label))
    return { name, outcome: 'skipped', message: `${message}. ${MEANINGS[mark.label]}` };
  if (baseline === 'known') return { name, outcome: 'skipped', message: `known ${message}` };
  if (finding.alsoIn) return { name, outcome: 'skipped', message: `also in ${finding.alsoIn}: ${message}` };
  const lines = [
    `${finding.id} (${proofOf(finding)})`,
    scenario.name,
    ...programLines(scenario),
    failure && `It fails at ${momentOf(finding)}: ${failure.message}`,
    observationText(finding),
    ...reasonLines(finding),
    `Rule: ${finding.statement}`,
    `Scenario: ${finding.file}`,
  ];
  return { name, outcome: 'failure', message, type: mark.label, body: joined(lines, '\n') };
}

function verdictTest(name: string, label: Label, message: string): Test {
  if (accuses(label)) return { name, outcome: 'failure', message, type: label };
  if (label === 'error') return { name, outcome: 'error', message };
  return { name, outcome: label === 'unsupported' ? 'skipped' : 'passed', message };
}

function cellTest({ row, cell, finding, mark }: CellEntry): Test {
  if (finding) return findingTest(row.id, finding);
  return verdictTest(row.id, mark.label, `${markText(mark)}: ${cell.answer || cell.detail}`);
}

/** The cases that have no test of their own. Without this, a clean run would report no test at all. */
function remainder(column: Column): Test[] {
  const results = column.parts.map(({ result }) => result);
  const listed = results.flatMap(({ behaviours = [], replays = [] }) => [...behaviours, ...replays]);
  const rest = (...verdicts: Verdict[]): number =>
    casesOf(column, verdicts) - listed.filter(({ verdict }) => verdicts.includes(verdict)).length;
  const [passed, errors, skipped] = [rest('conforms', 'unspecified'), rest('error'), rest('unsupported')];
  const body = results.flatMap((result) => result.errors.map(({ message }) => message)).join('\n');
  const tests: (Test | false)[] = [
    passed > 0 && {
      name: 'generated cases with no finding',
      outcome: 'passed',
      message: counted(passed, 'case'),
    },
    errors > 0 && {
      name: 'generated cases in error',
      outcome: 'error',
      message: counted(errors, 'case'),
      body,
    },
    skipped > 0 && {
      name: 'unsupported generated cases',
      outcome: 'skipped',
      message: counted(skipped, 'case'),
    },
  ];
  return tests.filter((test) => test !== false);
}

/** These fail a run with a baseline, so the tests must not all pass. */
function lapsedTests({ parts }: Column, breaches: Breach[]): Test[] {
  const message = 'It now conforms. Update the baseline.';
  return breaches
    .filter(({ kind, target }) => kind === 'fixed' && parts.some(({ result }) => result === target))
    .map(({ id }) => ({ name: `baseline entry ${id}`, outcome: 'failure', message, type: 'baseline' }));
}

function testsOf(column: Column, breaches: Breach[]): Test[] {
  const replays = column.parts.flatMap(({ result }) => result.replays ?? []);
  return [
    ...failuresOf(column).map((message): Test => ({ name: 'the target runs', outcome: 'error', message })),
    ...unfinished(column).map((message): Test => ({ name: 'the run is whole', outcome: 'skipped', message })),
    ...column.entries.map(cellTest),
    ...column.listings.map(({ finding, result }) =>
      findingTest(result.replays ? finding.file : finding.id, finding),
    ),
    ...replays
      .filter(({ verdict }) => !accuses(verdict))
      .map(({ file, verdict, detail }) => verdictTest(file, verdict, joined([verdict, detail], ': '))),
    ...remainder(column),
    ...lapsedTests(column, breaches),
  ];
}

function secondsIn({ parts }: Column, name?: string): number {
  return sum(parts, ({ run, result }) => secondsOf(run, result, name));
}

/** Generated cases are not timed one by one, so the first test that stands for them gets the target's other time. */
function timed(tests: Test[], column: Column): Timed[] {
  const seconds = (name?: string): number => secondsIn(column, name);
  const own = tests.map((test) => ({ ...test, seconds: seconds(test.name) }));
  const [rest] = remainder(column);
  const generated = own.find(({ name }) => name === rest?.name);
  if (generated) generated.seconds = Math.max(0, seconds() - sum(own, (test) => test.seconds));
  return own;
}

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ` ${name}="${escapeMarkup(String(value)).replaceAll('\n', '&#10;')}"`)
    .join('');
}

function totals(tests: Test[]): Record<string, number> {
  const count = (wanted: Test['outcome']): number => tests.filter(({ outcome }) => outcome === wanted).length;
  return {
    tests: tests.length,
    failures: count('failure'),
    errors: count('error'),
    skipped: count('skipped'),
  };
}

function testXml({ name, outcome, message, type, body = '', seconds }: Timed, classname: string): string {
  const child =
    outcome === 'passed'
      ? `<system-out>${escapeMarkup(message)}</system-out>`
      : `<${outcome}${attributes({ message, type })}>${escapeMarkup(body)}</${outcome}>`;
  return `    <testcase${attributes({ classname, name, time: seconds.toFixed(3) })}>${child}</testcase>`;
}

export function junitXml({ columns }: Digest): string {
  const breaches = breachesOf({ targets: columns.flatMap(({ parts }) => parts.map(({ result }) => result)) });
  const suites = columns.map((column) => ({
    name: column.name,
    tests: timed(testsOf(column, breaches), column),
    seconds: secondsIn(column),
  }));
  const time = sum(suites, ({ seconds }) => seconds).toFixed(3);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: 'flushcheck', ...totals(suites.flatMap(({ tests }) => tests)), time })}>`,
    ...suites.flatMap(({ name, tests, seconds }) => [
      `  <testsuite${attributes({ name, ...totals(tests), time: seconds.toFixed(3) })}>`,
      ...tests.map((test) => testXml(test, name)),
      '  </testsuite>',
    ]),
    '</testsuites>\n',
  ].join('\n');
}
