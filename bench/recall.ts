/** How many fixed bugs a default run finds on a release that has them, and how soon. */
import { parseArgs } from 'node:util';
import { run } from '../api/index.js';
import { groupBy } from '../base/collections.js';
import type { Finding } from '../reports/results/format.js';
import { Lane } from '../runner/targets/lane.js';
import { writtenBugs } from './bug-files.js';
import { median, note, printTable, seconds, withTarget } from './common.js';
import { KNOWN_BUGS, type KnownBug, recognisable } from './known-bugs.js';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', multiple: true, default: ['1'] },
    bug: { type: 'string', multiple: true },
    orm: { type: 'string', multiple: true },
    time: { type: 'string', default: '120' },
  },
});
const limit = Number(values.time);

function isWanted(upstream: string, faulty = ''): boolean {
  return (
    (values.bug?.includes(upstream) ?? true) && (values.orm?.some((orm) => faulty.startsWith(orm)) ?? true)
  );
}

async function wantedBugs(): Promise<KnownBug[]> {
  const bugs = KNOWN_BUGS.filter(({ upstream, faulty }) => isWanted(upstream, faulty));
  for (const written of ['sample', 'fixes'].flatMap(writtenBugs)) {
    const names = [written.upstream, written.sameAs];
    if (
      !isWanted(written.upstream, written.releases?.faulty) ||
      bugs.some(({ upstream }) => names.includes(upstream))
    )
      continue;
    const bug = await recognisable(written);
    if (bug) bugs.push(bug);
  }
  return bugs;
}

/** Seconds from the start of the run to each bug's first hit. The bugs of one pair of releases share a run. */
async function hunt(wanted: KnownBug[], seed: number, fixed: Lane): Promise<Map<KnownBug, number>> {
  const [{ faulty, db }] = wanted as [KnownBug];
  const hits = new Map<KnownBug, number>();
  const controller = new AbortController();
  const start = performance.now();
  let checks = Promise.resolve();
  const check = async (finding: Finding, at: number): Promise<void> => {
    const shown = wanted.filter((bug) => !hits.has(bug) && bug.shows(finding));
    if (finding.flaky || at > limit || shown.length === 0) return;
    if ((await fixed.afresh().check(finding.scenario)).verdict !== 'conforms') return;
    for (const bug of shown) hits.set(bug, at);
    note(`seed ${seed}: ${shown.map(({ upstream }) => upstream)} as ${finding.id} after ${at.toFixed(1)} s`);
    if (hits.size === wanted.length) controller.abort();
  };
  const timer = setTimeout(() => controller.abort(), limit * 1000);
  const { targets } = await run({
    orms: [faulty],
    databases: [db],
    seed,
    time: `${limit}s`,
    jobs: 2,
    signal: controller.signal,
    onFinding(finding) {
      const at = seconds(start);
      checks = checks.then(() => check(finding, at));
    },
  });
  clearTimeout(timer);
  await checks;
  if (targets[0]?.failure) throw new Error(targets[0].failure);
  note(`seed ${seed}: ${faulty} played ${targets[0]?.cases} cases`);
  return hits;
}

const bugs = await wantedBugs();
const times = new Map(bugs.map((bug): [KnownBug, (number | undefined)[]] => [bug, []]));
for (const wanted of groupBy(bugs, ({ faulty, fixed, db }) => `${faulty} ${fixed} ${db}`).values()) {
  const [{ faulty, fixed, db }] = wanted as [KnownBug];
  // Installs are not timed.
  await withTarget(faulty, db, async () => {});
  await withTarget(fixed, db, async (target) => {
    const lane = await Lane.open(target);
    try {
      for (const seed of values.seed) {
        const hits = await hunt(wanted, Number(seed), lane);
        for (const bug of wanted) times.get(bug)?.push(hits.get(bug));
      }
    } finally {
      await lane.close();
    }
  });
}

const all = [...times.values()];
printTable(
  [
    ['Bug', 'Fails on', ...values.seed.map((seed) => `Seed ${seed}`)],
    ...[...times].map(([{ upstream, faulty }, hits]) => [
      upstream,
      faulty,
      ...hits.map((at) => (at === undefined ? 'missed' : `${at.toFixed(0)} s`)),
    ]),
    [
      'Found',
      '',
      ...values.seed.map(
        (_, index) => `${all.filter((hits) => hits[index] !== undefined).length} of ${bugs.length}`,
      ),
    ],
  ],
  `Median to the first hit, with a miss counted as ${limit} s: ${median(all.flat().map((at) => at ?? limit)).toFixed(1)} s`,
);
