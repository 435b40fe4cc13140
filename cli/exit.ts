import { errorsOf } from '../reports/baseline/unchecked.js';
import type { Results } from '../reports/results/format.js';

export const EXIT = { done: 0, finding: 1, badInput: 2, cannotRun: 3 } as const;

export const EXIT_HELP = `
Exit codes:
  0  done
  1  replay met a finding; or run --baseline met a new one, or an entry that now conforms;
     or compare met a regression or a change that is not accepted
  2  bad input
  3  a target could not run, a case ended in an error, or a gate was checked on no case`;

export function hadTrouble({ targets }: Pick<Results, 'targets'>): boolean {
  return targets.some((target) => target.failure !== undefined || errorsOf(target) > 0);
}
