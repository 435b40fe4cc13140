/** `run`: searches every target with generated cases. */

import { situationsOf } from '../generators/situations.js';
import { binds, citationOf, RULES, type RuleId } from '../oracle/rules.js';
import { RESULTS_FORMAT, type Results, type TargetResult } from '../reports/results.js';
import { type Behaviour, CATALOGUE } from '../suites/catalogue.js';
import type { Suite } from '../suites/suite.js';
import { described, type Played, playCatalogue } from './behaviours.js';
import { followUp } from './follow-up.js';
import { search } from './search.js';
import { forEachTarget, type Identity, type Job, type Session } from './session.js';
import { Tally } from './tally.js';
import { VERSION } from './version.js';

/** Cases count for each target. Time is for the whole run, and its targets share it equally. */
export type Budget = { cases: number } | { milliseconds: number };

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
  seed: number;
  budget: Budget;
  /** Runs each finding's exported test. */
  confirm?: boolean;
  onProgress(progress: Progress): void;
}

export async function run(options: RunOptions): Promise<Results> {
  const { suites, catalogue, seed, budget, signal } = options;
  const total = options.orms.length * options.databases.length;
  const folders = new Set<string>();
  const date = new Date().toISOString().slice(0, 10);
  let spent = 0;
  const perform: Job['perform'] = async (running) => {
    const { pool, identity: target, position } = running;
    const folder = folderFor(target, folders);
    const tally = new Tally();
    const named = await playCatalogue(pool, catalogue, tally, folder, signal);
    const start = Date.now();
    const cases = 'cases' in budget ? budget.cases : Number.POSITIVE_INFINITY;
    const time =
      'cases' in budget ? Number.POSITIVE_INFINITY : (budget.milliseconds - spent) / (total - position);
    const found = await search(pool, tally, {
      recipes: suites,
      seed,
      cases,
      deadline: start + time,
      folder,
      signal,
      onProgress: (played, findings) => {
        const done = Math.min(1, Math.max(played / cases, (Date.now() - start) / Math.max(time, 1)));
        options.onProgress({ target, done, cases: played, findings: findings + named.findings.length });
      },
    });
    spent += Date.now() - start;
    const { profile } = pool.lanes[0];
    const binding = (Object.keys(RULES) as RuleId[]).filter((rule) => binds(rule, profile));
    return {
      ...tally.summary(binding, suites.length > 0 ? situationsOf(profile) : []),
      ...found,
      ...cells(named),
      sources: Object.fromEntries(binding.map((rule) => [rule, citationOf(rule, profile)])),
      findings: await followUp(running, [...found.findings, ...named.findings], options.confirm),
    };
  };
  const decline: Job['decline'] = async (reason) => {
    const tally = new Tally();
    const judgement = { verdict: 'unsupported', reason } as const;
    const named = await playCatalogue(judgement, catalogue, tally, '', signal);
    tally.add(
      { judgement, rules: [], situations: [] },
      'cases' in budget && suites.length > 0 ? budget.cases : 0,
    );
    return { ...tally.summary(), ...cells(named), findings: [] };
  };
  const targets = await forEachTarget(options, { perform, decline });
  const names = [...suites.map((suite) => suite.name), ...(catalogue.length > 0 ? [CATALOGUE] : [])];
  return {
    format: RESULTS_FORMAT,
    flushcheck: VERSION,
    seed,
    date,
    suites: names,
    budget,
    partial: signal.aborted,
    ...(catalogue.length > 0 && { catalogue: catalogue.map(described) }),
    targets,
  };
}

function cells({ behaviours }: Played): Pick<TargetResult, 'behaviours'> {
  return behaviours.length > 0 ? { behaviours } : {};
}

function folderFor({ orm, database }: Identity, taken: Set<string>): string {
  const name = `findings/${`${orm.name}-${orm.version}-${database.name}`.replace(/[^\w.-]+/g, '-')}`;
  let folder = name;
  for (let number = 2; taken.has(folder); number++) folder = `${name}-${number}`;
  taken.add(folder);
  return folder;
}
