/** `run`: searches every target with generated cases. */

import type { OrmChoice } from '../adapters/orms/choice.js';
import type { Enumeration } from '../generators/enumerate.js';
import { situationsOf } from '../generators/situations.js';
import { binds, citationOf, RULES, type RuleId } from '../oracle/rules.js';
import type { BaselineEntry } from '../reports/baseline/format.js';
import { withDefects } from '../reports/defects/defects.js';
import { withoutBits } from '../reports/results/combinations.js';
import { folderFor } from '../reports/results/finding-files.js';
import { type Finding, RESULTS_FORMAT, type Results, type TargetResult } from '../reports/results/format.js';
import { findingsOf } from '../reports/results/samples.js';
import { withTimings } from '../reports/results/timings.js';
import { type Behaviour, CATALOGUE } from '../suites/catalogue.js';
import type { Suite } from '../suites/suite.js';
import { withGuardedCallbacks } from './run-callbacks.js';
import { described, type Played, playCatalogue } from './search/behaviours.js';
import { type SearchResult, search } from './search/search.js';
import { casesIn, type Shard, shareOf, WHOLE } from './search/shard.js';
import { Tally } from './search/tally.js';
import { unplayed } from './targets/lane.js';
import {
  forEachTarget,
  type Identity,
  type Running,
  type Session,
  type TargetOutcome,
} from './targets/session.js';
import { replayBaseline } from './triage/baseline.js';
import { followUp, followUpSamples } from './triage/follow-up.js';
import type { Failed } from './triage/minimise.js';
import { installEarlier, markOlder } from './triage/since.js';
import { VERSION } from './version.js';

/** Cases count for each target. Time is for the whole run, and its targets share it equally. */
export type Budget = { cases: number } | { milliseconds: number };

/** What one target may use of a budget of which earlier ones have spent some time. */
export function sharesOf(
  budget: Budget,
  spent: number,
  remaining: number,
  shard: Shard,
): { cases: number; time: number; done(played: number, milliseconds: number): number } {
  const cases = 'cases' in budget ? budget.cases : Number.POSITIVE_INFINITY;
  const time = 'cases' in budget ? Number.POSITIVE_INFINITY : (budget.milliseconds - spent) / remaining;
  return {
    cases,
    time,
    done: (played, milliseconds) =>
      Math.min(1, Math.max((played * shard.count) / cases, milliseconds / Math.max(time, 1))),
  };
}

export interface Progress {
  target: Identity;
  /** From 0 to 1. */
  done: number;
  cases: number;
  findings: number;
}

export interface RunOptions extends Session {
  suites: Suite[];
  /** Played once each, before the search and outside its budget. */
  catalogue: Behaviour[];
  /** Played in place of suites. */
  enumeration?: Enumeration;
  seed: number;
  budget: Budget;
  shard?: Shard;
  /** Replayed first, outside the budget and the counts. */
  baseline?: BaselineEntry[];
  /** Earlier releases, at most one of each ORM, on which the findings outside the baseline are replayed. */
  since?: OrmChoice[];
  /** Runs each finding's exported test. */
  confirm?: boolean;
  onProgress(progress: Progress): void;
  onFinding?(finding: Finding, target: Identity): void;
}

/** If a callback throws, it winds up and then rejects with that error. */
export function run(options: RunOptions): Promise<Results> {
  return withGuardedCallbacks(options, ['notify', 'onProgress', 'onFinding'], runTargets);
}

async function runTargets(options: RunOptions): Promise<Results> {
  const { suites, catalogue, enumeration, seed, budget, shard, signal } = options;
  const date = new Date().toISOString().slice(0, 10);
  await installEarlier(options);
  const { targets: searched, timings } = await forEachTarget(options, new Run(options));
  const targets: TargetResult[] = [];
  for (const target of searched) targets.push(await markOlder(target, options.since ?? [], options));
  const results: Results = {
    format: RESULTS_FORMAT,
    flushcheck: VERSION,
    seed,
    date,
    suites: [
      ...suites.map((suite) => suite.name),
      ...(enumeration ? [`exhaustive-${enumeration.bound}`] : []),
      ...(catalogue.length > 0 ? [CATALOGUE] : []),
    ],
    budget,
    ...(shard && { shards: { count: shard.count, present: [shard.index] } }),
    partial: signal.aborted,
    ...(catalogue.length > 0 && { catalogue: catalogue.map(described) }),
    targets: withDefects(shard ? targets.map((target) => ({ ...target, shards: [shard.index] })) : targets),
  };
  return withTimings(results, timings);
}

