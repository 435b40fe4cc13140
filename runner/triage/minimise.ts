/** Shrinks one failed case on a lane, and makes a finding of it. */

import { shrink } from '../../generators/shrink/shrink.js';
import { sizeOf } from '../../generators/shrink/size.js';
import type { Profile } from '../../oracle/profile/profile.js';
import { mayRepeat } from '../../oracle/sameness/repetition.js';
import { findingId, repeats } from '../../oracle/sameness/signature.js';
import { type Explanation, isFinding, type Judgement } from '../../oracle/verdict.js';
import { fileFor } from '../../reports/results/finding-files.js';
import type { Sample } from '../../reports/results/format.js';
import type { Scenario } from '../../scenario/format.js';
import { commits } from '../../scenario/step-names.js';
import { examine } from '../play/examine.js';
import { layoutFor } from '../play/layout.js';
import type { Lane } from '../targets/lane.js';
import { firstSign } from './first-sign.js';

export interface Failed {
  /** The number of the generated case. An entry of a baseline has none. */
  index?: number;
  scenario: Scenario;
  explanation: Explanation;
  /** The shrunk scenario did not fail again on new tables. */
  flaky?: true;
}

/** A failure that could not be played again, because the worker or the server broke. It is no finding. */
export interface Lost {
  error: string;
}

/** Counted in plays, not in seconds, so that a finding does not depend on the machine. */
export const SHRINK_BUDGET = 600;
export const HANG_COST = 100;

export async function minimise(lane: Lane, first: Failed, signal: AbortSignal): Promise<Failed | Lost> {
  const failed = signal.aborted ? first : await firstSign(lane, first);
  const original = failed.explanation;
  // Only this rule needs the variants of each candidate played as well.
  const check = async (scenario: Scenario): Promise<Judgement> =>
    original.rule === 'load-independence' ? (await examine(lane, scenario)).judgement : lane.check(scenario);
  let latest = original;
  let budget = SHRINK_BUDGET;
  const steps = failed.scenario.steps.slice(0, original.step + 1);
  const cut = { ...failed.scenario, steps };
  // The steps that were never played can still have decided how the ORM was mapped.
  const isAlike =
    commits(steps.at(-1)) && layoutFor(cut).onlyUpdates === layoutFor(failed.scenario).onlyUpdates;
  const start = isAlike ? cut : failed.scenario;
  const scenario = await shrink(start, lane.profile, async (candidate) => {
    if (budget <= 0 || signal.aborted || lane.outage) return false;
    if (!mayRepeat(original, candidate, lane.profile)) return false;
    const judgement = await check(candidate);
    budget -= isFinding(judgement) && judgement.symptom === 'hang' ? HANG_COST : 1;
    if (!isFinding(judgement) || !repeats(original, judgement)) return false;
    // Steps that show the fault are kept, although the harness's own probes would find it without them.
    if (judgement.step > candidate.steps.length && original.step <= failed.scenario.steps.length)
      return false;
    latest = judgement;
    return true;
  });
  lane.afresh();
  let afresh = await check(scenario);
  // An error has replaced the worker, so one that was killed just now costs no finding.
  if (afresh.verdict === 'error') afresh = await check(scenario);
  if (afresh.verdict === 'error') {
    if (signal.aborted && !lane.outage) return { index: failed.index, scenario, explanation: latest };
    return { error: afresh.message };
  }
  const explanation = isFinding(afresh) ? afresh : latest;
  return { index: failed.index, scenario, explanation, ...(!isFinding(afresh) && { flaky: true }) };
}

/** `folder` is that of the findings' files, relative to the results. */
export function sampleOf(
  { index, scenario, explanation, flaky }: Failed,
  profile: Profile,
  folder: string,
  rank = 0,
): Sample {
  const id = findingId(explanation);
  const { format, name: _, ...body } = scenario;
  const file = fileFor({ id, scenario }, folder);
  const finding = { id, ...explanation, ...(flaky && { flaky }), cases: 1, case: index, file };
  return {
    rank,
    size: sizeOf(scenario, profile),
    finding: { ...finding, scenario: { format, name: id, ...body } },
  };
}
