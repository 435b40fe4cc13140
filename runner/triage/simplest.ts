/** Looks for the simplest scenario that has a finding's cause. Unlike shrinking, it may change the symptom. */
import {
  editCount,
  orphanRemovalCount,
  withEditsAsGiven,
  withOrphansRemoved,
  withStoredObjects,
  withUniqueFields,
} from '../../generators/shrink/canonical.js';
import { PASSES, type Pass, sameScenario, shrink } from '../../generators/shrink/shrink.js';
import {
  withoutFeatures,
  withoutRelations,
  withoutUnused,
  withSimplerOptions,
} from '../../generators/shrink/smaller-mappings.js';
import { withoutObjects, withoutStepPairs, withoutSteps } from '../../generators/shrink/smaller-programs.js';
import { findingId, mayShareCause, staysDocumented } from '../../oracle/sameness/signature.js';
import { type Explanation, isFinding } from '../../oracle/verdict.js';
import type { Shown } from '../../reports/results/format.js';
import type { Scenario } from '../../scenario/format.js';
import type { Lane } from '../targets/lane.js';
import { firstSign } from './first-sign.js';
import { HANG_COST, SHRINK_BUDGET } from './minimise.js';

/** Every part of a shrunk scenario is needed, so a fault that shows with fewer of them is most likely its cause. */
const REMOVALS: Pass[] = [
  withoutObjects,
  withoutSteps,
  withoutUnused,
  withoutFeatures,
  withoutRelations,
  withoutStepPairs,
  withSimplerOptions,
  withStoredObjects,
];

/** These bring in steps that the scenario did not have, which may set off another fault. So the symptom must stay. */
const REWRITES: Pass[] = [withUniqueFields, ...PASSES];

const MAX_ROUNDS = 3;

/** Nothing where the finding is in that form already. */
export async function simplestForm(
  lane: Lane,
  finding: Shown,
  signal: AbortSignal,
): Promise<Shown | undefined> {
  // Every play of a hang takes as long as the time limit, and a dependence on loads shows in no single play.
  if (finding.symptom === 'hang' || finding.rule === 'load-independence') return undefined;
  let { scenario } = finding;
  let latest: Explanation = finding;
  let budget = SHRINK_BUDGET;
  const passed = new Set<string>();
  const keeping =
    (fits: (found: Explanation, candidate: Scenario) => boolean) =>
    async (candidate: Scenario): Promise<boolean> => {
      const text = JSON.stringify(candidate);
      if (budget <= 0 || signal.aborted || lane.outage || passed.has(text)) return false;
      const judgement = await lane.check(candidate);
      budget -= isFinding(judgement) && judgement.symptom === 'hang' ? HANG_COST : 1;
      if (!isFinding(judgement)) passed.add(text);
      if (!isFinding(judgement) || !staysDocumented(latest, judgement) || !fits(judgement, candidate))
        return false;
      latest = judgement;
      return true;
    };
  const sameCause = keeping((found) => mayShareCause(latest, found));
  const sameSymptom = keeping(
    ({ symptom, verdict }) => symptom === latest.symptom && verdict === latest.verdict,
  );
  const sameFault = keeping(
    (found) => found.verdict === latest.verdict && findingId(found) === findingId(latest),
  );
  for (let round = 0, before: Scenario | undefined; round < MAX_ROUNDS && before !== scenario; round++) {
    before = scenario;
    scenario = await shrink(scenario, lane.profile, sameCause, REMOVALS);
    scenario = await shrink(scenario, lane.profile, sameSymptom, [withEditsAsGiven], editCount);
    if (latest.verdict === 'limitation')
      scenario = await shrink(scenario, lane.profile, sameFault, [withOrphansRemoved], orphanRemovalCount);
    scenario = await shrink(scenario, lane.profile, sameSymptom, REWRITES);
  }
  // What only the harness's own last look has seen becomes steps again.
  const written = await firstSign(lane, { scenario, explanation: latest });
  if (written.scenario !== scenario) {
    latest = written.explanation;
    const isSeen = keeping(
      ({ symptom, step }, { steps }) => symptom === latest.symptom && step < steps.length,
    );
    scenario = await shrink(written.scenario, lane.profile, isSeen, [withoutSteps]);
  }
  if (sameScenario(scenario, finding.scenario)) return undefined;
  const explanation = await lane.afresh().check(scenario);
  if (!isFinding(explanation)) return undefined;
  const id = findingId(explanation);
  const { format, mapping, given, steps } = scenario;
  return { id, ...explanation, scenario: { format, name: id, mapping, given, steps } };
}
