/** Whether a run with a baseline passes, and why not. */

import type { Finding, Results, TargetResult } from '../results/format.js';
import { standingOf } from '../results/standing.js';
import { columns } from '../text/columns.js';
import { printable, targetName } from '../text/finding.js';
import { keyIn, staleEntries } from './lapses.js';
import { uncheckedOf } from './unchecked.js';

export interface Breach {
  kind: 'new' | 'fixed';
  id: string;
  target: TargetResult;
}

/** A finding that did not repeat, that its exported test does not show, or that is no regression, stops nobody's build. */
export function isNew(finding: Finding): boolean {
  return finding.baseline === 'new' && !finding.alsoIn && standingOf(finding) === finding.verdict;
}

export function breachesOf({ targets }: Pick<Results, 'targets'>): Breach[] {
  const stale = staleEntries(targets);
  const isRemoved = (key: string): boolean => {
    const entry = stale.get(key);
    return !!entry && !entry.recurs && entry.successors.length === 0;
  };
  return targets.flatMap((target): Breach[] => [
    ...[...new Set(target.findings.filter(isNew).map(({ id }) => id))].map((id) => ({
      kind: 'new' as const,
      id,
      target,
    })),
    ...(target.lapsed ?? [])
      .filter((entry) => entry.verdict === 'conforms' && isRemoved(keyIn(target, entry)))
      .map(({ id }) => ({ kind: 'fixed' as const, id, target })),
  ]);
}

/** Why `--since` could not tell whether a finding is a regression. */
export function notComparedText({ notCompared }: Finding): string | undefined {
  if (!notCompared) return undefined;
  const { release, verdict, detail } = notCompared;
  return printable(`it may be no regression: on ${release} its scenario gives ${verdict} (${detail})`);
}

function headline(results: Results, breaches: number, unchecked: number): string {
  if (breaches > 0)
    return 'it no longer matches. To accept these, run this seed again with --update-baseline.';
  if (results.partial) return 'not checked, since the run was interrupted.';
  if (unchecked === results.targets.length) return 'not checked.';
  if (unchecked > 0)
    return `not checked on ${unchecked} of ${results.targets.length} targets. It holds on the rest.`;
  return 'no new finding, and no entry conforms.';
}

export function gateText(results: Results): string {
  const breaches = breachesOf(results);
  const unchecked = uncheckedOf(results);
  const older = results.targets.flatMap(({ findings }) => findings.filter(({ alsoIn }) => alsoIn)).length;
  const aside = older > 0 ? ` Not counted: ${older} that the earlier release has too.` : '';
  const words = { new: 'new finding', fixed: 'now conforms' };
  const rows = columns(
    breaches.map(({ kind, id, target }) => [words[kind], id, printable(targetName(target))]),
  );
  const lines = breaches.flatMap(({ id, target }, index) => {
    const doubted = target.findings.find((finding) => finding.id === id && finding.notCompared);
    return doubted ? [rows[index], `  ${notComparedText(doubted)}`] : [rows[index]];
  });
  return [
    `Baseline: ${headline(results, breaches.length, unchecked.length)}${aside}`,
    ...lines.map((line) => `  ${line}`),
    ...unchecked.map(
      ({ target, reason }) => `  not checked  ${printable(`${targetName(target)}: ${reason}`)}`,
    ),
  ].join('\n');
}
