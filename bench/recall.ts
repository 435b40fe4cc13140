/** How many known bugs a default run finds, and how soon. */
import { parseArgs } from 'node:util';
import { run } from '../api/index.js';
import type { Finding } from '../reports/results/format.js';
import { Lane } from '../runner/targets/lane.js';
import { median, note, printTable, seconds, withTarget } from './common.js';
import { DATABASE, KNOWN_BUGS, type KnownBug } from './known-bugs.js';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', multiple: true, default: ['1', '2', '3'] },
    bug: { type: 'string', multiple: true },
    time: { type: 'string', default: '120' },
  },
});
const limit = Number(values.time);
const bugs = KNOWN_BUGS.filter(({ upstream }) => values.bug?.includes(`${upstream}`) ?? true);

/** Seconds from the start of the run to each bug's first hit. The bugs of one release share a run. */
async function hunt(wanted: KnownBug[], seed: number, fixed: Lane): Promise<Map<KnownBug, number>> {
  const [{ orm, failsOn }] = wanted as [KnownBug];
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
    orms: [`${orm}@${failsOn}`],
    databases: [DATABASE[orm]],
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
  note(`seed ${seed}: ${orm} ${failsOn} played ${targets[0]?.cases} cases`);
  return hits;
}

const times = new Map(bugs.map((bug): [KnownBug, (number | undefined)[]] => [bug, []]));
for (const release of new Set(bugs.map(({ orm, failsOn }) => `${orm}@${failsOn}`))) {
  const wanted = bugs.filter(({ orm, failsOn }) => `${orm}@${failsOn}` === release);
  const [{ orm, fixedIn }] = wanted as [KnownBug];
  // Installs are not timed.
  await withTarget(release, DATABASE[orm], async () => {});
  await withTarget(`${orm}@${fixedIn}`, DATABASE[orm], async (target) => {
    const fixed = await Lane.open(target);
    try {
      for (const seed of values.seed) {
        const hits = await hunt(wanted, Number(seed), fixed);
        for (const bug of wanted) times.get(bug)?.push(hits.get(bug));
      }
    } finally {
      await fixed.close();
    }
  });
}

const all = [...times.values()];
printTable(
  [
    ['Bug', 'Fails on', ...values.seed.map((seed) => `Seed ${seed}`)],
    ...[...times].map(([{ orm, upstream, failsOn }, hits]) => [
      `${orm} ${upstream}`,
      failsOn,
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
