import { joined } from '../../base/text.js';
import type { Results } from '../results/format.js';
import { clipped, counted } from '../text/wording.js';

function distinct(values: (string | number | null | undefined)[]): string {
  return clipped(
    [...new Set(values)].filter((value) => value !== null && value !== undefined).join(', '),
    80,
  );
}

/** One line: when, from which seeds and by which release. */
export function provenanceOf(runs: Pick<Results, 'date' | 'seed' | 'flushcheck'>[]): string {
  const dates = distinct(runs.map(({ date }) => date).sort());
  const seeds = distinct(runs.map(({ seed }) => seed));
  const releases = distinct(runs.map(({ flushcheck }) => flushcheck));
  return joined([`flushcheck ${releases}`, dates, seeds && `seed ${seeds}`], ' · ');
}

export function budgetText({ budget, suites }: Results): string {
  if (suites.length > 0 && suites.every((suite) => suite === 'catalogue')) return 'each named case once';
  if (!budget) return 'not recorded';
  if ('cases' in budget) return `${counted(budget.cases, 'case')} for each target`;
  return `${counted(Math.round(budget.milliseconds / 1000), 'second')} for the whole run`;
}
