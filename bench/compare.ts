/** Whether `compare` is quiet on a release against itself, and how soon it shows a fix that is undone. */

import { parseArgs } from 'node:util';
import { ORMS } from '../adapters/orms/registry.js';
import { type ComparedChange, compare, troubleIn, unacceptedOf } from '../api/index.js';
import { findingId } from '../oracle/sameness/signature.js';
import { isFinding } from '../oracle/verdict.js';
import { Lane } from '../runner/targets/lane.js';
import { median, note, printTable, seconds, withTarget } from './common.js';
import { KNOWN_BUGS, type KnownBug } from './known-bugs.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    orm: { type: 'string', multiple: true, default: ORMS.map(({ name }) => name) },
    bug: { type: 'string', multiple: true },
    seed: { type: 'string', multiple: true },
    time: { type: 'string' },
  },
});

async function itself(): Promise<void> {
  const seeds = values.seed?.map(Number) ?? Array.from({ length: 10 }, (_, index) => index + 1);
  const rows: (string | number)[][] = [];
  for (const orm of values.orm) {
    const totals = { quiet: 0, cases: 0, unstable: 0 };
    for (const seed of seeds) {
      const document = await compare(orm, orm, { seed, time: `${values.time ?? 60}s` });
      const [comparison] = document.comparisons;
      if (!comparison) continue;
      const complaints = [troubleIn(comparison) ?? [], unacceptedOf(document).map(({ id }) => id)].flat();
      note(`${orm}, seed ${seed}: ${JSON.stringify(comparison.outcomes)} ${complaints.join(', ')}`);
      totals.quiet += Number(complaints.length === 0);
      totals.cases += comparison.cases;
      totals.unstable += comparison.outcomes.unstable;
    }
    rows.push([orm, `${totals.quiet} of ${seeds.length}`, totals.cases, totals.unstable]);
  }
  printTable([['ORM', 'Runs that pass', 'Cases', 'Cases that did not repeat'], ...rows]);
}

/** Seconds from the start to the first regression that shows each bug. The bugs of one pair share a run. */
async function hunt(wanted: KnownBug[], faulty: Lane, limit: number): Promise<Map<KnownBug, number>> {
  const [{ faulty: release, fixed, db }] = wanted as [KnownBug];
  const hits = new Map<KnownBug, number>();
  const controller = new AbortController();
  const start = performance.now();
  let checks = Promise.resolve();
  const check = async ({ kind, scenario, title }: ComparedChange, at: number): Promise<void> => {
    note(`${fixed} to ${release}, after ${at.toFixed(1)} s: ${kind}: ${title}`);
    const judgement = await faulty.afresh().check(scenario);
    if (kind !== 'regression' || at > limit || !isFinding(judgement)) return;
    const finding = { ...judgement, id: findingId(judgement), scenario, cases: 1, file: '' };
    for (const bug of wanted) if (!hits.has(bug) && bug.shows(finding)) hits.set(bug, at);
    if (hits.size === wanted.length) controller.abort();
  };
  const timer = setTimeout(() => controller.abort(), limit * 1000);
  const { comparisons } = await compare(fixed, release, {
    databases: [db],
    seed: Number(values.seed?.[0] ?? 1),
    time: `${limit}s`,
    signal: controller.signal,
    onChange(change) {
      const at = seconds(start);
      checks = checks.then(() => check(change, at));
    },
  });
  clearTimeout(timer);
  await checks;
  if (comparisons[0]?.failure) throw new Error(comparisons[0].failure);
  note(`${fixed} to ${release}: ${JSON.stringify(comparisons[0]?.outcomes)}`);
  return hits;
}

async function undone(): Promise<void> {
  const limit = Number(values.time ?? 120);
  const bugs = KNOWN_BUGS.filter(({ upstream }) => values.bug?.includes(upstream) ?? true);
  const pairOf = ({ faulty, fixed }: KnownBug): string => `${fixed} to ${faulty}`;
  const times = new Map<KnownBug, number>();
  for (const pair of new Set(bugs.map(pairOf))) {
    const wanted = bugs.filter((bug) => pairOf(bug) === pair);
    const [{ faulty: release, fixed, db }] = wanted as [KnownBug];
    // Installs are not timed.
    await withTarget(fixed, db, async () => {});
    await withTarget(release, db, async (target) => {
      const faulty = await Lane.open(target);
      for (const [bug, at] of await hunt(wanted, faulty, limit).finally(() => faulty.close()))
        times.set(bug, at);
    });
  }
  const cell = (at?: number): string => (at === undefined ? 'missed' : `${at.toFixed(0)} s`);
  printTable(
    [
      ['Bug', 'Comparison', 'Shown after'],
      ...bugs.map((bug) => [bug.upstream, pairOf(bug), cell(times.get(bug))]),
    ],
    `${times.size} of ${bugs.length}. Median, with a miss counted as ${limit} s: ${median(bugs.map((bug) => times.get(bug) ?? limit)).toFixed(1)} s`,
  );
}

if (!positionals.includes('undone')) await itself();
if (!positionals.includes('itself')) await undone();
