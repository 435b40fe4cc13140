/** Whether a run with a baseline passes, and why not. */
import { columns } from './columns.js';
import { printable, targetName } from './finding-text.js';
import type { Finding, Results, TargetResult } from './results.js';
import { standingOf } from './standing.js';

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
  return targets.flatMap((target): Breach[] => [
    ...[...new Set(target.findings.filter(isNew).map(({ id }) => id))].map((id) => ({
      kind: 'new' as const,
      id,
      target,
    })),
    ...(target.lapsed ?? [])
      .filter(({ verdict }) => verdict === 'conforms')
      .map(({ id }) => ({ kind: 'fixed' as const, id, target })),
  ]);
}

export function gateText(results: Results): string {
  const breaches = breachesOf(results);
  const older = results.targets.flatMap(({ findings }) => findings.filter(({ alsoIn }) => alsoIn)).length;
  const aside = older > 0 ? ` Not counted: ${older} that the earlier release has too.` : '';
  if (breaches.length === 0) return `Baseline: no new finding, and no entry conforms.${aside}`;
  const words = { new: 'new finding', fixed: 'now conforms' };
  const lines = columns(
    breaches.map(({ kind, id, target }) => [words[kind], id, printable(targetName(target))]),
  );
  return [
    `Baseline: it no longer matches. To accept these, run this seed again with --update-baseline.${aside}`,
    ...lines.map((line) => `  ${line}`),
  ].join('\n');
}
