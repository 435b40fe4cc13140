/** `repro`: plays one scenario on one target, and makes a standalone project of it. */
import type { TargetResult } from '../reports/results.js';
import { examine } from './examine.js';
import { followUp } from './follow-up.js';
import { replayOutcome, type ScenarioFile } from './replay.js';
import { type Reproduction, reproduce, writeReproduction } from './reproduce.js';
import { forEachTarget, type Session } from './session.js';

export interface Exported {
  /** As from `replay`. Absent if the session was interrupted before it began. */
  target?: TargetResult;
  /** Absent where the scenario was not played to its end. */
  reproduction?: Reproduction;
}

/** With `confirm`, the project's test is run too. */
export async function repro(entry: ScenarioFile, session: Session, confirm: boolean): Promise<Exported> {
  let reproduction: Reproduction | undefined;
  const [target] = await forEachTarget(session, {
    async perform(running) {
      const trial = await running.pool.use((lane) => examine(lane, entry.scenario));
      const { judgement, trace } = trial;
      const { reproducer } = running.choice.orm;
      const outcome = replayOutcome([{ ...entry, ...trial }]);
      if (trace && reproducer) {
        const witnessed = { scenario: entry.scenario, judgement, trace };
        if (confirm) session.notify('Running the exported test');
        reproduction = confirm
          ? await reproduce(witnessed, reproducer, running)
          : writeReproduction(witnessed, reproducer, running);
      }
      const findings = await followUp(running, outcome.findings);
      return {
        ...outcome,
        findings: findings.map((finding) => ({ ...finding, confirmation: reproduction?.confirmation })),
      };
    },
    decline: async (reason) =>
      replayOutcome([{ ...entry, judgement: { verdict: 'unsupported', reason }, rules: [], situations: [] }]),
  });
  return { target, reproduction };
}
