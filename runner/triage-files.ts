/** `triage`: plays given scenarios, and groups those that fail by cause. */

import { TargetError } from '../adapters/target-error.js';
import { InputError } from '../input/input-error.js';
import { findingId } from '../oracle/sameness/signature.js';
import { isFinding, type Verdict } from '../oracle/verdict.js';
import { defectsOf } from '../reports/defects/defects.js';
import type { Finding } from '../reports/results/format.js';
import type { Standing } from '../reports/results/standing.js';
import type { Scenario } from '../scenario/format.js';
import { examine } from './play/examine.js';
import { replayOutcome, type ScenarioFile } from './replay.js';
import { unplayed } from './targets/lane.js';
import { forEachTarget, type Session } from './targets/session.js';
import { minimise } from './triage/minimise.js';
import { simplestForm } from './triage/simplest.js';

export interface Triaged {
  /** The gravest first. Each has its simplest scenario, and the files as they were named. */
  defects: {
    id: string;
    title: string;
    files: string[];
    verdict: Standing;
    losesData: boolean;
    documented: boolean;
    scenario: Scenario;
  }[];
  /** The files that give no finding. */
  others: { file: string; verdict: Verdict; detail: string }[];
}

/** The session has one ORM and one database. Throws its signal's reason when that fires. */
export async function triage(files: ScenarioFile[], session: Session): Promise<Triaged> {
  const { signal } = session;
  const { targets } = await forEachTarget(session, {
    async perform({ pool }) {
      const findings: Finding[] = [];
      const judged = await Promise.all(
        files.map((entry, index) =>
          pool.use(async (lane) => {
            signal.throwIfAborted();
            const trial = await examine(lane.afresh(), entry.scenario);
            if (!isFinding(trial.judgement)) return { ...entry, ...trial };
            const shrunk = await minimise(
              lane,
              { scenario: entry.scenario, explanation: trial.judgement },
              signal,
            );
            if ('error' in shrunk)
              return { ...entry, ...unplayed({ verdict: 'error', message: shrunk.error }) };
            const { explanation, scenario, flaky } = shrunk;
            const finding = {
              id: findingId(explanation),
              ...explanation,
              scenario,
              flaky,
              cases: 1,
              file: entry.file,
            };
            findings[index] = { ...finding, simplest: await simplestForm(lane.afresh(), finding, signal) };
            return { ...entry, ...trial };
          }),
        ),
      );
      return { ...replayOutcome(judged), findings: findings.filter(Boolean) };
    },
    decline: (reason) => Promise.reject(new InputError(reason)),
  });
  signal.throwIfAborted();
  const failure = targets.find((target) => target.failure)?.failure;
  if (failure) throw new TargetError(failure);
  const defects = defectsOf(targets).map(
    ({ id, title, members, standing, losesData, isDocumented, example }) => ({
      id,
      title,
      files: members.map(({ finding }) => finding.file),
      verdict: standing,
      losesData,
      documented: isDocumented,
      scenario: example.finding.scenario,
    }),
  );
  const others = targets
    .flatMap(({ replays = [] }) => replays)
    .filter(({ verdict }) => verdict !== 'violation' && verdict !== 'limitation')
    .map(({ file, verdict, detail }) => ({ file, verdict, detail }));
  return { defects, others };
}
