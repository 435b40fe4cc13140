/** `replay`: plays given scenarios, unshrunk, on every target. */

import { omit } from '../base/collections.js';
import { findingId } from '../oracle/sameness/signature.js';
import { isFinding } from '../oracle/verdict.js';
import { withDefects } from '../reports/defects/defects.js';
import type { TargetResult } from '../reports/results/format.js';
import { type Finding, RESULTS_FORMAT, type Replay, type Results } from '../reports/results/format.js';
import { withTimings } from '../reports/results/timings.js';
import type { Scenario } from '../scenario/format.js';
import { detailOf } from './play/detail.js';
import { examine } from './play/examine.js';
import type { Trace } from './play/recorder.js';
import { Tally } from './search/tally.js';
import { type Trial, unplayed } from './targets/lane.js';
import { forEachTarget, type Job, type Session, type TargetOutcome } from './targets/session.js';
import { followUp } from './triage/follow-up.js';
import { VERSION } from './version.js';

export interface ScenarioFile {
  file: string;
  scenario: Scenario;
}

export async function replay(files: ScenarioFile[], session: Session, confirm = false): Promise<Results> {
  const { targets, timings } = await forEachTarget(session, {
    async perform(running) {
      const judged: Judged[] = [];
      for (const entry of files) {
        const trial = await running.stopwatch.time(entry.file, () =>
          running.pool.use((lane) => examine(lane.afresh(), entry.scenario)),
        );
        if (session.signal.aborted) break;
        judged.push({ ...entry, ...trial });
      }
      const outcome = replayOutcome(judged);
      return { ...outcome, findings: await followUp(running, outcome.findings, { confirm }) };
    },
    decline: async (reason) => declinedOutcome(files, reason),
  });
  const results: Results = {
    format: RESULTS_FORMAT,
    flushcheck: VERSION,
    seed: null,
    suites: [],
    partial: session.signal.aborted,
    targets: withDefects(targets),
  };
  return withTimings(results, timings);
}

function playedOf(scenario: Scenario, { given, snapshots }: Trace): Replay['played'] {
  const last = snapshots.at(-1);
  return {
    scenario,
    rows: last?.rows ?? given,
    sql: snapshots.flatMap(({ sql }) => sql),
    ...(last?.failure && { failure: { step: last.step, ...omit(last.failure, 'stack') } }),
  };
}

type Judged = ScenarioFile & Trial;

function declinedOutcome(files: ScenarioFile[], reason: string): TargetOutcome {
  const judgement = { verdict: 'unsupported', reason } as const;
  return replayOutcome(files.map((entry) => ({ ...entry, ...unplayed(judgement) })));
}

export function replayOutcome(judged: Judged[]): TargetOutcome {
  const tally = new Tally();
  const findings: Finding[] = [];
  for (const trial of judged) {
    const { file, scenario, judgement } = trial;
    tally.add(trial);
    if (isFinding(judgement))
      findings.push({ id: findingId(judgement), ...judgement, cases: 1, file, scenario });
  }
  const replays = judged.map(({ file, scenario, judgement, trace }) => ({
    file,
    verdict: judgement.verdict,
    detail: detailOf(judgement),
    ...(trace && { played: playedOf(scenario, trace) }),
  }));
  return { ...tally.summary(), findings, replays };
}

/** The session has one ORM and one database. Throws its signal's reason when that fires. */
export async function onOneTarget(
  session: Session,
  entry: ScenarioFile,
  perform: Job['perform'],
): Promise<{ target?: TargetResult } & Pick<Replay, 'verdict' | 'detail'>> {
  const decline: Job['decline'] = async (reason) => declinedOutcome([entry], reason);
  const [target] = (await forEachTarget(session, { perform, decline })).targets;
  session.signal.throwIfAborted();
  const { verdict = 'error', detail = target?.failure ?? '' } = target?.replays?.[0] ?? {};
  return { target, verdict, detail };
}
