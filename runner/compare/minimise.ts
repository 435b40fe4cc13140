/** Shrinks a difference for as long as the two sides differ in the same way. */
import { shrink } from '../../generators/shrink/shrink.js';
import { differsAlike, faultOf, kindOf } from '../../oracle/compare/change.js';
import { mayRepeat } from '../../oracle/sameness/repetition.js';
import { HANG_COST, SHRINK_BUDGET } from '../triage/minimise.js';
import type { ObservedContrast, Pair } from './pair.js';

/** Gives nothing where a side does not repeat its own outcome. */
export async function minimise(
  pair: Pair,
  first: ObservedContrast,
  signal: AbortSignal,
): Promise<ObservedContrast | undefined> {
  if (!(await pair.repeats(first))) return undefined;
  const { way } = first.divergence;
  const { profile } = pair.lanes[kindOf(first) === 'fix' ? 0 : 1];
  let best = first;
  let budget = SHRINK_BUDGET;
  await shrink(first.scenario, profile, async (candidate) => {
    const fault = faultOf(best);
    if (budget <= 0 || signal.aborted || pair.outage) return false;
    if (fault && !mayRepeat(fault, candidate, profile)) return false;
    const found = await pair.contrast(candidate, way);
    budget -= found?.divergence.endings?.includes('hang') ? HANG_COST : 1;
    if (!found || !differsAlike(best, found)) return false;
    best = found;
    return true;
  });
  const written = await pair.withChecksWritten(best);
  return (await pair.repeats(written)) ? written : first;
}
