/** A whole results document for the terminal: each defect or replayed file in full, and then each target. */

import { sum } from '../../base/collections.js';
import { VERDICTS } from '../../oracle/verdict.js';
import type { Defect } from '../defects/defects.js';
import { coverageText } from '../results/combinations.js';
import type { Cell, Finding, Results, TargetResult } from '../results/format.js';
import { standingOf } from '../results/standing.js';
import { columns } from './columns.js';
import { type Commands, defectText } from './defect.js';
import { findingText, ormName, printable, type Terminal, targetName } from './finding.js';
import { replayText } from './replay.js';
import { answerText, counted } from './wording.js';

const MAX_BLIND = 4;
const MAX_ERRORS = 5;

export function resultsText(
  results: Results,
  defects: Defect[],
  commands: Commands,
  terminal: Terminal,
): string {
  const { colors } = terminal;
  const blocks = [
    ...results.targets.flatMap((target) => replayBlocks(target, terminal)),
    ...findingBlocks(results, commands, terminal),
    ...defects.map((defect) => defectText(defect, commands, terminal)),
    ...results.targets.map((target) => [colors.bold(targetName(target)), ...targetLines(target)].join('\n')),
    countsText(results),
  ];
  return blocks.join('\n\n');
}

export function countsText({ targets }: Results): string {
  return columns([
    ['', 'cases', ...VERDICTS],
    ...targets.map((target) => [
      printable(`${ormName(target)} ${target.database.name}`),
      target.cases,
      ...VERDICTS.map((verdict) => target.verdicts[verdict]),
    ]),
  ]).join('\n');
}

/** Catalogue findings already have a line each, and those of the baseline are known. */
function isListed({ behaviour, baseline }: Finding): boolean {
  return !behaviour && baseline !== 'known';
}

export function baselineLines({ findings, lapsed }: TargetResult): string[] {
  if (!lapsed) return [];
  const known = findings.filter(({ baseline }) => baseline === 'known');
  const cases = sum(known, (finding) => finding.cases);
  return [
    `${new Set(known.map(({ id }) => id)).size} findings of the baseline still fail, and explain ${cases} cases`,
    ...lapsed.map(({ id, verdict, detail }) =>
      printable(`the scenario of ${id} now gives: ${verdict} ${detail}`).trim(),
    ),
  ];
}

/** Those that gave a finding are shown as that. One that was not played has only its line in the summary. */
function replayBlocks(target: TargetResult, terminal: Terminal): string[] {
  return (target.replays ?? [])
    .filter(({ file }) => !target.findings.some((finding) => finding.file === file))
    .flatMap((replay) =>
      replay.played ? replayText(replay, replay.played.scenario, targetName(target), terminal) : [],
    );
}

/** A replayed finding that one release has on several databases is shown once. */
function findingBlocks({ targets }: Results, commands: Commands, terminal: Terminal): string[] {
  const shown = new Map<string, { finding: Finding; target: TargetResult; others: string[] }>();
  for (const target of targets) {
    for (const finding of target.replays ? target.findings : []) {
      const key = [target.arguments.orm, finding.id, finding.file].join(' ');
      const first = shown.get(key);
      if (first) first.others.push(target.database.name);
      else shown.set(key, { finding, target, others: [] });
    }
  }
  return [...shown.values()].map(({ finding, target, others }) => {
    const where = targetName(target) + (others.length > 0 ? `, and on ${others.join(' and ')}` : '');
    return findingText(finding, where, commands.replay({ finding, target }), terminal);
  });
}

function cellText({ verdict, answer, detail }: Cell): string {
  const remarks = verdict === 'unspecified' ? (detail.match(/ \(.*\)$/)?.[0] ?? '') : '';
  return answer ? answer + remarks : detail;
}

function coverageLines({ reached, combinations, cost, replays, cases, verdicts }: TargetResult): string[] {
  if (replays || cases === verdicts.unsupported) return [];
  const share = (kind: 'rules' | 'situations'): string[] => {
    const all = Object.keys(reached[kind]);
    const blind = all.filter((name) => reached[kind][name] === 0);
    const named =
      blind.length > MAX_BLIND ? `${blind.slice(0, MAX_BLIND).join(', ')}, ...` : blind.join(', ');
    return all.length > 0
      ? [`reached ${all.length - blind.length} of ${all.length} ${kind}${named && `; not ${named}`}`]
      : [];
  };
  return [
    ...share('rules'),
    ...share('situations'),
    ...(combinations ? [`covered ${coverageText(combinations)}`] : []),
    `conforming cases made ${cost.writes} row writes where ${cost.fewest} would do`,
  ];
}

export function troubleLines({
  replays,
  errors,
  verdicts,
  cases,
  unsupported,
  failure,
}: TargetResult): string[] {
  const shown = replays ? [] : errors.slice(0, MAX_ERRORS);
  const reasons = !replays && verdicts.unsupported === cases ? unsupported : [];
  return [
    ...shown.map((error) => `error in ${counted(error.cases, 'case')}: ${printable(error.message)}`),
    ...reasons.map(({ reason }) => `unsupported: ${printable(reason)}`),
    ...(failure ? ['could not run; the cause is above'] : []),
  ];
}

function targetLines(target: TargetResult): string[] {
  const standing = (verdict: string, isIts: (finding: Finding) => boolean): string => {
    const finding = target.findings.find(isIts);
    return finding ? standingOf(finding) : verdict;
  };
  const rows = target.replays?.map(({ verdict, file, detail }) => [
    standing(verdict, (finding) => finding.file === file),
    file,
    detail,
  ]) ?? [
    ...(target.behaviours ?? []).map((cell) => {
      const name = `${cell.id}/${cell.case}`;
      return [
        standing(cell.verdict, ({ behaviour, scenario }) => !!behaviour && scenario.name === name),
        name,
        cellText(cell),
      ];
    }),
    ...target.findings
      .filter(isListed)
      .toSorted((a, b) => Number(!!a.documented) - Number(!!b.documented))
      .map((finding) => [
        finding.documented ? 'documented' : standingOf(finding),
        finding.id,
        counted(finding.cases, 'case'),
      ]),
    ...target.answers
      .filter(({ losesData, question }) => losesData || question.endsWith('-collection'))
      .map((count) => ['unspecified', answerText(count), counted(count.cases, 'case')]),
  ];
  const lines = [...columns(rows.map((row) => row.map(printable))), ...troubleLines(target)];
  return [
    ...(lines.length > 0 ? lines : [target.lapsed ? 'no new findings' : 'no findings']),
    ...baselineLines(target),
    ...coverageLines(target),
  ].map((line) => `  ${line}`);
}
