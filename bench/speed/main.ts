/** Cases a second under the harness, against the same calls in a bare loop and against a start for every case. */
import { parseArgs } from 'node:util';
import { search } from '../../runner/search/search.js';
import { Tally } from '../../runner/search/tally.js';
import { Pool } from '../../runner/targets/pool.js';
import type { Target } from '../../runner/targets/target.js';
import { type Failed, minimise } from '../../runner/triage/minimise.js';
import type { Triage } from '../../runner/triage/triage.js';
import { SUITES } from '../../suites/registry.js';
import { median, note, printTable, seconds, withTarget } from '../common.js';
import { playBare } from './bare.js';
import { type Case, recording, tapeOf } from './tape.js';

const { values } = parseArgs({
  options: {
    orm: { type: 'string', multiple: true, default: ['mikro-orm', 'typeorm', 'hibernate'] },
    db: { type: 'string', multiple: true, default: ['sqlite', 'postgres'] },
    cases: { type: 'string', default: '1500' },
  },
});
const cases = Number(values.cases);
const { signal } = new AbortController();
const SHRINKS = 7;

/** Generation, play and judgement are timed. Shrinking is timed apart. */
async function timed(
  target: Target,
  jobs: number,
  shrinks = 0,
): Promise<{ rate: number; shrinking: number[] }> {
  const failures: Failed[] = [];
  const triage: Triage = {
    ids: new Set(),
    add: (failed) => failures.push(failed),
    ready: async () => {},
    groups: async () => [],
  };
  const pool = await Pool.open(target, jobs);
  try {
    const start = performance.now();
    const options = {
      recipes: SUITES,
      seed: 1,
      cases,
      deadline: Number.POSITIVE_INFINITY,
      folder: '',
      signal,
      onProgress() {},
    };
    await search(pool, new Tally(), options, triage);
    const rate = cases / seconds(start);
    const shrinking: number[] = [];
    for (let index = 0; index < Math.min(shrinks, failures.length); index++) {
      const began = performance.now();
      await minimise(
        pool.lanes[0],
        failures[Math.floor((index * failures.length) / shrinks)] as Failed,
        signal,
      );
      shrinking.push(seconds(began));
    }
    return { rate, shrinking };
  } finally {
    await pool.close();
  }
}

const rows: (string | number)[][] = [
  [
    'Target',
    'Floor',
    'Usual way',
    'One job',
    'Of the floor',
    'Times the usual way',
    'Two jobs, of the floor',
    'Shrinking',
  ],
];
for (const orm of values.orm) {
  for (const db of values.db) {
    await withTarget(orm, db, async (target) => {
      const played: Case[] = [];
      const one = await timed(recording(target, played), 1);
      const two = await timed(target, 2, orm === 'hibernate' ? 0 : SHRINKS);
      const floor = cases / (await playBare(orm, target.server, tapeOf(played, false)));
      // Only the first case of a mapping has the keys that new tables generate.
      const sample = played.filter(({ setup }, index) => setup !== played[index - 1]?.setup);
      const usual =
        (cases * sample.length) / played.length / (await playBare(orm, target.server, tapeOf(sample, true)));
      rows.push([
        `${orm} on ${db}`,
        ...[floor, usual, one.rate].map((rate) => rate.toFixed(rate < 10 ? 1 : 0)),
        ...[one.rate / floor, one.rate / usual, two.rate / floor].map((ratio) => ratio.toFixed(2)),
        two.shrinking.length > 0 ? `${median(two.shrinking).toFixed(1)} s` : '',
      ]);
      note(rows.at(-1)?.join(' | ') ?? '');
    });
  }
}
printTable(rows, `The first three figures are cases a second, over ${cases} cases.`);