class Run {
  private readonly folders = new Set<string>();
  private readonly shard: Shard;
  private readonly catalogue: Behaviour[];
  private spent = 0;

  constructor(private readonly options: RunOptions) {
    this.shard = options.shard ?? WHOLE;
    this.catalogue = shareOf(options.catalogue, this.shard);
  }

  async perform(running: Running): Promise<TargetOutcome> {
    const { baseline, confirm, signal } = this.options;
    const { profile } = running.pool.lanes[0];
    const folder = folderFor(running.identity, this.folders);
    const tally = new Tally();
    const wanted = { confirm, simplify: true };
    const replayed = baseline && (await replayBaseline(baseline, running));
    const mark = replayed?.mark ?? ((finding: Finding): Finding => finding);
    const named = await playCatalogue(running, this.catalogue, tally, folder, signal);
    const { failure, combinations, ...found } = await this.search(
      running,
      tally,
      folder,
      mark,
      replayed?.failing,
    );
    // Which of a shard's samples become findings is known only once the shards are merged.
    const groups = this.options.shard && (await followUpSamples(running, found.groups, mark, confirm));
    const generated = groups ? findingsOf(groups) : await followUp(running, found.findings.map(mark), wanted);
    const binding = (Object.keys(RULES) as RuleId[]).filter((rule) => binds(rule, profile));
    return {
      ...(failure && { failure }),
      ...tally.summary(binding, situationsOf(profile)),
      ...(combinations && { combinations: this.options.shard ? combinations : withoutBits(combinations) }),
      ...cells(named),
      sources: Object.fromEntries(binding.map((rule) => [rule, citationOf(rule, profile)])),
      findings: [...generated, ...(await followUp(running, named.findings.map(mark), wanted))],
      ...(groups && { groups }),
      ...(replayed && { lapsed: replayed.lapsed }),
    };
  }

  async decline(reason: string): Promise<TargetOutcome> {
    const { budget, suites, enumeration, signal } = this.options;
    const tally = new Tally();
    const judgement = { verdict: 'unsupported', reason } as const;
    const named = await playCatalogue(judgement, this.catalogue, tally, '', signal);
    const cases =
      'cases' in budget && (suites.length > 0 || enumeration) ? casesIn(this.shard, budget.cases) : 0;
    tally.add(unplayed(judgement), cases);
    return { ...tally.summary(), ...cells(named), findings: [] };
  }

  private async search(
    { pool, identity, remaining }: Running,
    tally: Tally,
    folder: string,
    mark: (finding: Finding) => Finding,
    known?: Failed[],
  ): Promise<SearchResult> {
    const { suites, seed, budget, signal, onProgress } = this.options;
    const { cases, time, done } = sharesOf(budget, this.spent, remaining, this.shard);
    const [start, earlier] = [Date.now(), tally.cases];
    const found = await search(pool, tally, {
      recipes: suites,
      enumeration: this.options.enumeration,
      onFinding: (finding) => this.options.onFinding?.(mark(finding), identity),
      seed,
      cases,
      shard: this.shard,
      deadline: start + time,
      known,
      folder,
      signal,
      onProgress: (played, findings) => {
        onProgress({
          target: identity,
          done: done(played - earlier, Date.now() - start),
          cases: played,
          findings,
        });
      },
    });
    this.spent += Date.now() - start;
    return found;
  }
}

function cells({ behaviours }: Played): Pick<TargetResult, 'behaviours'> {
  return behaviours.length > 0 ? { behaviours } : {};
}
