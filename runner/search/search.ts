/** Generates cases for one target, plays them on its lanes, and hands the failures to triage. */

import { BATCH_SIZE } from '../../generators/batch.js';
import { Combinations } from '../../generators/cover/combinations.js';
import { factorsFor, marksOf } from '../../generators/cover/levels.js';
import type { Profile } from '../../oracle/profile/profile.js';
import { isFinding } from '../../oracle/verdict.js';
import type { Coverage } from '../../reports/results/combinations.js';
import type { Finding, Group } from '../../reports/results/format.js';
import { findingsOf } from '../../reports/results/samples.js';
import type { Scenario } from '../../scenario/format.js';
import { examine } from '../play/examine.js';
import type { Lane, Trial } from '../targets/lane.js';
import type { Pool } from '../targets/pool.js';
import { AdaptiveTriage } from '../triage/adaptive-triage.js';
import type { Failed } from '../triage/minimise.js';
import { SamplingTriage, type Triage, type TriageOptions } from '../triage/triage.js';
import { playBatch } from './batch.js';
import { batchAt, WHOLE } from './shard.js';
import { fixedSource, learningSource, type SourceOptions } from './source.js';
import type { Tally } from './tally.js';

export interface SearchOptions extends TriageOptions, SourceOptions {
  /** Of the whole run, of which a shard plays its part. */
  cases: number;
  /** No batch starts after this moment, in milliseconds since the epoch. A search that has one learns. */
  deadline: number;
  /** The findings of a baseline. */
  known?: Failed[];
  onProgress(cases: number, findings: number): void;
}

export interface SearchResult {
  findings: Finding[];
  groups: Group[];
  combinations?: Coverage;
  /** In milliseconds, where the triage keeps count. */
  shrinking?: number;
  /** Why the target was given up. */
  failure?: string;
}

type Checked = { index: number; scenario: Scenario; trial: Trial }[];

/** After this many errors in a row, the server or the adapter is taken to be broken for good. */
const MAX_ERRORS_IN_A_ROW = 3 * BATCH_SIZE;

function foreseen(scenario: Scenario | undefined, profile: Profile): Scenario | undefined {
  try {
    if (scenario) marksOf(scenario, profile);
  } catch {
    // The lane meets the same fault, and makes it the case's verdict.
  }
  return scenario;
}

/** Only a count of cases with no baseline promises that merged shards equal the whole run. */
function triageFor(pool: Pool, options: SearchOptions): Triage {
  const isAdaptive = options.known || Number.isFinite(options.deadline);
  return isAdaptive ? new AdaptiveTriage(pool, options, options.known) : new SamplingTriage(pool, options);
}

export async function search(
  pool: Pool,
  tally: Tally,
  options: SearchOptions,
  given?: Triage,
): Promise<SearchResult> {
  const { profile } = pool.lanes[0];
  const { recipes, enumeration, cases, shard = WHOLE, deadline, signal, known = [] } = options;
  const source = (Number.isFinite(deadline) ? learningSource : fixedSource)(options, profile);
  for (const entry of known) source.learn?.(entry);
  const triage =
    given ??
    triageFor(pool, {
      ...options,
      onLost: (verdict, error) => tally.retract(verdict, error),
      onFinding(finding) {
        if (!finding.flaky) source.learn?.({ scenario: finding.scenario, explanation: finding });
        options.onFinding?.(finding);
      },
    });
  const covered = recipes.length > 0 ? new Combinations(factorsFor(profile)) : undefined;
  const finished = new Map<number, Checked>();
  let started = 0;
  let counted = 0;
  let errors = 0;
  let failure: string | undefined;

  const check = (lane: Lane, turn: number): Promise<Checked> => {
    const caseAt = source.batch(turn);
    lane.afresh();
    const make = (offset: number): Scenario | undefined => foreseen(caseAt(offset), profile);
    return playBatch(
      batchAt(shard, turn),
      cases,
      make,
      async (scenario, index) => ({ index, scenario, trial: await examine(lane, scenario) }),
      signal,
    );
  };

  // Batches finish in any order and are counted in their own, so the number of jobs changes nothing.
  const count = (): void => {
    for (let checked = finished.get(counted); checked; checked = finished.get(counted)) {
      finished.delete(counted++);
      for (const { index, scenario, trial } of checked) {
        const { judgement } = trial;
        tally.add(trial);
        if (isFinding(judgement) || judgement.verdict === 'conforms')
          covered?.add(marksOf(scenario, profile));
        if (trial.trace) source.observe?.(scenario, trial);
        if (isFinding(judgement)) triage.add({ index, scenario, explanation: judgement });
        if (judgement.verdict !== 'unsupported') errors = judgement.verdict === 'error' ? errors + 1 : 0;
        if (judgement.verdict === 'error' && errors >= MAX_ERRORS_IN_A_ROW) failure ??= judgement.message;
      }
    }
    options.onProgress(tally.cases, triage.ids.size);
  };

  const isOver = (): boolean =>
    (recipes.length === 0 && !enumeration) ||
    batchAt(shard, started) * BATCH_SIZE >= cases ||
    (started > 0 && Date.now() >= deadline) ||
    signal.aborted ||
    !!(failure ?? pool.outage);
  const work = async (): Promise<void> => {
    while (!isOver()) {
      await triage.ready();
      await pool.use(async (lane) => {
        if (isOver()) return;
        const turn = started++;
        finished.set(turn, await check(lane, turn));
        count();
      });
    }
  };

  await Promise.all(pool.lanes.map(work));
  const groups = await triage.groups();
  const findings = findingsOf(groups);
  options.onProgress(tally.cases, findings.length);
  return {
    findings,
    groups,
    combinations: covered?.summary(),
    shrinking: triage.spent,
    ...(failure && { failure }),
  };
}
